package lathe.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Optional;
import lathe.go.release.GoRelease;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DialectTest {
  @Test
  void readsWordsAsTclDoes() {
    assertEquals(
        List.of(
            new Directive(
                2, "dg-error", List.of("a \"b\" \\[\n", "\\d{2}", " xfail *-*-* ", ".-1")),
            new Directive(2, "dg-do", List.of("run"))),
        Directive.allIn(
            "\nx // { dg-error \"a \\\"b\\\" \\\\[\\n\" {\\d{2}} { xfail *-*-* } .-1 } { dg-do run }"));
  }

  @ParameterizedTest
  @CsvSource({
    "target x86_64-*-*, true, false",
    "target aarch64-*-* *-*-linux*, true, false",
    "target { lp64 && { ! native } }, false, false",
    "xfail { ilp32 || le }, true, true",
    "target be xfail *-*-*, false, true"
  })
  void evaluatesSelectors(String text, boolean applies, boolean expectsFailure) {
    assertEquals(new Selector(applies, expectsFailure), Selector.parse(text));
  }

  @Test
  void rejectsAMisspeltTarget() {
    assertThrows(Failure.class, () -> Selector.parse("target lp46"));
  }

  @Test
  void readsARecipe() {
    Recipe recipe =
        Recipe.of(
                "//go:build !wasm\n\n// run -gcflags='all=-N -d=x -l' a b\npackage main",
                GoRelease.GO_1_26)
            .orElseThrow();
    assertEquals(List.of("-N", "-l"), recipe.compilerFlags);
    assertEquals(List.of("a", "b"), recipe.arguments);
    assertEquals(Optional.empty(), recipe.obstacle);
  }

  @ParameterizedTest
  @CsvSource({
    "errorcheck -d=panic, '', true",
    "errorcheck -0 -lang=go1.17, '', true",
    "errorcheck -0 -m, '', false",
    "errorcheck -0 -d=nil, '', false",
    "run -race, '', false",
    "run, (linux && amd64) || js, true",
    "run, go1.26, true",
    "run, go1.27, false",
    "run, go1.21 && !gc, false"
  })
  void knowsWhichRecipesApply(String words, String constraint, boolean applies) {
    String source = "// " + words + (constraint.isEmpty() ? "" : "\n//go:build " + constraint);
    assertEquals(applies, Recipe.of(source, GoRelease.GO_1_26).orElseThrow().obstacle.isEmpty());
  }
}
