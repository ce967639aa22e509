package lathe.go.syntax;

/** The kinds of basic literal. */
public enum LiteralKind {
  INT,
  FLOAT,
  IMAGINARY,
  RUNE,
  STRING
}
