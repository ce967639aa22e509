package lathe.ir;

import org.jspecify.annotations.Nullable;

/** A value defined once, by an instruction or as a parameter of a block. */
public final class Register implements Value {
  private final Scalar type;
  private final int id;
  @Nullable Instruction definition;

  Register(Scalar type, int id) {
    this.type = type;
    this.id = id;
  }

  @Override
  public Scalar type() {
    return type;
  }

  /** Returns a number below {@link Function#registerCount}, for side tables. */
  public int id() {
    return id;
  }

  /** Returns the instruction that yields this value, or null for a block parameter. */
  public @Nullable Instruction definition() {
    return definition;
  }

  @Override
  public int hashCode() {
    return id;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public String toString() {
    return "%" + id;
  }
}
