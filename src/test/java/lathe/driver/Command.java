package lathe.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import lathe.driver.host.Outcome;

/** Runs commands in a scratch module, as a user would. */
final class Command {
  static final Path HOME = Path.of(System.getProperty("lathe.home"));
  static final String LATHE = HOME.resolve("bin/lathe").toString();

  /** The first build on a machine compiles the library. */
  private static final Duration TIME_LIMIT = Duration.ofMinutes(20);

  final Map<String, String> environment = new HashMap<>();
  private final Path folder;

  /** A command that has been started. */
  record Running(Process process, Path output) {
    Outcome finish() throws IOException, InterruptedException {
      try {
        assertTrue(process.waitFor(TIME_LIMIT), "the command timed out");
        return new Outcome(process.exitValue(), Files.readString(output));
      } finally {
        process.destroyForcibly();
      }
    }

    String succeed() throws IOException, InterruptedException {
      Outcome outcome = finish();
      assertEquals(0, outcome.status(), outcome.output());
      return outcome.output();
    }
  }

  Command(Path folder) throws IOException {
    this.folder = folder;
    write("go.mod", "module example\n\ngo 1.26\n");
  }

  /** Keeps both caches, which start empty, and all temporary files in the module's folder. */
  void useOwnCaches() throws IOException {
    environment.put("GOCACHE", folder.resolve("go-cache").toString());
    environment.put("LATHE_CACHE", folder.resolve("objects").toString());
    environment.put("GOCACHEPROG", "");
    environment.put("TMPDIR", Files.createDirectories(folder.resolve("tmp")).toString());
  }

  void write(String name, String content) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), content);
  }

  Running start(String... command) throws IOException {
    Path output = Files.createTempFile(folder, "output", ".txt");
    var builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().remove("LATHE_DEBUG");
    builder.environment().putAll(environment);
    Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    process.getOutputStream().close();
    return new Running(process, output);
  }

  Running lathe(String... arguments) throws IOException {
    return start(Stream.concat(Stream.of(LATHE), Stream.of(arguments)).toArray(String[]::new));
  }

  static void assertContains(String text, String... parts) {
    for (String part : parts) {
      assertTrue(text.contains(part), () -> "no \"" + part + "\" in:\n" + text);
    }
  }
}
