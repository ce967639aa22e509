package lathe.go.types;

import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** A predeclared function, or a function of package {@code unsafe}. */
public final class Builtin extends Symbol {
  /** The built-in functions. */
  public enum Kind {
    APPEND("append"),
    CAP("cap"),
    CLEAR("clear"),
    CLOSE("close"),
    COMPLEX("complex"),
    COPY("copy"),
    DELETE("delete"),
    IMAG("imag"),
    LEN("len"),
    MAKE("make"),
    MAX("max"),
    MIN("min"),
    NEW("new"),
    PANIC("panic"),
    PRINT("print"),
    PRINTLN("println"),
    REAL("real"),
    RECOVER("recover"),
    UNSAFE_ADD("Add"),
    UNSAFE_ALIGNOF("Alignof"),
    UNSAFE_OFFSETOF("Offsetof"),
    UNSAFE_SIZEOF("Sizeof"),
    UNSAFE_SLICE("Slice"),
    UNSAFE_SLICE_DATA("SliceData"),
    UNSAFE_STRING("String"),
    UNSAFE_STRING_DATA("StringData");

    private final String identifier;

    Kind(String identifier) {
      this.identifier = identifier;
    }

    public boolean isUnsafe() {
      return Symbol.isExported(identifier);
    }

    @Override
    public String toString() {
      return isUnsafe() ? "unsafe." + identifier : identifier;
    }
  }

  private final Kind kind;

  Builtin(Kind kind, @Nullable GoPackage pkg) {
    super(kind.identifier, pkg, Position.NONE);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}
