package lathe.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import lathe.driver.host.Outcome;

/** Runs programs that may loop, or fill the memory or the disk. */
final class Processes {
  private static final Duration WATCH_INTERVAL = Duration.ofMillis(200);
  private static final long RESIDENT_PAGE_LIMIT = (4L << 30) / 4096;
  private static final long OUTPUT_LIMIT = 64L << 20;

  private Processes() {}

  /** Runs a command with both of its output streams in the file {@code output}. */
  static Outcome run(
      List<String> command,
      Path directory,
      Map<String, String> environment,
      Path output,
      Duration limit)
      throws IOException {
    var builder = new ProcessBuilder(command).directory(directory.toFile());
    builder.environment().putAll(environment);
    builder.environment().put("PWD", directory.toString());
    builder.redirectErrorStream(true).redirectOutput(output.toFile());
    Process process = builder.start();
    try {
      process.getOutputStream().close();
      Instant deadline = Instant.now().plus(limit);
      while (!process.waitFor(WATCH_INTERVAL)) {
        if (Files.size(output) > OUTPUT_LIMIT) {
          throw new Failure("it wrote too much output");
        } else if (Instant.now().isAfter(deadline)) {
          throw new Failure(
              "timed out after " + limit.toSeconds() + " s\n" + GoSources.text(output));
        } else if (residentPages(process) > RESIDENT_PAGE_LIMIT) {
          throw new Failure("it took too much memory\n" + GoSources.text(output));
        }
      }
      return new Outcome(process.exitValue(), GoSources.text(output));
    } catch (InterruptedException e) {
      throw new IOException(e);
    } finally {
      if (process.isAlive()) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
    }
  }

  private static long residentPages(Process process) {
    try {
      return Long.parseLong(
          Files.readString(Path.of("/proc/" + process.pid() + "/statm")).split(" ", -1)[1]);
    } catch (IOException _) {
      return 0; // It has just ended.
    }
  }
}
