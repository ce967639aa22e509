package lathe.go.types;

import org.jspecify.annotations.Nullable;

/** A type parameter, identical only to itself. */
public final class TypeParam implements Type {
  private final TypeName symbol;
  private final int index;
  private @Nullable Type constraint;

  /** Makes the parameter at {@code index} of its list, and makes it the type of its name. */
  public TypeParam(TypeName symbol, int index) {
    this.symbol = symbol;
    this.index = index;
    symbol.setType(this);
  }

  /** Returns another parameter with the same name and index, and no constraint yet. */
  public TypeParam namesake() {
    return new TypeParam(new TypeName(symbol.name(), symbol.pkg(), symbol.position()), index);
  }

  public TypeName symbol() {
    return symbol;
  }

  public int index() {
    return index;
  }

  /** Returns the constraint, which is invalid until it is set. */
  public Type constraint() {
    return constraint == null ? BasicType.INVALID : constraint;
  }

  /** Sets the constraint: an interface, or a single element that stands for one. */
  public void setConstraint(Type constraint) {
    this.constraint = constraint;
  }

  public TypeSet typeSet() {
    return TypeSet.ofElement(constraint());
  }

  @Override
  public String toString() {
    return symbol.name();
  }
}
