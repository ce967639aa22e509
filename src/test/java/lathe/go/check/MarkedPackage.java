package lathe.go.check;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lathe.go.constant.Constant;
import lathe.go.syntax.Escapes;
import lathe.go.syntax.Expr;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Node;
import lathe.go.syntax.Nodes;
import lathe.go.syntax.Parser;
import lathe.go.syntax.Printer;
import lathe.go.types.GoVersion;
import lathe.go.types.Importer;
import lathe.go.types.Info;
import lathe.go.types.Sizes;
import lathe.go.types.Typed;
import lathe.source.Diagnostic;
import lathe.source.Diagnostics;
import lathe.source.Position;
import lathe.source.SourceFile;

/**
 * A test package in the style of GOROOT's {@code internal/types/testdata}: a comment {@code ERROR
 * "text"} or {@code ERRORx "pattern"} follows each token at which an error is due, and the first
 * line may hold flags.
 */
final class MarkedPackage {
  private static final Pattern MARK =
      Pattern.compile("/[/*] ERROR(x?) (\"(?:[^\"\\\\]|\\\\.)*\"|`[^`]*`)");
  private static final Pattern TOKEN =
      Pattern.compile(
          "//.*|/\\*(?s:.*?)\\*/|\"(?:[^\"\\\\\\n]|\\\\.)*\"|'(?:[^'\\\\\\n]|\\\\.)*'|`[^`]*`|\\w+|\\S|\\n");
  private static final Pattern VERSION = Pattern.compile("^// ?-lang=(\\S+)");

  /** The tests of go/types predeclare {@code assert}; as a conversion it keeps its constant. */
  private static final String ASSERT = "\ntype (assert = bool; trace = bool)\n";

  /** An error that is due. */
  record Mark(Position position, boolean isPattern, String text) {
    boolean describes(String message) {
      return isPattern
          ? Pattern.compile(text.replaceAll("(?<!\\\\)([{}])", "\\\\$1")).matcher(message).find()
          : message.contains(text);
    }
  }

  final Set<Mark> marks = new LinkedHashSet<>();
  final List<Diagnostic> errors = new ArrayList<>();

  /** Checks a file, or the files of a folder. */
  MarkedPackage(Path path, Importer importer) throws IOException {
    Diagnostics diagnostics = new Diagnostics();
    List<GoFile> files = new ArrayList<>();
    GoVersion version = GoVersion.of(Goroot.RELEASE);
    for (Path file : Files.isDirectory(path) ? children(path) : List.of(path)) {
      String text = Files.readString(file);
      Matcher flag = VERSION.matcher(text);
      version = flag.find() ? GoVersion.parse(flag.group(1)) : version;
      findMarks(file.toString(), text);
      String extra = files.isEmpty() && text.contains("assert(") ? ASSERT : "";
      files.add(
          Parser.parse(SourceFile.of(file.toString(), text + extra), Goroot.RELEASE, diagnostics));
    }
    Checker.Options options =
        new Checker.Options("p", Goroot.RELEASE, version, new Sizes(Long.BYTES), false);
    Context context = new Context(files.getFirst(), options, importer, diagnostics);
    Info info = Checker.checkLanguage(context, files).info();
    errors.addAll(diagnostics.sorted());
    files.forEach(file -> Nodes.walk(file, node -> verifyAssertion(node, info)));
  }

  static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }

  private void findMarks(String file, String text) {
    Position previous = Position.of(file, 1, 1);
    int line = 1;
    int lineStart = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      String spelling = token.group();
      Matcher mark = MARK.matcher(spelling);
      if (mark.lookingAt()) {
        marks.add(new Mark(previous, !mark.group(1).isEmpty(), Escapes.stringText(mark.group(2))));
      } else if (!spelling.matches("(?s)\n|/[/*].*")) {
        previous = Position.of(file, line, token.start() - lineStart + 1);
      }
      if (spelling.contains("\n")) {
        line += (int) spelling.chars().filter(c -> c == '\n').count();
        lineStart = token.start() + spelling.lastIndexOf('\n') + 1;
      }
    }
  }

  private boolean verifyAssertion(Node node, Info info) {
    if (node instanceof Expr.Call call
        && call.function() instanceof Expr.Name name
        && name.value().equals("assert")
        && info.find(call) instanceof Typed facts) {
      errors.removeIf(
          error -> error.position().equals(call.start()) && error.message().endsWith("not used"));
      if (!Constant.of(true).equals(facts.value())) {
        errors.add(new Diagnostic(call.start(), "assertion failed: " + Printer.expr(call)));
      }
    }
    return true;
  }

  /**
   * Pairs errors with marks, and describes those that are left over.
   *
   * @param columns how far along its line an error may be from its mark
   * @param byText whether the message must agree as well
   */
  List<String> differences(int columns, boolean byText) {
    List<Mark> due = new ArrayList<>(marks);
    List<Diagnostic> unexpected = new ArrayList<>(errors);
    unexpected.removeIf(error -> claim(due, error, columns, true));
    unexpected.removeIf(error -> claim(due, error, columns, byText));
    return Stream.concat(
            unexpected.stream().map(Diagnostic::toString),
            due.stream().map(mark -> mark.position() + ": MISSING " + mark.text()))
        .toList();
  }

  private static boolean claim(List<Mark> due, Diagnostic error, int columns, boolean byText) {
    Position at = error.position();
    ToIntFunction<Mark> distance = mark -> Math.abs(mark.position().column() - at.physicalColumn());
    return due.stream()
        .filter(mark -> mark.position().file().equals(at.physicalFile()))
        .filter(mark -> mark.position().line() == at.physicalLine())
        .filter(mark -> distance.applyAsInt(mark) <= columns)
        .filter(mark -> !byText || mark.describes(error.message()))
        .min(Comparator.comparingInt(distance))
        .map(due::remove)
        .isPresent();
  }
}
