package lathe.driver.host;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Runs the stages of the compiler, so that a crash names its stage and each can be timed. */
public final class Stages {
  private static final long NANOS_PER_MILLI = 1_000_000;

  /** The work of one stage. */
  public interface Work<T> {
    T run() throws IOException;
  }

  private final boolean timed;

  public Stages(boolean timed) {
    this.timed = timed;
  }

  public <T> T run(String stage, String packagePath, Work<T> work) throws IOException {
    long start = System.nanoTime();
    try {
      return work.run();
    } catch (Refusal | Crash | UncheckedIOException e) {
      throw e;
    } catch (RuntimeException | Error e) {
      throw new Crash(stage, packagePath, e);
    } finally {
      if (timed) {
        long millis = (System.nanoTime() - start) / NANOS_PER_MILLI;
        System.err.println("time\t" + millis + " ms\t" + stage + "\t" + packagePath);
      }
    }
  }
}
