package lathe.opt;

import java.util.Set;

/**
 * What a function does with the memory that its arguments reach. Whatever is not listed, it does
 * not do, except that any memory may come to hold pointers to the heap.
 */
record Leaks(Set<Effect> effects) {
  /** The number of depths that are told apart. The last stands for all deeper ones too. */
  static final int DEPTHS = 5;

  /** For {@link Path#field}: the argument itself. */
  static final long WHOLE = -1;

  /** What can happen to an object. */
  enum Fate {
    /** It may be reachable from the heap, and so may all that it reaches. */
    ESCAPES,
    /** Code that cannot be followed may write to it and to all that it reaches. */
    CLOBBERED,
    WRITTEN
  }

  /**
   * The objects that are {@code depth} loads away from where a pointer points.
   *
   * @param field the offset of the pointer in the context, or {@link #WHOLE}
   */
  record Path(int argument, long field, int depth) {
    static final Path HEAP = new Path(-1, WHOLE, 0);
  }

  /** One thing that the function may do. */
  sealed interface Effect {}

  record Suffers(Path objects, Fate fate) implements Effect {}

  record Stores(Path value, Path target) implements Effect {}

  record Returns(Path value, int result) implements Effect {}

  boolean returnsAnArgument() {
    return effects.stream()
        .anyMatch(e -> e instanceof Returns returns && !returns.value.equals(Path.HEAP));
  }
}
