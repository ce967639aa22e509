package lathe.go.syntax;

/** The unary operators other than {@code *}, which is {@link Expr.Star}. */
public enum UnaryOp {
  PLUS("+"),
  NEGATE("-"),
  NOT("!"),
  COMPLEMENT("^"),
  ADDRESS("&"),
  RECEIVE("<-"),
  /** The approximation in a constraint; the parser accepts it in any expression. */
  TILDE("~");

  private final String symbol;

  UnaryOp(String symbol) {
    this.symbol = symbol;
  }

  @Override
  public String toString() {
    return symbol;
  }
}
