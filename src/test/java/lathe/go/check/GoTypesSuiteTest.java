package lathe.go.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the test data of Go's own type checkers in place, and compares errors by position. */
final class GoTypesSuiteTest {
  private static final Path SUITE = Goroot.ROOT.resolve("src/internal/types/testdata");

  /** How many columns an error may be from its mark: the leeway that gc's checker gets. */
  private static final Map<String, Integer> FOLDERS =
      Map.of("check", 50, "spec", 20, "examples", 125, "fixedbugs", 100);

  private static final String LEGACY_ALIASES = "tests go/types with gotypesalias=0";
  private static final String FAKE_C = "tests the FakeImportC option of go/types";
  private static final Map<String, String> EXCLUDED =
      switch (Goroot.RELEASE) {
        case GO_1_26 ->
            Map.of(
                "check/cycles5.go", LEGACY_ALIASES,
                "fixedbugs/issue50779.go", LEGACY_ALIASES,
                "spec/typeAliases1.23a.go", LEGACY_ALIASES,
                "check/importC.go", FAKE_C);
        case GO_1_27 ->
            Map.of(
                "check/importC.go",
                FAKE_C,
                "fixedbugs/issue78346.go",
                "its build constraint is false, so go/types skips it too");
      };

  private static final Map<String, String> KNOWN_FAILURES =
      Map.of(
          "check/labels.go", "as in gc, an invalid break or continue still uses its label",
          "fixedbugs/issue52915.go", "a recursive generic type is reported once, not twice",
          "fixedbugs/issue79265.go", "a cycle through an alias is blamed on the defined type");

  @TestFactory
  List<DynamicTest> errorsFallOnTheMarks() throws IOException {
    Goroot library = new Goroot("std");
    List<DynamicTest> tests = new ArrayList<>();
    for (String folder : new TreeSet<>(FOLDERS.keySet())) {
      for (Path path : MarkedPackage.children(SUITE.resolve(folder))) {
        String name = SUITE.relativize(path).toString();
        tests.add(dynamicTest(name, () -> run(name, FOLDERS.get(folder), library)));
      }
    }
    return tests;
  }

  private static void run(String name, int columns, Goroot library) throws IOException {
    if (EXCLUDED.containsKey(name)) {
      abort("excluded: " + EXCLUDED.get(name));
    }
    List<String> differences =
        new MarkedPackage(SUITE.resolve(name), library::importPackage).differences(columns, false);
    if (KNOWN_FAILURES.containsKey(name)) {
      assertFalse(differences.isEmpty(), "a known failure passes");
      abort("known failure: " + KNOWN_FAILURES.get(name));
    }
    assertEquals(List.of(), differences);
  }
}
