package lathe.go.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Short seeded runs of {@link FrontEndFuzzer}; {@code -Dfuzz.runs} makes them longer. */
final class FuzzTest {
  private static final Path SEEDS = Goroot.ROOT.resolve("src/internal/types/testdata/fixedbugs");
  private static final int RUNS = Integer.getInteger("fuzz.runs", 10_000);

  @Test
  void survivesJazzer(@TempDir Path corpus) throws IOException, InterruptedException {
    // Jazzer instruments classes as they are loaded, so it needs a JVM of its own.
    Process jazzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xss256m",
                "-XX:+UseSerialGC",
                "-XX:+EnableDynamicAgentLoading",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + FrontEndFuzzer.class.getName(),
                "--instrumentation_includes=lathe.go.**",
                "-seed=1",
                "-runs=" + RUNS,
                "-max_len=2048",
                "-timeout=60",
                "-verbosity=0",
                corpus.toString(),
                SEEDS.toString())
            .directory(corpus.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(jazzer.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, jazzer.waitFor(), output);
  }

  @Test
  void survivesChangedTokens() throws IOException {
    List<Path> seeds = MarkedPackage.children(SEEDS);
    Mutator mutator = new Mutator(1);
    for (int run = 0; run < RUNS; run++) {
      String source = mutator.mutate(Files.readString(seeds.get(run % seeds.size())), 1 + run % 3);
      assertDoesNotThrow(() -> FrontEndFuzzer.check(source.getBytes(UTF_8)), source);
    }
  }
}
