package lathe.driver;

import static lathe.driver.Command.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.TimeUnit;
import lathe.driver.host.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code lathe build} and {@code lathe run}, from the outside. */
class BuildCommandTest {
  private static final String HELLO = "package main\n\nfunc main() { println(\"hello\") }\n";

  @TempDir Path folder;
  private Command command;

  @BeforeEach
  void makeModule() throws IOException {
    command = new Command(folder);
  }

  @Test
  void runsTheExample() throws Exception {
    String example = Command.HOME.resolve("examples/nbody/main.go").toString();
    assertEquals(
        command.start("go", "run", example).succeed(), command.lathe("run", example).succeed());
  }

  @Test
  void leavesTheProgramItsArguments() throws Exception {
    command.write(
        "é b/main.go",
        """
        package main

        import (
        	_ "embed"
        	"os"
        )

        //go:embed text
        var text string

        var stamp = "unset"

        func main() {
        	println(text, stamp, os.Args[1], os.Args[2])
        	os.Exit(3)
        }
        """);
    command.write("é b/text", "embedded");
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of(Command.LATHE));
    Outcome outcome =
        command
            .start(
                link.toString(),
                "run",
                "-ldflags=-s -w -X main.stamp=né",
                "é b/main.go",
                "-O0",
                "-race")
            .finish();
    assertEquals(new Outcome(1, "embedded né -O0 -race\nexit status 3\n"), outcome);
  }

  @Test
  void reportsErrorsPlainly() throws Exception {
    command.write("p.go", "package p\n\nvar _ = missing\n");
    assertEquals(
        new Outcome(1, "# example\n./p.go:3:9: undefined: missing\n"),
        command.lathe("build").finish());
  }

  @Test
  void pointsAtErrorsOnATerminal() throws Exception {
    command.write("p.go", "package p\n\nvar _ = \"é\" + missing\n");
    command.environment.put("TERM", "xterm");
    String output =
        command
            .start("script", "-qec", "'" + Command.LATHE + "' build", "typescript")
            .finish()
            .output();
    assertContains(output, "\tvar _ = \"é\" + missing\r\n\t" + " ".repeat(14) + "^\r\n");
  }

  @Test
  void refusesFlagsByName() throws Exception {
    command.write("p.go", "package p\n");
    Outcome outcome = command.lathe("build", "-gcflags=-spectre=all").finish();
    assertNotEquals(0, outcome.status());
    assertContains(outcome.output(), "flag -spectre=all is not supported");
  }

  @Test
  void dumpsEachStage() throws Exception {
    command.write("p.go", "package p\n\nfunc New() *int { x := 1; return &x }\n");
    String output =
        command.lathe("build", "-gcflags=-m -S -dump=syntax,lower,opt,llvm,llvm-opt").succeed();
    assertContains(
        output,
        "after syntax",
        "after lower",
        "after opt",
        "after llvm-opt",
        "define ",
        "retq",
        "./p.go:3:");
  }

  @Test
  void buildsTwiceAtOnceToTheSameBytes() throws Exception {
    command.write("main.go", HELLO);
    Command.Running first = command.lathe("build", "-o", "first");
    command.lathe("build", "-o", "second").succeed();
    first.succeed();
    assertEquals(-1, Files.mismatch(folder.resolve("first"), folder.resolve("second")));
    assertEquals("hello\n", command.start("./first").succeed());
    assertContains(
        command.lathe("version", "-m", "first").succeed(), "first: go1.26", "path\texample");
  }

  @Test
  @Timeout(value = 20, unit = TimeUnit.MINUTES)
  void survivesAnInterrupt() throws Exception {
    command.write("main.go", HELLO);
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    command.environment.put("TMPDIR", temporary.toString());
    Command.Running build =
        command.start("env", "--default-signal=INT", "setsid", Command.LATHE, "build", "-a", "-v");
    while (build.process().isAlive()
        && !Files.readString(build.output()).contains("internal/abi")) {
      Thread.sleep(20);
    }
    List<ProcessHandle> started = build.process().descendants().toList();
    assertFalse(started.isEmpty());
    command.start("bash", "-c", "kill -INT -- -" + build.process().pid()).succeed();
    assertNotEquals(0, build.finish().status());
    for (ProcessHandle process : started) {
      // An ended process that nobody has reaped yet has no command.
      while (process.isAlive() && process.info().command().isPresent()) {
        Thread.sleep(20);
      }
    }
    assertFalse(Files.exists(folder.resolve("example")));
    try (var sockets = Files.newDirectoryStream(temporary, "lathe-*")) {
      assertFalse(sockets.iterator().hasNext());
    }
    assertEquals("hello\n", command.lathe("run", ".").succeed());
  }

  @Test
  void needsNeitherCompilerNorLinkerOfGc() throws Exception {
    Path real = Path.of(command.start("go", "env", "GOROOT").succeed().strip());
    // At a fixed path, so that the caches serve later runs.
    Path goroot = Command.HOME.resolve("target/goroot-without-gc");
    Path tools = Files.createDirectories(goroot.resolve("pkg/tool/linux_amd64"));
    for (String kept :
        List.of("VERSION", "go.env", "src", "pkg/include", "pkg/tool/linux_amd64/asm")) {
      Files.deleteIfExists(goroot.resolve(kept));
      Files.createSymbolicLink(goroot.resolve(kept), real.resolve(kept));
    }
    for (String name : List.of("compile", "link", "cgo")) {
      Path tool =
          Files.writeString(tools.resolve(name), "#!/bin/sh\necho \"gc's $0 ran\" >&2\nexit 1\n");
      Files.setPosixFilePermissions(tool, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
    command.environment.put("GOROOT", goroot.toString());
    command.write("main.go", HELLO);
    assertTrue(command.start("go", "run", ".").finish().output().contains("gc's "));
    assertEquals("hello\n", command.lathe("run", "-O0", ".").succeed());
  }
}
