package lathe.driver;

import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import lathe.driver.host.Outcome;
import lathe.driver.host.Step;

/** The line that shows, on a terminal, what a long build is doing. */
final class Progress implements AutoCloseable {
  private static final Duration QUIET_START = Duration.ofSeconds(1);
  private static final String ERASE_LINE = "\r\033[K";
  private static final String WRAP_OFF = "\033[?7l";
  private static final String WRAP_ON = "\033[?7h";

  private final Optional<PrintStream> terminal;
  private final long start = System.nanoTime();
  private final List<Step> running = new ArrayList<>();
  private int compiled;
  private String shown = "";

  Progress(Optional<PrintStream> terminal) {
    this.terminal = terminal;
  }

  /** Does the work of a step. The line is erased afterwards, as go may have something to print. */
  Outcome during(Step step, Supplier<Outcome> work) {
    synchronized (this) {
      running.add(step);
    }
    try {
      return work.get();
    } finally {
      finish(step);
    }
  }

  private synchronized void finish(Step step) {
    running.remove(step);
    if (step.name().equals("compile") && !step.asksVersion()) {
      compiled++;
    }
    show("");
  }

  /** Brings the line up to date, given the packages that LLVM is working on. */
  synchronized void tick(Supplier<List<String>> generating) {
    Duration elapsed = Duration.ofNanos(System.nanoTime() - start);
    if (terminal.isPresent() && !running.isEmpty() && elapsed.compareTo(QUIET_START) > 0) {
      var steps = new ArrayList<String>();
      running.forEach(step -> steps.add(step.name() + " " + step.subject()));
      generating.get().forEach(path -> steps.add("LLVM " + path));
      show("[" + elapsed.toSeconds() + "s, " + compiled + " compiled] " + String.join(", ", steps));
    }
  }

  synchronized boolean isIdle() {
    return running.isEmpty();
  }

  private void show(String line) {
    if (!line.equals(shown)) {
      shown = line;
      terminal.ifPresent(out -> out.print(ERASE_LINE + WRAP_OFF + line + WRAP_ON + "\r"));
    }
  }

  @Override
  public synchronized void close() {
    show("");
  }
}
