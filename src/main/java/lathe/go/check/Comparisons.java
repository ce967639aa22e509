package lathe.go.check;

import java.util.List;
import lathe.go.constant.Constant;
import lathe.go.constant.Constants;
import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.MapType;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Types;
import org.jspecify.annotations.Nullable;

/** The comparison operators, and the comparisons that the cases of a switch imply. */
final class Comparisons {
  private record Objection(Operand culprit, String reason) {}

  private final Context c;

  Comparisons(Context c) {
    this.c = c;
  }

  /** Compares two operands that have been matched. */
  Operand compare(Expr.Binary expr, Operand x, Operand y) {
    Objection objection = objection(expr.op(), x, y);
    if (objection != null) {
      return c.fail(objection.culprit(), "invalid operation: %s (%s)", expr, objection.reason());
    }
    if (x.isConstant() && y.isConstant()) {
      boolean holds = Constants.compare(expr.op(), x.constant(), y.constant());
      return Operand.ofConstant(expr, BasicType.UNTYPED_BOOL, Constant.of(holds));
    }
    c.untyped.settle(x.expr(), Types.defaultType(x.type()));
    c.untyped.settle(y.expr(), Types.defaultType(y.type()));
    return Operand.ofValue(expr, BasicType.UNTYPED_BOOL);
  }

  /** Compares the value of a case with the tag of its switch, and returns it with its type. */
  Operand compareCase(Operand value, Operand tag) {
    Operators.Pair pair = c.operators.match(value, tag);
    if (pair == null) {
      return value.asInvalid();
    }
    Objection objection = objection(BinaryOp.EQ, pair.left(), tag);
    return objection == null
        ? c.untyped.toDefault(pair.left())
        : c.fail(
            value,
            "invalid case %s in switch on %s (%s)",
            value.expr(),
            tag.expr(),
            objection.reason());
  }

  private @Nullable Objection objection(BinaryOp op, Operand x, Operand y) {
    if (!c.assignability.isAssignable(x, y.type()) && !c.assignability.isAssignable(y, x.type())) {
      return new Objection(y, c.format("mismatched types %s and %s", x.type(), y.type()));
    }
    if (op != BinaryOp.EQ && op != BinaryOp.NE) {
      for (Operand operand : List.of(x, y)) {
        if (!Types.allBasic(operand.type(), BasicType::isOrdered)) {
          return undefined(op, operand);
        }
      }
    } else if (x.isNil() || y.isNil()) {
      return Types.hasNil(x.isNil() ? y.type() : x.type()) ? null : undefined(op, y);
    } else {
      for (Operand operand : List.of(x, y)) {
        if (!Types.isComparable(operand.type())) {
          return new Objection(operand, whyIncomparable(operand.type()));
        }
      }
    }
    return null;
  }

  private Objection undefined(BinaryOp op, Operand x) {
    Type type = x.type();
    if (type instanceof TypeParam) {
      return new Objection(x, c.format("type parameter %s cannot use operator %s", type, op));
    }
    Object what = type.underlying() instanceof BasicType ? type : Reporter.kindOf(type);
    return new Objection(x, c.format("operator %s not defined on %s", op, what));
  }

  private String whyIncomparable(Type type) {
    return switch (type.underlying()) {
      case SliceType _, MapType _, Signature _ ->
          Reporter.kindOf(type) + " can only be compared to nil";
      case StructType struct ->
          c.format(
              "struct containing %s cannot be compared",
              Types.components(struct).stream()
                  .filter(field -> !Types.isComparable(field))
                  .findFirst()
                  .orElse(struct));
      case TypeParam param ->
          param.typeSet().isEmpty() ? "empty type set" : "incomparable types in type set";
      default -> c.format("%s cannot be compared", type);
    };
  }
}
