package lathe.go.asm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import lathe.go.check.Checker;
import lathe.go.check.Goroot;
import lathe.go.release.GoRelease;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Parser;
import lathe.go.types.CheckedPackage;
import lathe.go.types.GoVersion;
import lathe.go.types.Sizes;
import lathe.go.types.Universe;
import lathe.ir.Module;
import lathe.link.elf.Elf;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Machine;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The symbols that assembly and adapters define and need. The programs in tests/asm run them. */
final class AssemblerTest {
  private static final Sizes SIZES = new Sizes(Long.BYTES);

  @TempDir Path folder;

  private final Diagnostics diagnostics = new Diagnostics();

  private CheckedPackage check(String declarations) {
    GoFile file =
        Parser.parse(
            SourceFile.of("p.go", "package p; import _ \"unsafe\"\n" + declarations), diagnostics);
    Checker.Options options =
        new Checker.Options("p", GoRelease.NEWEST, GoVersion.of(GoRelease.NEWEST), SIZES, false);
    return Checker.check(List.of(file), options, _ -> Universe.UNSAFE, diagnostics);
  }

  private ElfObject convert(String assembly, String header)
      throws IOException, InterruptedException {
    Files.writeString(folder.resolve("p.s"), assembly);
    String tool = Goroot.ROOT.resolve("pkg/tool/linux_amd64/asm").toString();
    ProcessBuilder builder =
        new ProcessBuilder(tool, "-p", "p", "-trimpath", folder.toString(), "p.s");
    assertEquals(0, builder.directory(folder.toFile()).start().waitFor());
    return ElfObject.read(
        Assembler.convert(
            Files.readAllBytes(folder.resolve("p.o")), Machine.AMD64, header, "", diagnostics));
  }

  private static Set<String> globals(ElfObject object, boolean defined) {
    return object.symbols().stream()
        .filter(symbol -> symbol.binding != Elf.STB_LOCAL && (symbol.section != null) == defined)
        .map(symbol -> symbol.name)
        .collect(Collectors.toSet());
  }

  @Test
  void tellsFunctionsFromVariables() throws IOException, InterruptedException {
    ElfObject object =
        convert(
            """
            GLOBL ·table(SB), 8, $64
            TEXT ·f(SB), 4, $0
              LEAQ ·variable(SB), AX
              LEAQ ·function(SB), AX
              JMP other·g(SB)
            """,
            "// func p.function 0\n");
    assertEquals(Set.of("p.f.abi0", "p.table"), globals(object, true));
    assertEquals(Set.of("p.variable", "p.function.abi0", "other.g.abi0"), globals(object, false));
    assertEquals(32, object.findSymbol("p.table").section.alignment);
  }

  @Test
  void onlyALargeLeafKeepsItsStackCheck() throws IOException, InterruptedException {
    assertEquals(Set.of(), globals(convert("TEXT ·f(SB), 0, $1024-0\nRET\n", ""), false));
    assertEquals(
        Set.of("runtime.growForAssembly"),
        globals(convert("TEXT ·f(SB), 0, $65536-0\nRET\n", ""), false));
  }

  @Test
  void reportsAnUndefinedLocalSymbolAtItsLine() throws IOException, InterruptedException {
    convert("TEXT ·f(SB), 4, $0\nNOP\nLEAQ missing<>(SB), AX\nRET\n", "");
    assertEquals(
        "[p.s:3: p.f: relocation target missing not defined]", diagnostics.sorted().toString());
  }

  @Test
  void refusesAnotherObjectFormat() {
    Assembler.convert(
        "go object\n!\n\0go999ld".getBytes(UTF_8), Machine.AMD64, "", "", diagnostics);
    assertTrue(diagnostics.hasErrors());
  }

  @Test
  void theHeaderHasConstantsLayoutsAndFunctions() {
    CheckedPackage checked =
        check(
            "const n, s, r = 1 << 70, \"a\\n\", 0.5; type T struct{ a byte; _ int16; b int }; func f(byte, string) bool");
    assertEquals(
        """
        #define T__size 16
        #define T_a 0
        #define T_b 8
        #define const_n 1180591620717411303424
        #define const_s "a\\n"
        // func p.f 32
        """,
        AssemblyHeader.text(checked, SIZES, SymbolAbis.parse("def p.f ABI0\n")));
  }

  @Test
  void adaptsOnlyWhatCrossesBetweenTheLanguages() {
    CheckedPackage checked = check("func inAssembly(); func called() {}; func ordinary() {}");
    Module module = new Module("p");
    assertNull(
        Adapters.generate(
            checked, module, SymbolAbis.NONE, SIZES, Machine.AMD64, null, diagnostics));
    SymbolAbis abis = SymbolAbis.parse("def p.inAssembly ABI0\nref p.called ABI0\n");
    ElfObject object =
        ElfObject.read(
            Adapters.generate(checked, module, abis, SIZES, Machine.AMD64, null, diagnostics));
    assertEquals(Set.of("p.inAssembly", "p.called.abi0"), globals(object, true));
    assertEquals(Set.of("p.inAssembly.abi0", "p.called"), globals(object, false));
  }
}
