package lathe.llvm.codegen;

/** LLVM is missing, refused its input, or failed. */
public final class LlvmException extends RuntimeException {
  private static final long serialVersionUID = 1;

  LlvmException(String message) {
    super(message);
  }
}
