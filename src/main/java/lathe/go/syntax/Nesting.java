package lathe.go.syntax;

/**
 * Bounds the depth of the tree, and with it the recursion of every later stage.
 *
 * <p>A chain such as {@code a + b + c} is parsed by a loop, but each link pushes all that came
 * before it one level down. So besides the current depth, this tracks the deepest level reached
 * within the construct being parsed.
 */
final class Nesting {
  /** Unwinds the parser. */
  static final class TooDeepException extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private int depth;
  private int deepest;

  /** Begins a construct; the result must be passed to {@link #leave}. */
  int enter() {
    int outer = deepest;
    deepest = depth++;
    addLink();
    return outer;
  }

  /** Notes that what has been parsed of the current construct became the child of a new node. */
  void addLink() {
    if (++deepest > Parser.MAX_DEPTH) {
      throw new TooDeepException();
    }
  }

  void leave(int outer) {
    depth--;
    deepest = Math.max(deepest, outer);
  }
}
