package lathe.driver;

import static lathe.driver.Command.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lathe.driver.host.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CcCommandTest {
  private static final String LIBRARY =
      "package lib\n\nfunc Twice(n int32) int32 { return %d * n }\n";
  private static final String MAIN =
      """
      package main

      import "lib"

      func abs(n int32) int32 __asm__("abs")

      func main() { println(lib.Twice(abs(-21))) }
      """;

  @TempDir Path folder;
  private Command command;

  @BeforeEach
  void writeSources() throws IOException {
    command = new Command(folder);
    command.write("lib.go", LIBRARY.formatted(2));
    command.write("main.go", MAIN);
  }

  private Command.Running cc(String arguments) throws IOException {
    return command.lathe(("cc " + arguments).split(" "));
  }

  private String failure(String arguments) throws Exception {
    Outcome outcome = cc(arguments).finish();
    assertNotEquals(0, outcome.status());
    return outcome.output();
  }

  @Test
  void importsFromExportDataAndLinksFromAnArchive() throws Exception {
    cc("-c -fgo-pkgpath=example/lib -o code.o lib.go").succeed();
    command.start("llvm-objcopy-22", "-j", ".go_export", "code.o", "lib.gox").succeed();
    command.start("llvm-ar-22", "rc", "libcode.a", "code.o").succeed();
    cc("-O2 -c -MD -fstack-usage main.go").succeed();
    assertEquals("main.o: main.go lib.gox\n", Files.readString(folder.resolve("main.d")));
    assertContains(Files.readString(folder.resolve("main.su")), "main.go:7:", "main.main\t");
    cc("-static main.o -L. -lcode").succeed();
    assertEquals("42\n", command.start(folder.resolve("a.out").toString()).succeed());

    command.write("lib.go", LIBRARY.formatted(3) + "func More() {}\n");
    cc("-c -fgo-pkgpath=example/lib -o code.o lib.go").succeed();
    assertContains(
        failure("main.o code.o"), "main.o was compiled against another version of code.o");
  }

  @Test
  void reportsErrorsInEachFormat() throws Exception {
    command.write("bad.go", "package bad\n\nvar x int = y\n");
    assertEquals("bad.go:3:13: undefined: y\n", failure("-fsyntax-only bad.go"));
    assertContains(
        failure("-fsyntax-only -fdiagnostics-format=json bad.go"),
        "\"message\": \"undefined: y\"",
        "\"line\": 3");
    assertContains(failure("-c -fdiagnostics-format=sarif bad.go"), "\"startColumn\": 13");
    assertContains(failure("--frobnicate lib.go"), "unrecognized command-line option");
  }

  @Test
  void goSpecKeepsThePackedLayout() throws Exception {
    command.write(
        "p.c", "struct __attribute__((packed)) p { char a; int b; };\n#define N (1 << 4)\n");
    cc("-fsyntax-only -fdump-go-spec=spec p.c").succeed();
    assertContains(
        Files.readString(folder.resolve("spec")),
        "type _p struct { a int8; Godump_0_pad [4]byte; }\n",
        "const _sizeof_p = 5\n",
        "const _N = 16\n");
  }
}
