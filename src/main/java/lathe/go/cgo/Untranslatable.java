package lathe.go.cgo;

/** Says why one language cannot express a type or a name of the other. */
final class Untranslatable extends RuntimeException {
  private static final long serialVersionUID = 1;

  Untranslatable(String message) {
    super(message, null, false, false);
  }
}
