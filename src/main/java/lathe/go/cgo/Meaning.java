package lathe.go.cgo;

import lathe.clang.CType;

/** What a name is in C. */
sealed interface Meaning {
  record Type(CType type) implements Meaning {}

  /** A constant, as a literal of Go. */
  record Constant(String literal) implements Meaning {}

  /** An object at a fixed address. */
  record Variable(CType type) implements Meaning {}

  record Function(CType type, boolean isInline) implements Meaning {}

  /** Any other expression, which is evaluated at each use. */
  record Expression(CType type) implements Meaning {}
}
