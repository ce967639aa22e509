package lathe.ir;

/**
 * A function as its author knows it.
 *
 * @param name what tracebacks print, which need not be unique
 * @param wrapper whether the compiler made it up, so that tracebacks and recovery pass over it
 */
public record Scope(String name, String file, int line, boolean wrapper) {
  /** Returns the position of the function's first line. */
  public Location start() {
    return new Location(this, file, line, 0, null);
  }
}
