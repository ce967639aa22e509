package lathe.go.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import lathe.source.Diagnostic;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ParserTest {
  private static final String PROGRAM =
      """
      //go:build go1.21 && (linux || go1.23)

      package p

      //go:noinline
      func café(a, b int) (s string) { // déjà
        return "x" /* y */
      }
      """;

  private static List<String> errors(byte[] source) {
    Diagnostics diagnostics = new Diagnostics();
    Parser.parse(new SourceFile("a.go", source), diagnostics);
    return diagnostics.sorted().stream().map(Diagnostic::toString).toList();
  }

  private static GoFile parse(String source) {
    assertEquals(List.of(), errors(source.getBytes(UTF_8)));
    return Parser.parse(SourceFile.of("a.go", source), new Diagnostics());
  }

  private static Expr expression(String text) {
    return ((Decl.Var) parse("package p; var _ = " + text).decls().getFirst()).values().getFirst();
  }

  private static String grouped(Expr expr) {
    return switch (expr) {
      case Expr.Binary n -> "(" + grouped(n.left()) + n.op() + grouped(n.right()) + ")";
      case Expr.Unary n -> "(" + n.op() + grouped(n.operand()) + ")";
      default -> Printer.expr(expr);
    };
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
          a + b*c - d            → ((a+(b*c))-d)
          a || b && c == d | e   → (a||(b&&(c==(d|e))))
          -a << 2 &^ ^b          → (((-a)<<2)&^(^b))
          <-c + <-<-d            → ((<-c)+(<-(<-d)))
          <-chan int(c)          → (<-chan int(c))
          a.b[i](x).(T) * *p     → (a.b[i](x).(T)**p)
          """)
  void groupsOperatorsByPrecedence(String source, String expected) {
    assertEquals(expected, grouped(expression(source)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
          T[N]int             → 0
          T[P *C]int          → 0
          T[P *C,]int         → 1
          T[P *[]C]int        → 1
          T[P any]int         → 1
          T[P, Q ~int | C]int → 1
          """)
  void tellsTypeParametersFromArrayLengths(String declaration, int groups) {
    Decl.TypeDecl type = (Decl.TypeDecl) parse("package p; type " + declaration).decls().getFirst();
    assertEquals(groups, type.typeParameters().size());
  }

  /** The columns and messages are gc's. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          08          → 10: invalid digit '8' in octal literal
          0b12        → 12: invalid digit '2' in binary literal
          0x          → 11: hexadecimal literal has no digits
          0x1.8       → 14: hexadecimal mantissa requires a 'p' exponent
          1e+         → 12: exponent has no digits
          1__0        → 11: '_' must separate successive digits
          ''          → 10: empty rune literal or unescaped '
          'ab'        → 9: more than one character in rune literal
          "\\q"       → 11: unknown escape
          "\\400"     → 14: octal escape value 256 > 255
          "\\ud800"   → 16: escape is invalid Unicode code point U+D800
          "a          → 9: string not terminated
          1 /* a      → 11: comment not terminated
          a☺          → 10: invalid character U+263A '☺' in identifier
          f(1 2)      → 13: syntax error: unexpected literal 2 in argument list; possibly missing comma or )
          """)
  void reportsMalformedExpressions(String text, String expected) {
    assertEquals(
        List.of("a.go:2:" + expected), errors(("package p\nvar _ = " + text).getBytes(UTF_8)));
  }

  @Test
  void keepsDirectivesAndTheLeastVersion() {
    GoFile file = parse(PROGRAM);
    assertEquals("go1.21", file.goVersion());
    assertTrue(((Decl.Func) file.decls().getFirst()).hasDirective("go:noinline"));
  }

  @Test
  void honoursLineDirectives() {
    GoFile file = parse("package p\n//line /b.y:10\nvar a int\nvar /*line /c.y:20:5*/b int");
    assertEquals(
        List.of("/b.y:10", "/c.y:20:5"),
        file.decls().stream()
            .map(d -> ((Decl.Var) d).names().getFirst().position().toString())
            .toList());
  }

  @Test
  void readsFilesAsEditorsSaveThem() {
    GoFile plain = parse(PROGRAM);
    for (String variant :
        List.of("\uFEFF" + PROGRAM, PROGRAM.replace("\n", "\r\n"), PROGRAM.strip())) {
      assertEquals(TreeDump.of(plain), TreeDump.of(parse(variant)));
      assertEquals(plain.goVersion(), parse(variant).goVersion());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-16, UTF-16",
    "UTF-16LE, UTF-16",
    "UTF-16BE, UTF-16",
    "x-UTF-16LE-BOM, UTF-16",
    "UTF-32LE, UTF-32",
    "X-UTF-32BE-BOM, UTF-32",
    "ISO-8859-1, Latin-1"
  })
  void namesAWrongEncoding(String charset, String name) {
    String first = errors(PROGRAM.getBytes(Charset.forName(charset))).getFirst();
    assertTrue(first.contains(name) && first.contains("save it as UTF-8"), first);
  }

  @ParameterizedTest
  @CsvSource({"(", "[]", "^", "1+", "func(){"})
  void stopsRunawayNesting(String unit) {
    String source = "package p; var _ = " + unit.repeat(2 * Parser.MAX_DEPTH) + "1";
    List<String> errors = errors(source.getBytes(UTF_8));
    assertTrue(
        errors.size() == 1 && errors.getFirst().endsWith("exceeded max nesting depth"),
        errors::toString);
  }

  @Test
  void reportsEveryTruncationWithinTheFile() {
    byte[] source = PROGRAM.getBytes(UTF_8);
    for (int size = PROGRAM.indexOf("func") + "func".length(); size < source.length - 1; size++) {
      byte[] prefix = Arrays.copyOf(source, size);
      // A function needs no body, so these prefixes are whole programs.
      boolean complete = new String(prefix, UTF_8).strip().endsWith(")");
      List<String> errors = errors(prefix);
      assertEquals(complete, errors.isEmpty(), new String(prefix, UTF_8));
      errors.forEach(error -> assertTrue(error.matches("a\\.go:[5-8]:\\d+: .+"), error));
    }
  }
}
