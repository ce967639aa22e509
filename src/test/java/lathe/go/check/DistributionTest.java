package lathe.go.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.List;
import java.util.stream.Stream;
import lathe.go.types.CheckedPackage;
import lathe.source.Diagnostics;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Checks every package of the standard library and of Go's commands. */
final class DistributionTest {
  @TestFactory
  Stream<DynamicTest> isAcceptedWithCompleteFacts() {
    Goroot goroot = new Goroot("-deps", "std", "cmd");
    return goroot.paths().stream().map(path -> dynamicTest(path, () -> check(goroot, path)));
  }

  private static void check(Goroot goroot, String path) {
    Diagnostics diagnostics = new Diagnostics();
    CheckedPackage checked = goroot.check(path, diagnostics);
    assertEquals(List.of(), diagnostics.sorted());
    assertEquals(List.of(), FactAudit.problems(checked));
  }
}
