package lathe.go.export;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lathe.go.check.Goroot;
import lathe.go.types.CheckedPackage;
import lathe.go.types.GoPackage;
import lathe.go.types.Importer.ImportException;
import lathe.source.Diagnostics;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Checks the standard library against export data alone, and reads back each package's own. */
final class LibraryRoundTripTest {
  private final Goroot goroot = new Goroot("-deps", "std");
  private final Map<String, ExportData> exported = new HashMap<>();

  @TestFactory
  Stream<DynamicTest> keepsEveryDeclaration() {
    return goroot.paths().stream().map(path -> dynamicTest(path, () -> roundTrip(path)));
  }

  private void roundTrip(String path) throws ImportException {
    ExportImporter importer = new ExportImporter(exported::get);
    Diagnostics diagnostics = new Diagnostics();
    CheckedPackage checked = goroot.check(path, importer, diagnostics);
    assertEquals(List.of(), diagnostics.sorted());
    byte[] bytes = Exporter.write(checked, List.of(), importer, name -> name);
    exported.put(path, ExportData.read(bytes));

    GoPackage imported = new ExportImporter(exported::get).importPackage(path);
    assertEquals(Description.of(checked.pkg()), Description.of(imported));
    assertArrayEquals(bytes, Exporter.write(checked, List.of(), importer, name -> name));
  }
}
