package lathe.go.overlay;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import lathe.go.syntax.Decl;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Parser;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;
import org.junit.jupiter.api.Test;

class OverlayTest {
  private static final String LIBRARY =
      """
      package p
      import _ "unsafe"
      //go:linkname external q.external
      func external()
      func call() {}
      func (v *T) call() {}
      """;

  private final Diagnostics diagnostics = new Diagnostics();

  private List<GoFile> apply(String overlay) {
    GoFile library = Parser.parse(SourceFile.of("p.go", LIBRARY), diagnostics);
    return Overlay.apply(
        List.of(library), List.of(SourceFile.of("o.go", "package p\n" + overlay)), diagnostics);
  }

  private static List<String> functions(GoFile file) {
    return file.decls().stream().map(decl -> ((Decl.Func) decl).name().value()).toList();
  }

  @Test
  void replacesAMethodAndNotTheFunctionOfItsName() {
    List<GoFile> files = apply("//lathe:replaces\nfunc (t *T) call() {}\nfunc helper() {}");
    assertEquals(List.of("external", "call", "_"), functions(files.getFirst()));
    assertEquals(List.of("call", "helper"), functions(files.getLast()));
    assertEquals(List.of(), diagnostics.sorted());
  }

  @Test
  void dropsTheLinkNameOfWhatItReplaces() {
    GoFile library = apply("//lathe:replaces\nfunc external() {}").getFirst();
    assertEquals(List.of("call", "call"), functions(library));
    assertEquals(List.of(), library.directives());
  }

  @Test
  void reportsAMissingTarget() {
    apply("//lathe:replaces\nfunc (t T) call() {}");
    assertEquals(1, diagnostics.errorCount());
    assertTrue(diagnostics.sorted().getFirst().message().contains("(T).call"));
  }
}
