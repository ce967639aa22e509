package lathe.go.types;

/** The type {@code []element}. */
public record SliceType(Type element) implements Type {
  @Override
  public String toString() {
    return TypePrinter.qualified(this);
  }
}
