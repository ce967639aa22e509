package lathe.clang;

/** Says that libclang is missing, or gave up on a file. The message is for users. */
public final class ClangException extends RuntimeException {
  private static final long serialVersionUID = 1;

  ClangException(String message) {
    super(message);
  }
}
