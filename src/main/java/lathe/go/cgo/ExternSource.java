package lathe.go.cgo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import lathe.go.syntax.Expr;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Parser;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;

/**
 * A Go file in gccgo's dialect, put into plain Go with the same positions. In that dialect {@code
 * //export} needs no import of "C", and a function without a body is C's if {@code //extern name}
 * precedes it or {@code __asm__("name")} follows.
 *
 * @param externs the C name of each such function
 * @param needsCgo whether the text imports "C"
 */
public record ExternSource(
    GoFile syntax, byte[] text, Map<String, String> externs, boolean needsCgo) {
  private static final Pattern LABEL =
      Pattern.compile(
          "(?m)^func\\s+(\\w+)[^\\n{]*(?:\\{}[^\\n{]*)*?(__asm__\\s*\\(\\s*\"([^\"]+)\"\\s*\\))");
  private static final Pattern COMMENT =
      Pattern.compile("(?m)^//extern[ \\t]+(\\S+)\\s*\\n(?://.*\\n)*func\\s+(\\w+)");
  private static final Pattern EXPORT = Pattern.compile("(?m)^//export ");

  /** Reads a file. Its errors are left for the compiler to report. */
  public static ExternSource of(SourceFile source) {
    var content = new StringBuilder(new String(source.content(), ISO_8859_1));
    var externs = new TreeMap<String, String>();
    COMMENT.matcher(content).results().forEach(m -> externs.put(m.group(2), m.group(1)));
    for (MatchResult label : LABEL.matcher(content.toString()).results().toList()) {
      externs.put(label.group(1), label.group(3));
      content.replace(label.start(2), label.end(2), " ".repeat(label.group(2).length()));
    }
    byte[] plain = content.toString().getBytes(ISO_8859_1);
    var errors = new Diagnostics();
    GoFile syntax = Parser.parse(new SourceFile(source.name(), plain), errors);
    boolean importsC = syntax.imports().stream().anyMatch(i -> i.path().text().matches(".C."));
    boolean exports = EXPORT.matcher(content).find() && !errors.hasErrors();
    if (exports && !importsC) {
      Expr.Name name = syntax.packageName();
      int end = new Text(plain).offsetOf(name.position()) + name.value().getBytes(UTF_8).length;
      content.insert(end, "; import \"C\"");
    }
    return new ExternSource(
        syntax, content.toString().getBytes(ISO_8859_1), externs, importsC || exports);
  }
}
