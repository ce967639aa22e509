package lathe.driver.host;

/** How a step ended: the exit status and the output that a tool of its own would have had. */
public record Outcome(int status, String output) {
  public static final Outcome SILENT_SUCCESS = new Outcome(0, "");

  /** The status of a step that found errors in the user's program. */
  public static final int REJECTED = 1;

  /** The status of a step that was refused, or that met a bug in Lathe. */
  public static final int ABORTED = 2;

  public boolean succeeded() {
    return status == 0;
  }
}
