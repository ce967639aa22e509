package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Scalar.I64;

import java.util.ArrayList;
import java.util.List;
import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Func;
import lathe.go.types.MapType;
import lathe.go.types.Mode;
import lathe.go.types.Selection;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import lathe.ir.Value;

/** Dispatches on the kind of expression. */
final class Expressions {
  private Expressions() {}

  /** Evaluates an expression that stands alone. */
  static Operand evaluate(Body b, Expr expr) {
    EvaluationOrder.hoist(b, expr);
    return value(b, expr);
  }

  /** Evaluates an expression whose ordered parts have been hoisted. */
  static Operand value(Body b, Expr expr) {
    return Memory.fetch(b, operand(b, expr));
  }

  /** Like {@link #value}, with the conversion that assigning to a type implies. */
  static Operand valueAs(Body b, Expr expr, Type type) {
    if (isNil(b, expr)) {
      return Memory.zero(b, type);
    }
    if (Types.isInterface(type) && expr.unparen() instanceof Expr.CompositeLit) {
      Operand boxed = Interfaces.boxStatically(b, expr, type);
      if (boxed != null) {
        return boxed;
      }
    }
    // A constant needs no allocation to go into an interface.
    if (Types.isInterface(type)
        && expr instanceof Expr.Name name
        && b.info().useOf(name) instanceof Var variable
        && b.source.captures().onlyValueOf(variable) instanceof Expr constant
        && b.info().constantOf(constant) != null) {
      return valueAs(b, constant, type);
    }
    return Conversions.assign(b, value(b, expr), type);
  }

  /** Evaluates a list of expressions, or one call with several results, for the given types. */
  static List<Operand> valuesAs(Body b, List<Expr> expressions, List<Type> types) {
    List<Operand> values = new ArrayList<>();
    if (expressions.size() == types.size()) {
      for (int i = 0; i < types.size(); i++) {
        values.add(valueAs(b, expressions.get(i), types.get(i)));
      }
    } else {
      for (Operand result : results(b, expressions.getFirst())) {
        values.add(Conversions.assign(b, result, types.get(values.size())));
      }
    }
    return values;
  }

  /** Returns all results of a hoisted call. */
  static List<Operand> results(Body b, Expr call) {
    return requireNonNull(b.evaluated.remove(call.unparen()));
  }

  /** Evaluates an integer as an index or size: widened by its own sign. */
  static Value index(Body b, Expr expr) {
    Operand value = value(b, expr);
    return b.ir.resize(value.scalar(), I64, !Types.isUnsigned(value.type()));
  }

  static boolean isNil(Body b, Expr expr) {
    return b.info().modeOf(expr) == Mode.NIL;
  }

  /** Like {@link #value}, but leaves a variable in its memory, so that its address is known. */
  static Operand operand(Body b, Expr expr) {
    List<Operand> early = b.evaluated.remove(expr);
    if (early != null) {
      return early.getFirst();
    }
    var constant = b.info().constantOf(expr);
    if (constant != null) {
      return ConstantValues.of(b.unit, constant, b.typeOf(expr));
    }
    if (isNil(b, expr)) {
      return Memory.zero(b, b.typeOf(expr));
    }
    return switch (expr) {
      case Expr.Paren paren -> operand(b, paren.operand());
      case Expr.Name name -> name(b, name);
      case Expr.Selector selector -> selector(b, selector);
      case Expr.Index index -> index(b, index);
      case Expr.Star _ -> Places.prepare(b, expr).get();
      case Expr.CompositeLit literal -> Composites.evaluate(b, literal);
      case Expr.FuncLit literal -> Closures.literal(b, literal);
      case Expr.Unary unary -> unary(b, unary);
      case Expr.Binary binary -> binary(b, binary);
      case Expr.TypeAssert assertion -> Assertions.single(b, assertion);
      case Expr.Call conversion -> Conversions.explicit(b, conversion);
      default -> throw new IllegalStateException("not a value: " + expr.getClass().getSimpleName());
    };
  }

