package lathe.go.types;

import java.util.List;

/**
 * A field or method, and the way to it from the type that it was looked up in.
 *
 * @param symbol the field's {@link Var} or the method's {@link Func}
 * @param path the indices of the embedded fields to pass through, then the index of the member
 *     itself: among the fields of its struct, or the {@code methods()} of its named type or
 *     interface
 * @param indirect whether the way starts at a pointer or passes through one
 */
public record Member(Symbol symbol, List<Integer> path, boolean indirect) {
  /** Returns the member as a method, which it must be. */
  public Func method() {
    return (Func) symbol;
  }

  /** Returns the indices of the embedded fields that lead to the type that declares the member. */
  public List<Integer> embeddingPath() {
    return path.subList(0, path.size() - 1);
  }

  /** Tells whether this is in the method set, where interfaces and reflection look. */
  public boolean isInMethodSet() {
    return symbol instanceof Func method && !method.hasOwnTypeParams() && !needsAddress();
  }

  /** Tells whether this is a method that only an addressable operand can call. */
  public boolean needsAddress() {
    return !indirect && symbol instanceof Func method && method.hasPointerReceiver();
  }
}
