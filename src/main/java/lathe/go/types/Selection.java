package lathe.go.types;

/**
 * The meaning of a selector {@code x.f} that is not a qualified identifier.
 *
 * <p>If the receiver mentions type parameters, a method may be one of a constraint: look its name
 * up again in the substituted receiver. The path to a field stays valid.
 *
 * @param kind what the selector gives
 * @param receiver the type of {@code x}, or the type that {@code x} is
 * @param member the field or method, and the way to it
 */
public record Selection(Kind kind, Type receiver, Member member) {
  /** The kinds of selector. */
  public enum Kind {
    FIELD,
    /** A method of a value, whether it is called or not. */
    METHOD_VALUE,
    METHOD_EXPRESSION
  }
}
