package lathe.go.types;

/** A channel type. */
public record ChanType(Direction direction, Type element) implements Type {
  /** The operations that a channel type allows. */
  public enum Direction {
    BOTH,
    SEND,
    RECEIVE
  }

  @Override
  public String toString() {
    return TypePrinter.qualified(this);
  }
}
