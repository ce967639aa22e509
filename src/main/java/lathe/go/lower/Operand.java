package lathe.go.lower;

import java.util.List;
import lathe.go.types.Type;
import lathe.ir.Value;

/** A Go value during lowering. Its type is concrete. */
sealed interface Operand {
  Type type();

  /** A scalar-like value, flattened. */
  record Scalars(Type type, List<Value> parts) implements Operand {}

  /**
   * A value that is read from memory when it is used.
   *
   * @param owned whether it is a temporary that nothing else changes or reads, so that a callee may
   *     have it
   */
  record Stored(Type type, Value address, boolean owned) implements Operand {}

  static Operand of(Type type, Value... parts) {
    return new Scalars(type, List.of(parts));
  }

  /** Returns the scalars of a value that has been {@linkplain Memory#fetch fetched}. */
  default List<Value> parts() {
    throw new IllegalStateException("a value of type " + type() + " is still in memory");
  }

  default Value part(int index) {
    return parts().get(index);
  }

  /** Returns the first scalar, which for most types is the only one. */
  default Value scalar() {
    return part(0);
  }

  /** Returns the same bits as another type of the same shape. */
  default Operand as(Type other) {
    return switch (this) {
      case Scalars scalars -> new Scalars(other, scalars.parts);
      case Stored stored -> new Stored(other, stored.address, stored.owned);
    };
  }
}
