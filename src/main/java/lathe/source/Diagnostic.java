package lathe.source;

/** An error in the user's program. Further lines of the message begin with a tab. */
public record Diagnostic(Position position, String message) {

  /** Returns {@code file:line:column: message}, or the bare message if there is no position. */
  @Override
  public String toString() {
    return position.equals(Position.NONE) ? message : position + ": " + message;
  }
}
