package lathe.conformance;

/** Ends a test as failed. The first line of the message says why. */
final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  Failure(String message) {
    super(message, null, false, false);
  }
}
