package lathe.go.syntax;

import java.util.List;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** An expression or a type: the grammar alone cannot always tell which. */
public sealed interface Expr extends Node {

  /** Returns this expression without enclosing parentheses. */
  default Expr unparen() {
    Expr expr = this;
    while (expr instanceof Paren paren) {
      expr = paren.operand();
    }
    return expr;
  }

  /** Stands for text that did not parse; the error has been reported. */
  record Bad(Position position) implements Expr {}

  /** An identifier. */
  record Name(Position position, String value) implements Expr {
    public boolean isBlank() {
      return value.equals("_");
    }
  }

  /** A well-formed literal as it was written, with any quotes; a malformed one is {@link Bad}. */
  record BasicLit(Position position, LiteralKind kind, String text) implements Expr {}

  /** {@code type{elements}}, positioned at the opening brace; an elided type is null. */
  record CompositeLit(Position position, @Nullable Expr type, List<Expr> elements, Position close)
      implements Expr {}

  /** {@code key: value}, only as an element of a composite literal; positioned at the colon. */
  record KeyValue(Position position, Expr key, Expr value) implements Expr {}

  /** {@code func(parameters) results { body }}. */
  record FuncLit(Position position, FuncType type, Stmt.Block body) implements Expr {}

  /** {@code (operand)}. */
  record Paren(Position position, Expr operand) implements Expr {}

  /** {@code operand.name}, positioned at the dot. */
  record Selector(Position position, Expr operand, Name name) implements Expr {}

  /** {@code operand[indices]}: an index or an instantiation. There is at least one index. */
  record Index(Position position, Expr operand, List<Expr> indices) implements Expr {}

  /** {@code operand[low:high]} or {@code operand[low:high:max]}. */
  record Slice(
      Position position, Expr operand, @Nullable Expr low, @Nullable Expr high, @Nullable Expr max)
      implements Expr {}

  /** {@code operand.(T)}, positioned at the dot. */
  record TypeAssert(Position position, Expr operand, Expr type) implements Expr {

    /**
     * Says whether this is literally {@code .(type)}. Where that is legal the parser makes a {@link
     * Stmt.TypeSwitch} instead, so the checker rejects any that it meets.
     */
    public boolean isSwitchGuard() {
      return type instanceof Name name && name.value().equals(Token.TYPE.spelling());
    }
  }

  /** A call or conversion; {@code hasDots} says that {@code ...} follows the last argument. */
  record Call(
      Position position, Expr function, List<Expr> arguments, boolean hasDots, Position close)
      implements Expr {}

  /** {@code *operand}: an indirection or a pointer type. */
  record Star(Position position, Expr operand) implements Expr {}

  /** {@code op operand}. */
  record Unary(Position position, UnaryOp op, Expr operand) implements Expr {}

  /** {@code left op right}, positioned at the operator. */
  record Binary(Position position, BinaryOp op, Expr left, Expr right) implements Expr {}

  /** {@code [length]element}; the length is null for {@code [...]element}. */
  record ArrayType(Position position, @Nullable Expr length, Expr element) implements Expr {}

  /** {@code []element}. */
  record SliceType(Position position, Expr element) implements Expr {}

  /** {@code ...element}, only as the type of the final parameter of a function. */
  record DotsType(Position position, Expr element) implements Expr {}

  /** {@code struct { fields }}. */
  record StructType(Position position, List<Field> fields) implements Expr {}

  /**
   * {@code interface { elements }}. A method has one name and a {@link FuncType}; an embedded type
   * or union has no name.
   */
  record InterfaceType(Position position, List<Field> elements) implements Expr {}

  /** {@code func(parameters) results}. */
  record FuncType(Position position, List<Field> parameters, List<Field> results) implements Expr {}

  /** {@code map[key]value}. */
  record MapType(Position position, Expr key, Expr value) implements Expr {}

  /** {@code chan element}, {@code chan<- element} or {@code <-chan element}. */
  record ChanType(Position position, ChanDir direction, Expr element) implements Expr {}
}
