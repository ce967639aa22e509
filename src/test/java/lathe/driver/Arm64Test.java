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

/** Cross-compiling, with the programs run under qemu-user. */
class Arm64Test {
  private static final String EMULATOR = "-exec=qemu-aarch64";

  @TempDir Path folder;
  private Command command;

  @BeforeEach
  void makeModule() throws IOException {
    command = new Command(folder);
    command.environment.put("GOARCH", "arm64");
  }

  private void copy(String file) throws IOException {
    Path path = Path.of(file);
    command.write(path.getFileName().toString(), Files.readString(path));
  }

  @Test
  void printsWhatGcPrints() throws Exception {
    copy("src/test/resources/lathe/driver/arm64/main.go");
    String expected = command.start("go", "run", EMULATOR, ".").succeed();
    assertEquals(expected, command.lathe("run", EMULATOR, ".").succeed());
  }

  @Test
  void callsAssemblyAndIsCalledByIt() throws Exception {
    copy("tests/asm/conventions.go");
    copy("tests/asm/conventions_arm64.s");
    command.lathe("run", EMULATOR, ".").succeed();
  }

  @Test
  void refusesAnotherTargetByName() throws Exception {
    command.write("main.go", "package main\n\nfunc main() {}\n");
    command.environment.put("GOARCH", "riscv64");
    Outcome outcome = command.lathe("build").finish();
    assertNotEquals(0, outcome.status());
    assertContains(outcome.output(), "linux/riscv64 is not supported");
  }
}
