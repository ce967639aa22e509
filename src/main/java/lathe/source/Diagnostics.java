package lathe.source;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects the errors of one compilation. Safe for use by several threads. */
public final class Diagnostics {
  private static final Comparator<Diagnostic> SOURCE_ORDER =
      Comparator.comparing(Diagnostic::position).thenComparing(Diagnostic::message);

  private final Set<Diagnostic> errors = new LinkedHashSet<>();

  /** Records an error, unless the same message is already recorded for the same position. */
  public synchronized void error(Position position, String message) {
    errors.add(new Diagnostic(position, message));
  }

  public synchronized boolean hasErrors() {
    return !errors.isEmpty();
  }

  public synchronized int errorCount() {
    return errors.size();
  }

  /** Returns the errors in source order. */
  public synchronized List<Diagnostic> sorted() {
    return errors.stream().sorted(SOURCE_ORDER).toList();
  }
}
