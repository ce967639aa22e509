package lathe.go.types;

import java.util.List;

/** The type of a call that gives no value or several; never the type of a variable. */
public record Tuple(List<Type> types) implements Type {
  public static final Tuple EMPTY = new Tuple(List.of());

  @Override
  public String toString() {
    return TypePrinter.qualified(this);
  }
}
