package lathe.go.types;

import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** A variable, parameter, result or struct field. */
public final class Var extends Symbol {
  /** Where a variable is declared. */
  public enum Kind {
    PACKAGE,
    LOCAL,
    RECEIVER,
    PARAM,
    RESULT,
    FIELD
  }

  private final Kind kind;
  private boolean embedded;
  private String tag = "";

  /** Makes a variable whose type is set later. */
  public Var(Kind kind, String name, @Nullable GoPackage pkg, Position position) {
    super(name, pkg, position);
    this.kind = kind;
  }

  /** Makes a variable of a known type. */
  public static Var of(
      Kind kind, String name, @Nullable GoPackage pkg, Position position, Type type) {
    Var variable = new Var(kind, name, pkg, position);
    variable.setType(type);
    return variable;
  }

  public static Var unnamed(Kind kind, Type type) {
    return of(kind, "", null, Position.NONE, type);
  }

  /** Makes a struct field; each character of the tag is one byte. */
  public static Var field(
      String name,
      @Nullable GoPackage pkg,
      Position position,
      Type type,
      boolean embedded,
      String tag) {
    Var field = of(Kind.FIELD, name, pkg, position, type);
    field.embedded = embedded;
    field.tag = tag;
    return field;
  }

  public Kind kind() {
    return kind;
  }

  public boolean isEmbedded() {
    return embedded;
  }

  /** Returns a field's tag, one byte to a character; it is empty if there is none. */
  public String tag() {
    return tag;
  }

  Var withType(Type type) {
    Var copy = of(kind, name(), pkg(), position(), type);
    copy.embedded = embedded;
    copy.tag = tag;
    return copy;
  }
}
