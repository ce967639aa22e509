package lathe.go.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.go.check.Checker;
import lathe.go.release.GoRelease;
import lathe.go.syntax.Parser;
import lathe.go.types.CheckedPackage;
import lathe.go.types.GoPackage;
import lathe.go.types.GoVersion;
import lathe.go.types.Importer.ImportException;
import lathe.go.types.Sizes;
import lathe.go.types.Type;
import lathe.opt.Summary;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;
import org.junit.jupiter.api.Test;

final class ExportTest {
  private final Map<String, byte[]> exported = new HashMap<>();

  private ExportImporter importer() {
    return new ExportImporter(path -> ExportData.read(exported.get(path)));
  }

  private GoPackage compile(String path, String declarations, Summary... summaries) {
    Diagnostics diagnostics = new Diagnostics();
    SourceFile file =
        SourceFile.of("/home/" + path + ".go", "package " + path + "\n" + declarations);
    ExportImporter importer = importer();
    CheckedPackage checked =
        Checker.check(
            List.of(Parser.parse(file, diagnostics)),
            new Checker.Options(
                path,
                GoRelease.NEWEST,
                GoVersion.of(GoRelease.NEWEST),
                new Sizes(Long.BYTES),
                true),
            importer,
            diagnostics);
    assertEquals(List.of(), diagnostics.sorted());
    exported.put(
        path,
        Exporter.write(checked, List.of(summaries), importer, name -> name.replace("/home/", "")));
    return checked.pkg();
  }

  private static Summary summary(String symbol, String... references) {
    return new Summary(symbol, symbol.getBytes(UTF_8), List.of(references));
  }

  @Test
  void aTypeThatTwoImportsMentionIsOneObject() throws ImportException {
    compile("base", "type T struct{ next *T }; type G[P any] struct{ p P }");
    compile("left", "import \"base\"; var V base.T; var W base.G[int]");
    compile("right", "import \"base\"; var V base.T; var W base.G[int]");
    ExportImporter importer = importer();
    GoPackage left = importer.importPackage("left");
    Type early = left.lookup("V").type();
    GoPackage right = importer.importPackage("right");
    assertSame(early, right.lookup("V").type());
    assertSame(left.lookup("W").type(), right.lookup("W").type());
    assertSame(early, importer.importPackage("base").lookup("T").type());
  }

  @Test
  void holdsOnlyWhatExportedNamesReach() throws ImportException {
    compile("p", "var used, unused int; func F[T any]() int { return used }");
    GoPackage pkg = importer().importPackage("p");
    assertEquals(List.of("F"), pkg.names());
    assertNotNull(pkg.lookup("used"));
    assertNull(pkg.lookup("unused"));
  }

  @Test
  void summariesTravelWithDeclarationsAndWithEachOther() throws ImportException {
    compile(
        "base",
        "type T int; func (T) M() {}; func F() {}; func G() {}",
        summary("base.T.M", "base.F", "absent"),
        summary("base.F"),
        summary("base.G"));
    compile("middle", "import \"base\"; var V base.T");
    ExportImporter importer = importer();
    importer.importPackage("middle");
    assertEquals(List.of("base.F", "absent"), importer.find("base.T.M").references());
    assertArrayEquals("base.F".getBytes(UTF_8), importer.find("base.F").bytes());
    assertNull(importer.find("base.G"));
  }

  @Test
  void keepsEveryFormOfGenericCode() throws ImportException {
    GoPackage original =
        compile(
            "p",
            """
            import "unsafe"
            const Big, Third, Z, S = 1 << 200, 1.0 / 3, 1e5000 + 2i, "\\xff\\x00é"
            type Node[N interface{ Next() *Node[N]; comparable }] struct{ N N `tag` }
            type Set[T comparable] = map[T]struct{}
            type E error
            //line other.y:100
            //go:noinline
            func F[T ~int | ~uint, C ~chan T](c C, xs ...T) (r T) {
              const (a, b = iota, "b"; d, e; f, g)
              type list struct{ next *list; v [f]T }
              type alias = list
              var l = alias{v: [...]T{1: 2}}
              defer func(n int) { r += T(n + int(unsafe.Sizeof(l))) }(1)
              go close(c)
            outer:
              for i, x := range xs[0:1:2] {
                switch y := any(x).(type) {
                case int, uint: _ = y; continue outer
                case interface{ M(...int) }: y.M(i)
                default: break outer
                }
                switch i++; { case i > 0: fallthrough; default: goto end }
                select { case c <- -x: case v, ok := <-c: _, _ = v, ok; default: }
              }
              for var1 := (*map[T][]func())(nil); var1 != nil; r-- { if z := any(r).(T); z > 0 {} else { return } }
            end:
              ;
              return F(c, xs...)
            }
            """);
    String expected = Description.of(original).replace("/home/", "");
    assertEquals(expected, Description.of(importer().importPackage("p")));
    assertFalse(new String(exported.get("p"), ISO_8859_1).contains("/home/"));
  }

  @Test
  void refusesForeignOutdatedAndDamagedData() {
    compile("p", "var V int");
    byte[] bytes = exported.get("p");
    Map<Integer, String> reasons =
        Map.of(
            0,
            "not compiled by Lathe",
            11,
            "compiled by another version of Lathe",
            bytes.length - 1,
            "export data is damaged");
    reasons.forEach(
        (offset, reason) -> {
          byte[] changed = bytes.clone();
          changed[offset]++;
          assertEquals(
              reason,
              assertThrows(ImportException.class, () -> ExportData.read(changed)).getMessage());
        });
  }
}
