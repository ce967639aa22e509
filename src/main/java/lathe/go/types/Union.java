package lathe.go.types;

import java.util.List;

/** The element {@code A | ~B} of a constraint interface. */
public record Union(List<Term> terms) implements Type {
  @Override
  public String toString() {
    return TypePrinter.qualified(this);
  }
}
