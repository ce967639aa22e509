package lathe.driver.cache;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import lathe.driver.host.CCompiler;
import lathe.driver.host.Refusal;
import lathe.driver.host.Step;
import org.jspecify.annotations.Nullable;

/**
 * Machine code that is shared with other machines, through the program that {@code GOCACHEPROG}
 * names. The go command keeps its own instance of that program to itself, so this starts another.
 *
 * <p>A build does not depend on it: after a failure it warns once and stands aside.
 */
public final class SharedCache {
  private static final String VARIABLE = "GOCACHEPROG";

  private final Consumer<String> warnings;

  /** Requests share this lock, and whoever ends the program holds it alone. */
  private final ReadWriteLock use = new ReentrantReadWriteLock();

  private @Nullable ProcessBuilder command;
  private @Nullable CacheProgram running;
  private boolean failed;

  private interface Request<T> {
    Optional<T> make(CacheProgram program) throws IOException;
  }

  public SharedCache(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** Takes the setting from a step, whose environment also has what {@code go env -w} set. */
  public synchronized void configure(Step step) {
    if (command == null && !step.variable(VARIABLE).isBlank()) {
      command = new ProcessBuilder(CCompiler.words(step.variable(VARIABLE)));
      command.directory(step.directory().toFile()).environment().clear();
      command.environment().putAll(step.environment());
    }
  }

  public synchronized boolean isOn() {
    return command != null && !failed;
  }

  /** Returns an object, unless it is missing or damaged. */
  public Optional<byte[]> fetch(String key) {
    return request(program -> program.get(key))
        .filter(entry -> Checksums.isIntact(key, entry))
        .map(Checksums::content);
  }

  /** Offers an entry of the {@link ObjectCache}, which has its checksum already. */
  void store(String key, Path entry) {
    var _ =
        request(
            program -> {
              program.put(key, Files.readAllBytes(entry));
              return Optional.empty();
            });
  }

  /** Lets the program finish its uploads and end, unless it is in use. Any request restarts it. */
  public void flush() {
    if (use.writeLock().tryLock()) {
      try {
        detach().ifPresent(CacheProgram::close);
      } finally {
        use.writeLock().unlock();
      }
    }
  }

  private <T> Optional<T> request(Request<T> request) {
    use.readLock().lock();
    try {
      CacheProgram program = program();
      return program == null ? Optional.empty() : request.make(program);
    } catch (IOException | Refusal e) {
      fail(e);
      return Optional.empty();
    } finally {
      use.readLock().unlock();
    }
  }

  private synchronized @Nullable CacheProgram program() throws IOException {
    if (running == null && command != null && !failed) {
      running = new CacheProgram(command);
    }
    return running;
  }

  private synchronized Optional<CacheProgram> detach() {
    Optional<CacheProgram> program = Optional.ofNullable(running);
    running = null;
    return program;
  }

  private synchronized void fail(Exception cause) {
    if (!failed) {
      failed = true;
      detach().ifPresent(CacheProgram::kill);
      warnings.accept(
          "lathe: warning: machine code is not shared: GOCACHEPROG: " + Refusal.describe(cause));
    }
  }
}
