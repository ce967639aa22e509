package lathe.link;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import lathe.ir.Location;
import lathe.ir.Scope;
import lathe.link.dwarf.CodeRow;
import lathe.link.dwarf.DebugInfo;
import lathe.link.dwarf.FrameShape;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Symbol;
import org.junit.jupiter.api.Test;

final class DebugInfoTest {
  /** The two calls of the inlined function lie apart, so that it needs a list of ranges. */
  private static final String INLINED =
      """
      declare void @work()
      define void @f() nounwind "frame-pointer"="all" !dbg !10 {
        call void @work(), !dbg !DILocation(line: 21, scope: !11, inlinedAt: !20)
        call void @work(), !dbg !DILocation(line: 3, scope: !10)
        call void @work(), !dbg !DILocation(line: 7, scope: !12, inlinedAt: !20)
        ret void, !dbg !DILocation(line: 4, scope: !10)
      }
      !llvm.dbg.cu = !{!0}
      !llvm.module.flags = !{!1, !2}
      !0 = distinct !DICompileUnit(language: DW_LANG_C, file: !3, emissionKind: FullDebug)
      !1 = !{i32 2, !"Debug Info Version", i32 3}
      !2 = !{i32 7, !"Dwarf Version", i32 5}
      !3 = !DIFile(filename: "/src/outer", directory: "")
      !4 = !DIFile(filename: "lib/inner", directory: "")
      !5 = !DIFile(filename: "moved", directory: "")
      !6 = !DISubroutineType(types: !{})
      !10 = distinct !DISubprogram(name: "outer", file: !3, line: 1, type: !6, unit: !0,
          spFlags: DISPFlagDefinition, flags: DIFlagArtificial)
      !11 = distinct !DISubprogram(name: "inner", file: !4, line: 20, type: !6, unit: !0,
          spFlags: DISPFlagDefinition)
      !12 = !DILexicalBlockFile(scope: !11, file: !5, discriminator: 0)
      !20 = distinct !DILocation(line: 2, scope: !10)
      """;

  private static DebugInfo.Function describe(byte[] file) {
    ElfObject object = ElfObject.read(file);
    Symbol symbol = object.symbol("f");
    return new DebugInfo(object).describe(symbol.section, symbol, "f.s");
  }

  @Test
  void findsInlinedCallsAndTheirFiles() throws Exception {
    DebugInfo.Function function = describe(TestObjects.compile(INLINED));
    Scope outer = new Scope("outer", "/src/outer", 1, true);
    Scope inner = new Scope("inner", "lib/inner", 20, false);
    Location call = new Location(outer, "/src/outer", 2, 0, null);
    assertTrue(function.compiled());
    assertEquals(outer, function.scope());
    assertEquals(
        List.of(
            outer.start(),
            new Location(inner, "lib/inner", 21, 0, call),
            new Location(outer, "/src/outer", 3, 0, null),
            new Location(inner, "moved", 7, 0, call),
            new Location(outer, "/src/outer", 4, 0, null)),
        function.rows().stream().map(CodeRow::location).distinct().toList());
  }

  @Test
  void followsTheFrameThroughPrologueAndEpilogue() throws Exception {
    List<CodeRow> rows = describe(TestObjects.compile(INLINED)).rows();
    assertEquals(
        List.of(FrameShape.EMPTY, FrameShape.fixed(8, true), FrameShape.LINKED),
        rows.subList(0, 3).stream().map(CodeRow::frame).toList());
    assertEquals(FrameShape.EMPTY, rows.getLast().frame());
  }

  @Test
  void takesAssemblyForAWrapper() throws Exception {
    DebugInfo.Function function =
        describe(
            TestObjects.assemble(
                ".globl f; f: push %rbp; mov %rsp, %rbp; call g; pop %rbp; ret; .size f, .-f\n"));
    assertFalse(function.compiled());
    assertEquals(new Scope("f", "f.s", 1, true), function.scope());
    assertEquals(FrameShape.LINKED, function.rows().getLast().frame());
  }
}
