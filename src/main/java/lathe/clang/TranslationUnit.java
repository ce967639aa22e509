package lathe.clang;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import lathe.source.Diagnostic;
import lathe.source.Position;

/** A parsed C file. Its cursors and types are valid until it is closed. */
public final class TranslationUnit implements AutoCloseable {
  /** The options of a C compiler that can change a declaration, with the value attached if any. */
  private static final Pattern RELEVANT =
      Pattern.compile(
          "-[IDU].+|-std=.*|--(sysroot|target)=.*|-i(system|quote|dirafter|nclude|macros|sysroot).+"
              + "|-(ansi|pthread|nostdinc|trigraphs)|-march=.*|-m(no-)?(sse|ssse|avx|aes|bmi|fma).*"
              + "|-f(no-)?(short-enums|short-wchar|(un)?signed-char|ms-extensions|pack-struct.*)");

  private static final Pattern TAKES_VALUE =
      Pattern.compile("-[IDU]|--sysroot|-i(system|quote|dirafter|nclude|macros|sysroot)");

  private static final long KEEPS_MACROS = 1;
  private static final int ERROR = 3;

  private final long index = Library.word("createIndex", 0L, 0L);
  private final long unit;

  /**
   * Parses text as if it were the named file.
   *
   * @param options a C compiler's; those that concern only code or warnings are ignored
   * @param macros whether the definitions of macros are among the {@link #declarations}
   */
  public TranslationUnit(
      Path file, String text, Path folder, List<String> options, boolean macros) {
    var arguments = new ArrayList<>(List.of("-xc", "-Wno-everything", "-ferror-limit=0"));
    arguments.addAll(List.of("-fno-builtin", "-fno-spell-checking"));
    arguments.addAll(List.of("-resource-dir", Library.RESOURCES));
    // The driver's own option of this name would change the folder of the whole process.
    arguments.addAll(List.of("-Xclang", "-working-directory", "-Xclang", folder.toString()));
    arguments.addAll(relevant(options));
    try (Arena arena = Arena.ofConfined()) {
      long[] words = arguments.stream().mapToLong(a -> arena.allocateFrom(a).address()).toArray();
      long name = arena.allocateFrom(file.toString()).address();
      long content = arena.allocateFrom(text).address();
      long unsaved =
          arena.allocateFrom(JAVA_LONG, name, content, text.getBytes(UTF_8).length).address();
      unit =
          Library.word(
              "parseTranslationUnit",
              index,
              name,
              arena.allocateFrom(JAVA_LONG, words).address(),
              (long) words.length,
              unsaved,
              1L,
              macros ? KEEPS_MACROS : 0L);
    }
    if (unit == 0) {
      Library.word("disposeIndex", index);
      throw new ClangException("cannot parse C with the options " + String.join(" ", options));
    }
  }

  private static List<String> relevant(List<String> options) {
    var kept = new ArrayList<String>();
    for (Iterator<String> rest = options.iterator(); rest.hasNext(); ) {
      String option = rest.next();
      if (TAKES_VALUE.matcher(option).matches() && rest.hasNext()) {
        kept.addAll(List.of(option, rest.next()));
      } else if (RELEVANT.matcher(option).matches()) {
        kept.add(option);
      }
    }
    return kept;
  }

  /** Returns the errors in the order of the text, at the places that line directives give them. */
  public List<Diagnostic> errors() {
    var errors = new ArrayList<Diagnostic>();
    for (long i = 0, count = Library.integer("getNumDiagnostics", unit); i < count; i++) {
      long diagnostic = Library.word("getDiagnostic", unit, i);
      if (Library.integer("getDiagnosticSeverity", diagnostic) >= ERROR) {
        errors.add(
            new Diagnostic(
                position(Library.structure(Library.LOCATION, "getDiagnosticLocation", diagnostic)),
                Library.text("getDiagnosticSpelling", diagnostic)));
      }
      Library.word("disposeDiagnostic", diagnostic);
    }
    return errors;
  }

  /** Returns what is declared at file scope, headers included. */
  public List<Cursor> declarations() {
    return new Cursor(Library.structure(Library.CURSOR, "getTranslationUnitCursor", unit))
        .children();
  }

  static Position position(MemorySegment location) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment file = arena.allocate(Library.STRING);
      MemorySegment line = arena.allocate(JAVA_INT);
      MemorySegment column = arena.allocate(JAVA_INT);
      Library.word(
          "getPresumedLocation", location, file.address(), line.address(), column.address());
      String name = Library.take(file);
      return name.isEmpty()
          ? Position.NONE
          : Position.of(name, line.get(JAVA_INT, 0), column.get(JAVA_INT, 0));
    }
  }

  @Override
  public void close() {
    Library.word("disposeTranslationUnit", unit);
    Library.word("disposeIndex", index);
  }
}
