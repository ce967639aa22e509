package lathe.go.types;

/** What an expression denotes, and so where it may stand. */
public enum Mode {
  /** Erroneous; never among the facts of a package without errors. */
  INVALID,
  /** A call of a function without results. */
  NO_VALUE,
  /** The name of a built-in function. */
  BUILTIN,
  TYPE,
  CONSTANT,
  /** An addressable value. */
  VARIABLE,
  /** An element of a map: assignable, not addressable, and allowed in a comma-ok form. */
  MAP_INDEX,
  VALUE,
  /** The predeclared {@code nil}, perhaps in parentheses. */
  NIL,
  /** A receive or a type assertion, which is allowed in a comma-ok form. */
  COMMA_OK
}
