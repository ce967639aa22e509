package lathe.go.types;

import org.jspecify.annotations.Nullable;

/** The type {@code []element}. */
public record SliceType(Type element) implements Type {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SliceType type && Identity.identical(this, type);
  }

  /** A record's own hash would be that of the element, and so the same for *T, **T and []T. */
  @Override
  public int hashCode() {
    return 37 * element.hashCode() + 0x5b5d5b5d;
  }

  @Override
  public String toString() {
    return TypePrinter.qualified(this);
  }
}
