package lathe.driver;

import static lathe.driver.Command.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import lathe.driver.host.Installation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same sources give the same bytes. */
class ReproducibilityTest {
  @TempDir Path one;
  @TempDir Path other;

  private static Command module(Path folder) throws IOException {
    var command = new Command(folder);
    Files.copy(Command.HOME.resolve("src/launcher/training.go"), folder.resolve("main.go"));
    command.write(
        "c.go",
        """
        package main

        // static int twice(int x) { return 2 * x; }
        import "C"

        import "example/sum"

        func init() { println(C.twice(C.int(sum.Of(1, 2)))) }
        """);
    command.write("sum/sum.go", "package sum\n\nfunc Of(a, b int) int\n");
    command.write(
        "sum/sum_amd64.s",
        """
        TEXT ·Of(SB), 4, $0-24
        \tMOVQ a+0(FP), AX
        \tADDQ b+8(FP), AX
        \tMOVQ AX, ret+16(FP)
        \tRET
        """);
    return command;
  }

  private void assertSameBytes(String name) throws IOException {
    assertEquals(-1, Files.mismatch(one.resolve(name), other.resolve(name)), name);
  }

  @Test
  void whateverTheFolderCachesTimeAndJobs() throws Exception {
    Command first = module(one);
    first.lathe("build", "-trimpath", "-p=4").succeed();
    Command second = module(other);
    second.useOwnCaches();
    // The go command would name what cgo generates there as a part of the module.
    second.environment.remove("TMPDIR");
    second.environment.put("JAVA_TOOL_OPTIONS", "-XX:ActiveProcessorCount=1");
    Files.setLastModifiedTime(other.resolve("main.go"), FileTime.fromMillis(0));
    second.lathe("build", "-trimpath", "-p=1").succeed();

    assertSameBytes("example");
    assertEquals("6\n13\n", first.start("./example").succeed());
    assertContains(
        first.start("go", "version", "-m", "example").succeed(),
        "\tbuild\t-trimpath=true\n",
        "\tbuild\tlathe.version=" + Installation.RELEASE + "\n");
  }

  @Test
  void underCcWithAPrefixMap() throws Exception {
    for (Path folder : new Path[] {one, other}) {
      var command = new Command(folder);
      command.write(
          "main.go",
          """
          package main

          // int twice(int);
          import "C"

          func main() { println(C.twice(2)) }
          """);
      command.write("twice.c", "int twice(int x) { return 2 * x; }\n");
      String map = "-fdebug-prefix-map=" + folder + "=/src";
      command.lathe("cc", "-g", map, "-c", "main.go", "-o", "main.o").succeed();
      command.lathe("cc", "-g", map, "main.o", "twice.c", "-o", "program").succeed();
      assertEquals("4\n", command.start("./program").succeed());
    }
    assertSameBytes("main.o");
    assertSameBytes("program");
  }
}
