package lathe.go.lower.meta;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import lathe.go.check.Checker;
import lathe.go.release.GoRelease;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Parser;
import lathe.go.types.GoPackage;
import lathe.go.types.GoVersion;
import lathe.go.types.Importer;
import lathe.go.types.Sizes;
import lathe.go.types.Type;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;

/** Makes types and functions from Go text. */
final class Declared {
  static final Sizes SIZES = new Sizes(Long.BYTES);

  private Declared() {}

  static GoPackage in(String path, String declarations) {
    Diagnostics diagnostics = new Diagnostics();
    GoFile file = Parser.parse(SourceFile.of("p.go", "package p\n" + declarations), diagnostics);
    Importer none =
        _ -> {
          throw new Importer.ImportException("no imports");
        };
    Checker.Options options =
        new Checker.Options(path, GoRelease.NEWEST, GoVersion.of(GoRelease.NEWEST), SIZES, false);
    GoPackage pkg = Checker.check(List.of(file), options, none, diagnostics).pkg();
    assertEquals(List.of(), diagnostics.sorted());
    return pkg;
  }

  static Type type(String literal) {
    return in("p", "var v " + literal).lookup("v").type();
  }
}
