package lathe.go.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Parses expressions. */
final class ExprParser {
  /** What stands between brackets, and whether a comma shows that it is not a single value. */
  record Indices(List<Expr> items, boolean hasComma) {}

  private final Parser parser;
  private final Tokens tokens;

  /** Set in the header of a control statement, where a brace after a name opens the body. */
  private boolean braceOpensBlock;

  ExprParser(Parser parser) {
    this.parser = parser;
    this.tokens = parser.tokens;
  }

  /** Parses the header of an if, for or switch statement. */
  <T> T inHeader(Supplier<T> part) {
    return withBraceOpeningBlock(true, part);
  }

  /** Parses something between brackets of any kind. */
  <T> T enclosed(Supplier<T> part) {
    return withBraceOpeningBlock(false, part);
  }

  private <T> T withBraceOpeningBlock(boolean value, Supplier<T> part) {
    boolean outer = braceOpensBlock;
    braceOpensBlock = value;
    T result = part.get();
    braceOpensBlock = outer;
    return result;
  }

  /** ExpressionList = Expression { "," Expression }. */
  List<Expr> expressionList() {
    List<Expr> list = new ArrayList<>();
    do {
      list.add(expression());
    } while (tokens.accept(Token.COMMA));
    return List.copyOf(list);
  }

  /** Expression = UnaryExpr | Expression binary_op Expression. */
  Expr expression() {
    return operandAbove(0);
  }

  /** Parses the rest of an expression that begins with {@code name}. */
  Expr expressionAfter(Expr.Name name) {
    return enclosed(() -> operations(suffixes(name), 0));
  }

  private Expr operandAbove(int precedence) {
    int outer = parser.nesting.enter();
    Expr expr = operations(unary(), precedence);
    parser.nesting.leave(outer);
    return expr;
  }

  private Expr operations(Expr first, int precedence) {
    Expr left = first;
    while (tokens.at(Token.OPERATOR) && tokens.operator().precedence() > precedence) {
      BinaryOp op = tokens.operator();
      parser.nesting.addLink();
      left = new Expr.Binary(tokens.take(), op, left, operandAbove(op.precedence()));
    }
    return left;
  }

  /** Says whether the current token can begin an expression statement. */
  boolean atStatementStart() {
    return switch (tokens.current()) {
      case NAME, LITERAL, FUNC, LEFT_PAREN, LEFT_BRACKET, STRUCT, MAP, CHAN, INTERFACE -> true;
      case TILDE -> false;
      default -> tokens.at(BinaryOp.MUL) || unaryOperator() != null;
    };
  }

  /** UnaryExpr = PrimaryExpr | unary_op UnaryExpr. */
  private Expr unary() {
    UnaryOp op = unaryOperator();
    if (op == null && !tokens.at(BinaryOp.MUL)) {
      return primary();
    }
    Position position = tokens.take();
    Expr operand = operandAbove(Integer.MAX_VALUE);
    if (op == null) {
      return new Expr.Star(position, operand);
    }
    if (op == UnaryOp.RECEIVE && operand instanceof Expr.ChanType) {
      return receiveOnly(position, operand);
    }
    return new Expr.Unary(position, op, operand);
  }

  private @Nullable UnaryOp unaryOperator() {
    return switch (tokens.current()) {
      case NOT -> UnaryOp.NOT;
      case TILDE -> UnaryOp.TILDE;
      case ARROW -> UnaryOp.RECEIVE;
      case OPERATOR ->
          switch (tokens.operator()) {
            case ADD -> UnaryOp.PLUS;
            case SUB -> UnaryOp.NEGATE;
            case XOR -> UnaryOp.COMPLEMENT;
            case AND -> UnaryOp.ADDRESS;
            default -> null;
          };
      default -> null;
    };
  }

  /**
   * Makes an arrow that was read as a receive part of the channel type after it. In {@code <-chan<-
   * chan T} that frees the second arrow, which then belongs to the element type.
   */
  private Expr receiveOnly(Position arrow, Expr type) {
    if (!(type instanceof Expr.ChanType channel) || channel.direction() == ChanDir.RECEIVE) {
      String found = type instanceof Expr.ChanType ? "<-" : Printer.expr(type);
      tokens.syntaxError("unexpected " + found + ", expected chan");
      return type;
    }
    Expr element = channel.element();
    if (channel.direction() == ChanDir.SEND) {
      element = receiveOnly(element.position(), element);
    }
    return new Expr.ChanType(arrow, ChanDir.RECEIVE, element);
  }

  /** PrimaryExpr = Operand { Selector | Index | Slice | TypeAssertion | Arguments | Literal }. */
  Expr primary() {
    return suffixes(operand());
  }

  private Expr operand() {
    return switch (tokens.current()) {
      case NAME -> tokens.name();
      case LITERAL -> tokens.literal();
      case LEFT_PAREN -> {
        Expr paren = new Expr.Paren(tokens.take(), enclosed(this::expression));
        tokens.expect(Token.RIGHT_PAREN);
        yield paren;
      }
      case FUNC -> {
        Expr.FuncType type = parser.signatures().functionType();
        yield tokens.at(Token.LEFT_BRACE)
            ? new Expr.FuncLit(type.position(), type, parser.statements().functionBody())
            : type;
      }
      case LEFT_BRACKET, CHAN, MAP, STRUCT, INTERFACE -> parser.types().type();
      default -> {
        Expr bad = tokens.bad();
        tokens.expected("expression");
        tokens.skipTo(Token.RIGHT_PAREN, Token.RIGHT_BRACKET, Token.RIGHT_BRACE);
        yield bad;
      }
    };
  }

