package lathe.go.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lathe.source.Diagnostic;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Generated code is accepted, and runaway code meets the limits in {@code docs/limits.md}. */
final class ScaleTest {
  /** Repeats a template, with {@code #} counting from 0 and {@code @} one ahead of it. */
  private static String lines(int count, String template) {
    return IntStream.range(0, count)
        .mapToObj(i -> template.replace("#", "" + i).replace("@", "" + (i + 1)))
        .collect(Collectors.joining());
  }

  private static String nest(int depth, String open, String core, String close) {
    return open.repeat(depth) + core + close.repeat(depth);
  }

  private static List<Diagnostic> check(String declarations) {
    return FrontEndFuzzer.check(("package p\n" + declarations).getBytes(UTF_8));
  }

  static Stream<Named<String>> generatedCode() {
    return Stream.of(
        named("table", "var t = []int{" + lines(1_000_000, "#,") + "}"),
        named(
            "statements", "func f(x0 int) int {" + lines(100_000, "x@ := x#;") + "return x100000}"),
        named("else if", "func f(x int) {" + lines(10_000, "if v := x+#; v > 0 {} else ") + "{}}"),
        named("switch", "func f(x int) { switch x {" + lines(10_000, "case #: x++;") + "}}"),
        named("sum", "func f(s uint) int { return " + lines(10_000, "1<<s + ") + "0 }"),
        named("concatenation", "const s = " + lines(10_000, "`#` + ") + "``"),
        named("definitions", "type T0 int;" + lines(50_000, "type T@ T#;")),
        named("named doubling", "type T0 struct{};" + lines(200, "type T@ struct{a, b T#};")));
  }

  @ParameterizedTest
  @MethodSource
  void generatedCode(String declarations) {
    assertEquals(List.of(), check(declarations));
  }

  static Stream<Arguments> runawayCode() {
    return Stream.of(
        arguments("type too complex", "type A0 = int;" + lines(80, "type A@ = func(A#, A#);")),
        arguments("type too complex", "var x " + nest(80, "struct{a, b ", "int", "}")),
        arguments(
            "type too complex", "func f[T any](T) map[*T]T; var x = " + nest(80, "f(", "1", ")")),
        arguments("levels deep", "var x " + nest(3000, "[]", "int", "")),
        arguments("max nesting depth", "var x = " + nest(200_000, "(", "1", ")")),
        arguments("each need the next", lines(100_001, "const c# = c@;") + "const c100001 = 0"),
        arguments(
            "instances",
            "var _ = T0[int]{} == T0[int]{}; type T60[P any] int;"
                + lines(60, "type T#[P any] struct{a T@[*P]; b T@[[]P]};")),
        arguments("too large", "type T0 int;" + lines(200, "type T@ struct{a, b T#};")),
        arguments("string is longer", "const s0 = `s`;" + lines(80, "const s@ = s# + s#;")),
        arguments("overflow", "const c0 = 3;" + lines(80, "const c@ = c# * c#;")),
        arguments("not representable", "const c0 = 3.1;" + lines(80, "const c@ = c# * c#;")));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource
  void runawayCode(String message, String declarations) {
    List<Diagnostic> errors = check(declarations);
    assertTrue(
        errors.stream().anyMatch(error -> error.message().contains(message)), errors::toString);
  }
}
