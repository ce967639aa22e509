package lathe.go.syntax;

/** The binary operators. */
public enum BinaryOp {
  OR_OR("||", 1),
  AND_AND("&&", 2),
  EQ("==", 3),
  NE("!=", 3),
  LT("<", 3),
  LE("<=", 3),
  GT(">", 3),
  GE(">=", 3),
  ADD("+", 4),
  SUB("-", 4),
  /** Bitwise or, and the union of terms in a constraint. */
  OR("|", 4),
  XOR("^", 4),
  MUL("*", 5),
  DIV("/", 5),
  REM("%", 5),
  AND("&", 5),
  AND_NOT("&^", 5),
  SHL("<<", 5),
  SHR(">>", 5);

  private final String symbol;
  private final int precedence;

  BinaryOp(String symbol, int precedence) {
    this.symbol = symbol;
    this.precedence = precedence;
  }

  /** Returns the precedence from the specification: 1 binds loosest, 5 tightest. */
  public int precedence() {
    return precedence;
  }

  public boolean isComparison() {
    return precedence == EQ.precedence;
  }

  public boolean isShift() {
    return this == SHL || this == SHR;
  }

  public boolean isLogical() {
    return this == OR_OR || this == AND_AND;
  }

  @Override
  public String toString() {
    return symbol;
  }
}
