package lathe.ir;

/** Says which function the compiler was working on when it met a bug of its own. */
public final class FunctionFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String function;
  private final String position;

  private FunctionFailure(String function, String position, Throwable cause) {
    super(position + ": " + function, cause, false, false);
    this.function = function;
    this.position = position;
  }

  /** Returns what to throw in place of {@code cause}. The innermost function named wins. */
  public static FunctionFailure in(String function, String position, Throwable cause) {
    return cause instanceof FunctionFailure inner
        ? inner
        : new FunctionFailure(function, position, cause);
  }

  /** Does some work on a function, and blames any failure on that function. */
  public static void guard(Function function, Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      throw in(function.symbol, function.scope.file() + ":" + function.scope.line(), e);
    }
  }

  public String function() {
    return function;
  }

  public String position() {
    return position;
  }
}
