package lathe.go.check;

import lathe.go.constant.Constant;
import lathe.go.constant.Constants;
import lathe.go.constant.Str;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.InterfaceType;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Typed;
import lathe.go.types.Types;
import org.jspecify.annotations.Nullable;

/**
 * Gives untyped values their types (specification: "Constants", "Representability").
 *
 * <p>An untyped expression is first recorded as such. When its context supplies a type, that type
 * is pushed down once to the operands that share it. The kind of a constant's value always matches
 * its type, so that the division of two floating-point constants never truncates.
 */
final class Untyped {
  private final Context c;

  Untyped(Context c) {
    this.c = c;
  }

  static boolean isConstantType(Type type) {
    return type.underlying() instanceof BasicType basic && basic.holdsConstants();
  }

  /** Returns the kind that two untyped operands take together, or null if they do not mix. */
  static @Nullable BasicType wider(Type first, Type second) {
    BasicType a = (BasicType) first;
    BasicType b = (BasicType) second;
    if (a.isNumeric() && b.isNumeric()) {
      return a.compareTo(b) >= 0 ? a : b;
    }
    return a == b ? a : null;
  }

  /** Returns a value as a type holds it, rounded if need be, or null if the type cannot. */
  @Nullable Constant represent(Constant value, BasicType type) {
    int bits = 8 * (int) c.sizes.sizeOf(type);
    boolean exact = type.isUntyped();
    Constant result = Constant.UNKNOWN;
    if (type.isInteger()) {
      if (Constants.toInt(value) instanceof Constant.Int integer
          && (exact || integer.fits(bits, !type.isUnsigned()))) {
        result = integer;
      }
    } else if (type.isFloat()) {
      result = exact ? Constants.toReal(value) : Constants.roundToFloat(value, bits);
    } else if (type.isComplex()) {
      result = exact ? Constants.toComplex(value) : Constants.roundToComplex(value, bits);
    } else if (type.isString()
        ? value instanceof Str
        : type.isBoolean() && value instanceof Constant.Bool) {
      result = value;
    }
    return result == Constant.UNKNOWN ? null : result;
  }

  /** Returns an untyped operand as the target would have it, or null; nothing is recorded. */
  @Nullable Operand attempt(Operand x, Type target) {
    BasicType kind = (BasicType) x.type();
    Type type = Types.isUntyped(target) ? wider(kind, target) : target;
    if (type == null) {
      return null;
    } else if (x.isNil()) {
      return type == kind || Types.hasNil(type) ? x.withType(type) : null;
    }
    return switch (type.underlying()) {
      case BasicType basic when x.isConstant() -> {
        Constant value = represent(x.constant(), basic);
        yield value == null ? null : Operand.ofConstant(x.expr(), type, value);
      }
      case BasicType basic ->
          (kind.isBoolean() ? basic.isBoolean() : basic.isNumeric()) ? x.withType(type) : null;
      case TypeParam param ->
          Types.all(param, term -> attempt(x, term) != null) ? x.withType(type) : null;
      case InterfaceType literal -> literal.isEmpty() ? x.withType(kind.defaultType()) : null;
      default -> null;
    };
  }

  /** Converts an operand implicitly if it is untyped, and reports it if that is impossible. */
  Operand convert(Operand x, Type target) {
    if (!x.isUntyped() || target == BasicType.INVALID) {
      return x;
    }
    Operand converted = attempt(x, target);
    return converted == null ? reject(x, target) : commit(converted);
  }

  /** Gives an operand its default type if it is untyped. */
  Operand toDefault(Operand x) {
    return convert(x, Types.defaultType(x.type()));
  }

  /** Reports that a type cannot hold an operand. */
  Operand reject(Operand x, Type target) {
    String template =
        switch (lossOf(x, target)) {
          case NONE -> "cannot convert %s to type %s";
          case TRUNCATED -> "%s truncated to %s";
          case OVERFLOWS -> "%s overflows %s";
        };
    return c.fail(x, template, x, target.underlying());
  }

  /** Why a numeric type cannot hold a numeric constant. */
  enum Loss {
    NONE,
    TRUNCATED,
    OVERFLOWS
  }

  static Loss lossOf(Operand x, Type target) {
    if (!x.isConstant()
        || !Types.isNumeric(x.type())
        || !(target.underlying() instanceof BasicType basic && basic.isNumeric())) {
      return Loss.NONE;
    }
    return basic.isInteger() && !Types.isInteger(x.type()) ? Loss.TRUNCATED : Loss.OVERFLOWS;
  }

  /** Records the outcome of a successful {@link #attempt}. */
  Operand commit(Operand converted) {
    if (!converted.isUntyped()) {
      settle(converted.expr(), converted.type());
    }
    return converted;
  }

  /** Makes a type the final one of an expression, if it is still untyped, and of its operands. */
  void settle(Expr expr, Type type) {
    Typed old = c.info.find(expr);
    if (old == null || !Types.isUntyped(old.type())) {
      return;
    }
    Constant value = old.value();
    if (value != null) {
      Operand x = Operand.ofConstant(expr, old.type(), value);
      Operand converted = attempt(x, type);
      if (converted == null) {
        reject(x, type);
        return;
      }
      value = converted.value();
    }
    c.info.record(expr, new Typed(old.mode(), type, value));
    if (expr instanceof Expr.Paren paren) {
      settle(paren.operand(), type);
    } else if (value == null && expr instanceof Expr.Unary unary) {
      settle(unary.operand(), type);
    } else if (value == null && expr instanceof Expr.Binary binary) {
      settleOperands(binary, type);
    }
  }

  private void settleOperands(Expr.Binary binary, Type type) {
    Expr left = binary.left();
    if (!binary.op().isShift()) {
      if (!binary.op().isComparison()) {
        settle(left, type);
        settle(binary.right(), type);
      }
    } else if (Types.isInteger(type) || c.info.constantOf(left) == null) {
      settle(left, type);
    } else {
      c.error(left, "invalid operation: shifted operand %s (type %s) must be integer", left, type);
    }
  }
}