  /** Evaluates an expression for {@link EvaluationOrder}. */
  static List<Operand> evaluateOrdered(Body b, Expr expr) {
    if (expr instanceof Expr.Call call && !Conversions.isConversion(b, call)) {
      return Calls.evaluate(b, call);
    }
    if (expr instanceof Expr.Binary) {
      return List.of(Operand.of(b.typeOf(expr), Conditions.logical(b, expr)));
    }
    if (expr instanceof Expr.CompositeLit literal) {
      return List.of(Maps.literal(b, literal, b.typeOf(literal)));
    }
    EvaluationOrder.hoistInside(b, expr);
    return List.of(expr instanceof Expr.Slice slice ? Slices.slice(b, slice) : operand(b, expr));
  }

  /** Evaluates a map index, type assertion or receive whose operands have been hoisted. */
  static List<Operand> commaOk(Body b, Expr expr) {
    return switch (expr.unparen()) {
      case Expr.Index index -> Maps.lookUpChecked(b, index);
      case Expr.TypeAssert assertion -> Assertions.checked(b, assertion);
      case Expr.Unary receive -> Channels.receiveChecked(b, receive);
      default -> throw new IllegalStateException("not a comma-ok form");
    };
  }

  private static Operand name(Body b, Expr.Name name) {
    return switch (b.info().useOf(name)) {
      case Var variable -> b.variables.place(variable);
      case Func _ -> function(b, name);
      case null, default -> throw new IllegalStateException("not a value: " + name.value());
    };
  }

  private static Operand function(Body b, Expr expr) {
    Callee callee = requireNonNull(Callee.ofDeclared(b.unit, b.source, expr));
    return Operand.of(callee.signature(), b.unit.functions.valueOf(callee.code()));
  }

  private static Operand selector(Body b, Expr.Selector selector) {
    Selection selection = b.info().selectionOf(selector);
    if (selection == null) {
      return name(b, selector.name());
    }
    return switch (selection.kind()) {
      case FIELD -> Places.field(b, selector).get();
      case METHOD_VALUE -> Methods.boundValue(b, selector);
      case METHOD_EXPRESSION ->
          Operand.of(b.typeOf(selector), b.unit.functions.valueOf(Methods.expression(b, selector)));
    };
  }

  private static Operand index(Body b, Expr.Index index) {
    if (Callee.declaredName(b.info(), index) != null) {
      return function(b, index);
    }
    if (Methods.kindOf(b, index) != null) {
      return selector(b, Methods.selectorOf(b, index));
    }
    if (b.typeOf(index.operand()).underlying() instanceof MapType) {
      return Maps.lookUp(b, index);
    }
    return Places.element(b, index).get();
  }

  private static Operand unary(Body b, Expr.Unary unary) {
    return switch (unary.op()) {
      case RECEIVE -> Channels.receive(b, unary);
      case ADDRESS ->
          Operand.of(
              b.typeOf(unary),
              unary.operand().unparen() instanceof Expr.CompositeLit literal
                  ? Composites.allocate(b, literal, b.typeOf(literal))
                  : Places.address(b, unary.operand()));
      default -> Arithmetic.unary(b, unary.op(), value(b, unary.operand())).as(b.typeOf(unary));
    };
  }

  private static Operand binary(Body b, Expr.Binary binary) {
    Type type = b.typeOf(binary);
    if (binary.op().isComparison()) {
      return Operand.of(type, Comparisons.evaluate(b, binary));
    }
    if (Types.isString(type)) {
      return Strings.concatenate(b, binary);
    }
    Operand left = value(b, binary.left());
    Operand right = rightOperand(b, binary.op(), binary.right());
    b.at(binary);
    return Arithmetic.binary(b, binary.op(), left, right).as(type);
  }

  /** Evaluates the right side of an arithmetic operator. A constant count may be of any size. */
  static Operand rightOperand(Body b, BinaryOp op, Expr expr) {
    var constant = b.info().constantOf(expr);
    if (op.isShift() && constant != null) {
      return ConstantValues.of(b.unit, constant, BasicType.UINT64);
    }
    return value(b, expr);
  }
}
