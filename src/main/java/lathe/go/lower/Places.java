package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Constant.word;

import java.util.function.Supplier;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.Mode;
import lathe.go.types.PointerType;
import lathe.go.types.Selection;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import lathe.ir.Value;

/**
 * Fields, elements and indirections. Each is evaluated in two steps, because an assignment
 * evaluates the operands of all its targets before any of them can panic.
 */
final class Places {
  private Places() {}

  /** Evaluates the operands of an expression; the supplier makes the checks and gives the place. */
  static Supplier<Operand> prepare(Body b, Expr expr) {
    if (b.evaluated.containsKey(expr) || b.info().constantOf(expr) != null) {
      return ready(Expressions.operand(b, expr));
    }
    return switch (expr) {
      case Expr.Paren paren -> prepare(b, paren.operand());
      case Expr.Star star -> indirect(b, Expressions.value(b, star.operand()), star);
      case Expr.Selector selector
          when b.info().selectionOf(selector) != null
              && b.info().useOf(selector.name()) instanceof Var ->
          field(b, selector);
      case Expr.Index index when b.info().modeOf(index) == Mode.VARIABLE -> element(b, index);
      default -> ready(Expressions.operand(b, expr));
    };
  }

  /** Returns the address of an addressable expression. */
  static Value address(Body b, Expr expr) {
    return ((Operand.Stored) prepare(b, expr).get()).address();
  }

  static Supplier<Operand> field(Body b, Expr.Selector selector) {
    Selection selection = requireNonNull(b.info().selectionOf(selector));
    Supplier<Operand> place = prepare(b, selector.operand());
    Type type = b.typeOf(selector.operand());
    for (int index : selection.member().path()) {
      if (type.underlying() instanceof PointerType(Type element)) {
        place = indirect(b, Memory.fetch(b, place.get()), selector.name());
        type = element;
      }
      Supplier<Operand> struct = place;
      place = () -> Memory.field(b, struct.get(), index);
      type = ((StructType) type.underlying()).field(index).type();
    }
    return place;
  }

  /** Indexes an array, a pointer to one, a slice or a string. */
  static Supplier<Operand> element(Body b, Expr.Index expr) {
    Expr indexExpr = expr.indices().getFirst();
    Type indexType = b.typeOf(indexExpr);
    Type container = b.typeOf(expr.operand()).underlying();
    if (Types.withoutPointer(container).underlying() instanceof ArrayType array) {
      Supplier<Operand> place =
          container instanceof PointerType
              ? indirect(b, Expressions.value(b, expr.operand()), expr)
              : prepare(b, expr.operand());
      Value index = Expressions.index(b, indexExpr);
      return () -> {
        Value base = Memory.addressOf(b, place.get());
        b.at(expr);
        return checkedElement(b, base, word(array.length()), array.element(), index, indexType);
      };
    }
    Operand sequence = Expressions.value(b, expr.operand());
    Value index = Expressions.index(b, indexExpr);
    Type element = container instanceof SliceType slice ? slice.element() : BasicType.UINT8;
    return () -> {
      b.at(expr);
      return checkedElement(b, sequence.part(0), sequence.part(1), element, index, indexType);
    };
  }

  private static Operand checkedElement(
      Body b, Value base, Value length, Type element, Value index, Type indexType) {
    Bounds.INDEX.check(b, index, Types.isUnsigned(indexType), length);
    return new Operand.Stored(element, Memory.element(b, base, element, index), false);
  }

  private static Supplier<Operand> indirect(Body b, Operand pointer, Node where) {
    return () -> {
      b.at(where);
      return dereference(b, pointer);
    };
  }

  static Operand dereference(Body b, Operand pointer) {
    Type element = ((PointerType) pointer.type().underlying()).element();
    return new Operand.Stored(element, b.followed(Memory.fetch(b, pointer).scalar()), false);
  }

  private static Supplier<Operand> ready(Operand operand) {
    return () -> operand;
  }
}
