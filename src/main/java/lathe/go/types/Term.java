package lathe.go.types;

/** One type or, with a tilde, every type that has it as underlying type. */
public record Term(boolean tilde, Type type) {
  public boolean includes(Type other) {
    return type.equals(tilde ? other.underlying() : other);
  }

  public boolean includes(Term other) {
    return (tilde || !other.tilde) && includes(other.type);
  }

  /** Tells whether some type is in both terms, in which case one term includes the other. */
  public boolean overlaps(Term other) {
    return includes(other) || other.includes(this);
  }
}
