package lathe.ir;

/** IR that breaks a rule of the {@link Verifier}, or text that the {@link Parser} cannot read. */
public final class InvalidIrException extends RuntimeException {
  public InvalidIrException(String message) {
    super(message);
  }
}
