package lathe.go.types;

import lathe.source.Position;

/** The predeclared {@code nil}. */
public final class Nil extends Symbol {
  Nil() {
    super("nil", null, Position.NONE);
    setType(BasicType.UNTYPED_NIL);
  }
}
