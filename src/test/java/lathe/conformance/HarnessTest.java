package lathe.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each kind of check in the harness can fail. */
class HarnessTest {
  private static final String PRINTS = "package main\nfunc main() { println(1) }";
  private static final String ERRS = "package p\nvar _ = missing";

  private record Case(String source, String complaint) {}

  private static final List<Case> CASES =
      List.of(
          new Case("package p", "it has neither a recipe nor a directive"),
          new Case("// { dg-dont run }\n" + PRINTS, "unknown directive"),
          new Case("// { dg-do compile }\n" + ERRS, "unclaimed message"),
          new Case(ERRS + " // { dg-error \"other\" }", "line 2: dg-error"),
          new Case(ERRS + " // { dg-bogus \"missing\" }", "line 2: dg-bogus"),
          new Case(
              PRINTS + "// { dg-final { scan-assembler-not main } }", "line 2: scan-assembler-not"),
          new Case(PRINTS + "// { dg-do run } { dg-output 2 }", "output does not match"),
          new Case(PRINTS + "// { dg-do run } { dg-shouldfail why }", "it should have failed"),
          new Case(
              "package main\nfunc main() { for {} } // { dg-do run } { dg-timeout 1 }",
              "timed out"),
          new Case("// run\n" + PRINTS, "wrong output"),
          new Case("// run\npackage main\nfunc main() { panic(7) }", "panic: 7"),
          new Case("// errorcheck\n" + ERRS, "unexpected error"),
          new Case("// errorcheck\npackage p // ERROR \"x\"", "missing error"));

  @Test
  void failsWrongTests(@TempDir Path project) throws Exception {
    Path tests = Files.createDirectory(project.resolve("tests"));
    for (int i = 0; i < CASES.size(); i++) {
      Files.writeString(tests.resolve(i + ".go"), CASES.get(i).source + "\n");
    }
    String harness = System.getProperty("lathe.home") + "/bin/conformance";
    Process run =
        new ProcessBuilder(harness, "--project", project.toString(), "tests/")
            .redirectErrorStream(true)
            .start();
    String output = new String(run.getInputStream().readAllBytes(), UTF_8);
    assertEquals(1, run.waitFor(), output);
    for (int i = 0; i < CASES.size(); i++) {
      assertTrue(
          output.contains("FAIL tests/" + i + ".go: " + CASES.get(i).complaint),
          i + " in:\n" + output);
    }
  }
}
