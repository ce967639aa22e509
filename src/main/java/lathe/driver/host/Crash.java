package lathe.driver.host;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Collectors;
import lathe.ir.FunctionFailure;

/** A bug in Lathe, met in one stage of one package. */
public final class Crash extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int TRACE_LINES = 40;

  Crash(String stage, String packagePath, Throwable cause) {
    super("internal compiler error in stage " + stage + " of " + packagePath, cause, false, false);
  }

  /** Returns the report for users, which has the Java stack only if {@code traced}. */
  public String report(boolean traced) {
    Throwable cause = requireNonNull(getCause());
    String heading = "lathe: " + getMessage();
    if (cause instanceof FunctionFailure failure) {
      heading = failure.position() + ": " + getMessage() + ", in " + failure.function();
      cause = requireNonNull(failure.getCause());
    }
    var trace = new StringWriter();
    if (traced) {
      cause.printStackTrace(new PrintWriter(trace));
    } else {
      trace.append(cause.toString()).append("\nSet LATHE_DEBUG=trace to see where it happened.");
    }
    return trace
        .toString()
        .lines()
        .limit(TRACE_LINES)
        .collect(Collectors.joining("\n\t", heading + "\n\t", "\n"));
  }
}
