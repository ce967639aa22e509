package lathe.driver;

import static lathe.driver.Command.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lathe.driver.host.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code -pgo}, {@code -flto}, {@code -march} and LLVM's remarks, from the outside. */
class TuningCommandTest {
  private static final String LOOPS =
      """
      package p

      func Sum(numbers []int32) (total int32) {
      	for _, n := range numbers {
      		total += n
      	}
      	return total
      }

      func Each(numbers []int32, f func(int32)) {
      	for _, n := range numbers {
      		f(n)
      	}
      }
      """;

  @TempDir Path folder;
  private Command command;

  @BeforeEach
  void makeModule() throws IOException {
    command = new Command(folder);
  }

  private void copy(String example) throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/lathe/driver", example))) {
      for (Path file : files.toList()) {
        command.write(file.getFileName().toString(), Files.readString(file));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void followsTheDefaultProfile(boolean fromGc) throws Exception {
    copy("pgo");
    String expected = command.start("go", "run", ".").succeed();
    command.start(fromGc ? "go" : Command.LATHE, "run", "-tags=profile", ".").succeed();
    assertContains(
        command.lathe("run", "-gcflags=-m", ".").succeed(),
        "PGO devirtualizing call to main.(*square).area",
        "PGO devirtualizing call to main.stepper.func1",
        expected);
    assertFalse(command.lathe("build", "-pgo=off", "-gcflags=-m").succeed().contains("PGO"));
  }

  @Test
  void refusesWhatIsNoProfile() throws Exception {
    copy("pgo");
    Outcome outcome = command.lathe("build", "-pgo=main.go").finish();
    assertEquals(1, outcome.status());
    assertContains(outcome.output(), "main.go: not a profile in pprof's format");
  }

  @Test
  void inlinesOnlyTheCThatIsSafe() throws Exception {
    copy("lto");
    String expected = command.start("go", "run", ".").succeed();
    String output = command.lathe("run", "-flto", "-gcflags=-m -dump=opt", ".").succeed();
    assertContains(output, expected);
    assertEquals(
        List.of("above", "add", "clamp", "elsewhere", "mix", "pick", "weigh"),
        Pattern.compile("inlining call to C\\.(\\w+)")
            .matcher(output)
            .results()
            .map(found -> found.group(1))
            .distinct()
            .sorted()
            .toList());
    String loop = output.replaceFirst("(?s).*?\nfunc @main\\.sum\\((.*?)\n}.*", "$1");
    assertContains(loop, ", 77");
    assertFalse(loop.contains("call %"), loop);
  }

  @Test
  void usesTheInstructionsOfThisProcessor() throws Exception {
    command.write("p.go", LOOPS);
    assertFalse(command.lathe("build", "-gcflags=-S").succeed().contains("vpaddd"));
    assertEquals(
        Files.readString(Path.of("/proc/cpuinfo")).contains(" avx "),
        command.lathe("build", "-march=native", "-gcflags=-S").succeed().contains("vpaddd"));
  }

  @Test
  void givesRemarksAtSourceLines() throws Exception {
    command.write("p.go", LOOPS);
    String done = command.lathe("build", "-gcflags=-Rpass=loop-vectorize").succeed();
    assertContains(done, "./p.go:4: vectorized loop");
    assertFalse(done.contains("not vectorized"), done);
    assertContains(
        command.lathe("build", "-gcflags=-Rpass-missed=loop-vectorize").succeed(),
        "./p.go:11: loop not vectorized");
  }
}
