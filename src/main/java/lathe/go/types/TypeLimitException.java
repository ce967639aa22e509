package lathe.go.types;

/** Says that types have grown past a limit, so that going on would take unbounded time. */
public final class TypeLimitException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes a message for the user, without a position. */
  public TypeLimitException(String message) {
    super(message);
  }
}
