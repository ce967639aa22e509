package lathe.link.stackmap;

/** A function does what the analysis cannot follow, so its frame is scanned conservatively. */
final class UnmappableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  UnmappableException(String reason) {
    super(reason, null, false, false);
  }
}
