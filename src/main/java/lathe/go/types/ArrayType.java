package lathe.go.types;

/** The type {@code [length]element}; the length is negative only in erroneous code. */
public record ArrayType(Type element, long length) implements Type {
  @Override
  public String toString() {
    return TypePrinter.qualified(this);
  }
}
