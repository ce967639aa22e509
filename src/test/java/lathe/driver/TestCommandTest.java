package lathe.driver;

import static lathe.driver.Command.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lathe.driver.host.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code lathe test}, from the outside. */
class TestCommandTest {
  @TempDir Path folder;
  private Command command;

  @BeforeEach
  void makeModule() throws IOException {
    command = new Command(folder);
    command.write(
        "abs.go",
        """
        package example

        func Abs(n int) int {
        	if n < 0 {
        		return -n
        	}
        	return n
        }
        """);
    command.write(
        "abs_test.go",
        """
        package example

        import "testing"

        func TestAbs(t *testing.T) { t.Log(Abs(7)) }

        func BenchmarkAbs(b *testing.B) {
        	for b.Loop() {
        		Abs(7)
        	}
        }
        """);
  }

  @Test
  void runsTestsAndBenchmarksAsJson() throws Exception {
    assertContains(
        command.lathe("test", "-json", "-bench=.", "-benchtime=10x").succeed(),
        "\"Action\":\"pass\",\"Package\":\"example\",\"Test\":\"TestAbs\"",
        "abs_test.go:5: 7",
        "ns/op");
  }

  @Test
  void writesACpuProfileForPprof() throws Exception {
    command.lathe("test", "-vet=off", "-bench=.", "-benchtime=300ms", "-cpuprofile=cpu").succeed();
    assertContains(
        command.start("go", "tool", "pprof", "-top", "-lines", "cpu").succeed(),
        "example.BenchmarkAbs",
        "abs_test.go:");
  }

  @Test
  void writesATestBinary() throws Exception {
    command.lathe("test", "-c", "-vet=off").succeed();
    assertEquals("PASS\n", command.start("./example.test").succeed());
  }

  @Test
  void measuresCoverageAsGoDoes() throws Exception {
    assertContains(
        command.lathe("test", "-vet=off", "-coverprofile=ours").succeed(),
        "coverage: 66.7% of statements");
    command.start("go", "test", "-vet=off", "-coverprofile=theirs").succeed();
    assertEquals(
        Files.readString(folder.resolve("theirs")), Files.readString(folder.resolve("ours")));
  }

  @Test
  void failsOnWhatVetFinds() throws Exception {
    command.write(
        "show.go",
        "package example\n\nimport \"fmt\"\n\nfunc Show() { fmt.Printf(\"%d\", \"text\") }\n");
    Outcome outcome = command.lathe("test").finish();
    assertEquals(1, outcome.status());
    assertContains(outcome.output(), "show.go:5:", "wrong type", "[build failed]");
    assertContains(command.lathe("test", "-vet=off").succeed(), "PASS");
  }
}