  private Expr suffixes(Expr operand) {
    Expr expr = operand;
    while (true) {
      Expr extended =
          switch (tokens.current()) {
            case DOT -> selectorOrAssertion(expr);
            case LEFT_BRACKET -> indexOrSlice(expr);
            case LEFT_PAREN -> call(expr);
            case LEFT_BRACE -> beginsLiteral(expr) ? compositeLiteral(expr) : null;
            default -> null;
          };
      if (extended == null) {
        return expr;
      }
      parser.nesting.addLink();
      expr = extended;
    }
  }

  private Expr selectorOrAssertion(Expr operand) {
    Position dot = tokens.take();
    if (tokens.at(Token.NAME)) {
      return new Expr.Selector(dot, operand, tokens.name());
    }
    if (!tokens.accept(Token.LEFT_PAREN)) {
      tokens.expected("name or (");
      tokens.skipTo(Token.SEMICOLON, Token.RIGHT_PAREN);
      return operand;
    }
    Expr type =
        tokens.at(Token.TYPE)
            ? new Expr.Name(tokens.take(), Token.TYPE.spelling())
            : parser.types().type();
    tokens.expect(Token.RIGHT_PAREN);
    return new Expr.TypeAssert(dot, operand, type);
  }

  private Expr indexOrSlice(Expr operand) {
    Position open = tokens.take();
    if (tokens.at(Token.RIGHT_BRACKET)) {
      tokens.expected("operand");
      return new Expr.Index(open, operand, List.of(new Expr.Bad(tokens.take())));
    }
    if (tokens.at(Token.COLON)) {
      return enclosed(() -> slice(open, operand, null));
    }
    Indices indices = indices();
    if (indices.hasComma() || tokens.at(Token.RIGHT_BRACKET)) {
      tokens.expect(Token.RIGHT_BRACKET);
      return new Expr.Index(open, operand, indices.items());
    }
    return enclosed(() -> slice(open, operand, indices.items().getFirst()));
  }

  /** Parses an expression or type, and any further types after commas. */
  Indices indices() {
    Expr first = enclosed(this::expression);
    boolean hasComma = tokens.at(Token.COMMA);
    return new Indices(parser.types().typeListAfter(first), hasComma);
  }

  private Expr slice(Position open, Expr operand, @Nullable Expr low) {
    if (!tokens.accept(Token.COLON)) {
      tokens.expected("comma, : or ]");
      tokens.skipTo(Token.COMMA, Token.COLON, Token.RIGHT_BRACKET);
    }
    Expr high = tokens.at(Token.COLON) || tokens.at(Token.RIGHT_BRACKET) ? null : expression();
    Expr max = null;
    if (tokens.at(Token.COLON)) {
      high = high == null ? missingIndex("middle") : high;
      tokens.take();
      max = tokens.at(Token.RIGHT_BRACKET) ? missingIndex("final") : expression();
    }
    tokens.expect(Token.RIGHT_BRACKET);
    return new Expr.Slice(open, operand, low, high, max);
  }

  private Expr missingIndex(String which) {
    tokens.error(tokens.position(), which + " index required in 3-index slice");
    return tokens.bad();
  }

  /** Arguments = "(" [ ExpressionList [ "..." ] [ "," ] ] ")". */
  private Expr call(Expr function) {
    Position open = tokens.take();
    List<Expr> arguments = new ArrayList<>();
    boolean[] hasDots = {false};
    Position close =
        tokens.list(
            "argument list",
            Token.COMMA,
            Token.RIGHT_PAREN,
            () -> {
              if (hasDots[0]) {
                tokens.expected(")");
              }
              arguments.add(enclosed(this::expression));
              hasDots[0] = tokens.accept(Token.DOTS);
            });
    return new Expr.Call(open, function, List.copyOf(arguments), hasDots[0], close);
  }

  /** Says whether a brace after {@code expr} opens a composite literal. */
  private boolean beginsLiteral(Expr expr) {
    return switch (expr.unparen()) {
      case Expr.ArrayType _, Expr.SliceType _, Expr.StructType _, Expr.MapType _ -> true;
      case Expr.Name _, Expr.Selector _ -> !braceOpensBlock;
      case Expr.Index index -> !braceOpensBlock && mayBeType(index);
      default -> false;
    };
  }

  private static boolean mayBeType(Expr expr) {
    return switch (expr.unparen()) {
      case Expr.BasicLit _, Expr.CompositeLit _, Expr.FuncLit _, Expr.Slice _ -> false;
      case Expr.TypeAssert _, Expr.Call _, Expr.Unary _, Expr.Binary _ -> false;
      case Expr.Index index -> mayBeType(index.operand()) && mayBeType(index.indices().getFirst());
      default -> true;
    };
  }

  /** LiteralValue = "{" [ KeyedElement { "," KeyedElement } [ "," ] ] "}". */
  private Expr compositeLiteral(@Nullable Expr type) {
    if (type instanceof Expr.Paren) {
      tokens.syntaxError("cannot parenthesize type in composite literal");
    }
    int outer = parser.nesting.enter();
    Position open = tokens.take();
    List<Expr> elements = new ArrayList<>();
    Position close =
        tokens.list(
            "composite literal",
            Token.COMMA,
            Token.RIGHT_BRACE,
            () -> elements.add(keyedElement()));
    parser.nesting.leave(outer);
    return new Expr.CompositeLit(open, type, List.copyOf(elements), close);
  }

  private Expr keyedElement() {
    Expr first = element();
    return tokens.at(Token.COLON) ? new Expr.KeyValue(tokens.take(), first, element()) : first;
  }

  private Expr element() {
    return tokens.at(Token.LEFT_BRACE) ? compositeLiteral(null) : enclosed(this::expression);
  }
}
