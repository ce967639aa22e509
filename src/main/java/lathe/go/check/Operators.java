package lathe.go.check;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Predicate;
import lathe.go.constant.Constant;
import lathe.go.constant.Constants;
import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.syntax.UnaryOp;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.Const;
import lathe.go.types.Mode;
import lathe.go.types.PointerType;
import lathe.go.types.Term;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Types;
import org.jspecify.annotations.Nullable;

/** Unary, arithmetic, logical and shift operators, and the folding of constants. */
final class Operators {
  private final Context c;

  Operators(Context c) {
    this.c = c;
  }

  Operand unary(Expr.Unary expr) {
    Operand x = c.expressions.value(expr.operand());
    if (x.isInvalid()) {
      return x;
    }
    return switch (expr.op()) {
      case ADDRESS ->
          x.mode() == Mode.VARIABLE || expr.operand().unparen() instanceof Expr.CompositeLit
              ? Operand.ofValue(expr, new PointerType(x.type()))
              : c.fail(x, "invalid operation: cannot take address of %s", x);
      case RECEIVE -> {
        Type element = channelElement(x, ChanType.Direction.RECEIVE, expr.operand());
        c.frame.sawCallOrReceive = true;
        yield element == null ? x.asInvalid() : Operand.of(expr, Mode.COMMA_OK, element);
      }
      case TILDE ->
          c.fail(
              expr,
              "cannot use ~ outside of interface or type constraint%s",
              Types.isInteger(x.type()) ? " (use ^ for bitwise complement)" : "");
      case PLUS, NEGATE -> arithmetic(expr, x, BasicType::isNumeric);
      case COMPLEMENT -> arithmetic(expr, x, BasicType::isInteger);
      case NOT -> arithmetic(expr, x, BasicType::isBoolean);
    };
  }

  private Operand arithmetic(Expr.Unary expr, Operand x, Predicate<BasicType> applies) {
    if (!Types.allBasic(x.type(), applies)) {
      return undefined(expr.op(), x);
    } else if (!x.isConstant()) {
      return Operand.ofValue(expr, x.type());
    }
    int unsignedBits = Types.isUnsigned(x.type()) ? 8 * (int) c.sizes.sizeOf(x.type()) : 0;
    Constant value = Constants.unary(expr.op(), x.constant(), unsignedBits);
    return folded(
        expr, x.type(), value, expr.op() == UnaryOp.COMPLEMENT ? "bitwise complement " : "");
  }

  private Operand undefined(Object operator, Operand x) {
    return c.fail(x, "invalid operation: operator %s not defined on %s", operator, x);
  }

  /** Returns the element type of a channel that is used in a direction, or null after an error. */
  @Nullable Type channelElement(Operand x, ChanType.Direction use, Node at) {
    boolean receives = use == ChanType.Direction.RECEIVE;
    Type core = Types.coreType(x.type());
    if (core instanceof ChanType channel
        && (channel.direction() == use || channel.direction() == ChanType.Direction.BOTH)) {
      return channel.element();
    }
    String action = receives ? "receive from" : "send to";
    String problem =
        !(core instanceof ChanType)
            ? "non-channel"
            : receives ? "send-only channel" : "receive-only channel";
    if (core == null) {
      c.error(at, "invalid operation: cannot %s %s: %s", action, x, whyNoCoreType(x.type()));
    } else if (x.type() instanceof TypeParam) {
      c.error(at, "invalid operation: cannot %s %s: %s %s", action, x, problem, core);
    } else {
      c.error(at, "invalid operation: cannot %s %s %s %s", action, problem, x.type(), x);
    }
    return null;
  }

  /** Explains why the terms of a type parameter share no underlying type. */
  String whyNoCoreType(Type type) {
    List<Term> terms = ((TypeParam) type).typeSet().terms();
    for (int i = 1; i < terms.size(); i++) {
      Type a = terms.get(i - 1).type();
      Type b = terms.get(i).type();
      if (a.underlying() instanceof ChanType x && b.underlying() instanceof ChanType y) {
        if (!x.element().equals(y.element())) {
          return c.format("channels %s and %s have different element types", a, b);
        }
      } else if (!a.underlying().equals(b.underlying())) {
        return c.format("%s and %s have different underlying types", a, b);
      }
    }
    return terms.isEmpty() ? "no specific type" : "channels have conflicting directions";
  }

  Operand binary(Expr.Binary expr) {
    Operand x = c.expressions.value(expr.left());
    return apply(expr, x, c.expressions.value(expr.right()), false);
  }

  /**
   * Applies an operator to its checked operands.
   *
   * @param assigns whether the operation is that of an assignment such as {@code +=}
   */
  Operand apply(Expr.Binary expr, Operand left, Operand right, boolean assigns) {
    BinaryOp op = expr.op();
    if (left.isInvalid() || right.isInvalid()) {
      Type a = intendedType(left);
      Type b = intendedType(right);
      boolean clash = isTypedScalar(a) && isTypedScalar(b) && !a.equals(b) && !op.isShift();
      return clash ? mismatch(expr, a, b, assigns) : Operand.invalid(expr);
    } else if (op.isShift()) {
      return shift(expr, left, right);
    }
    Pair pair = match(left, right);
    if (pair == null) {
      return Operand.invalid(expr);
    }
    Operand x = pair.left();
    Operand y = pair.right();
    if (op.isComparison()) {
      return c.comparisons.compare(expr, x, y);
    } else if (!x.type().equals(y.type())) {
      return mismatch(expr, x.type(), y.type(), assigns);
    } else if (!Types.allBasic(x.type(), type -> isDefinedOn(op, type))) {
      return undefined(op, x);
    }
    if ((op == BinaryOp.DIV || op == BinaryOp.REM)
        && y.isConstant()
        && (x.isConstant() || Types.isInteger(x.type()))
        && Constants.isZeroDivisor(y.constant())) {
      return c.fail(y, "invalid operation: division by zero");
    }
    return x.isConstant() && y.isConstant()
        ? folded(expr, x.type(), Constants.binary(op, x.constant(), y.constant()), nameOf(op))
        : Operand.ofValue(expr, x.type());
  }

  /** A constant whose value is erroneous still has the type that it was declared with. */
  private Type intendedType(Operand x) {
    return x.expr() instanceof Expr.Name name && c.info.useOf(name) instanceof Const constant
        ? constant.type()
        : x.type();
  }

  private static boolean isTypedScalar(Type type) {
    return Untyped.isConstantType(type) && !Types.isUntyped(type);
  }

  private Operand mismatch(Expr.Binary expr, Type left, Type right, boolean assigns) {
    return c.fail(
        expr,
        "invalid operation: %s %s%s %s (mismatched types %s and %s)",
        expr.left(),
        expr.op(),
        assigns ? "=" : "",
        expr.right(),
        left,
        right);
  }

  private static boolean isDefinedOn(BinaryOp op, BasicType type) {
    return switch (op) {
      case ADD -> type.isNumeric() || type.isString();
      case SUB, MUL, DIV -> type.isNumeric();
      case AND_AND, OR_OR -> type.isBoolean();
      default -> type.isInteger();
    };
  }

  /** Names the operations that can make a constant too long, each with a space after it. */
  private static String nameOf(BinaryOp op) {
    return switch (op) {
      case ADD -> "addition ";
      case SUB -> "subtraction ";
      case XOR -> "bitwise XOR ";
      case MUL -> "multiplication ";
      case SHL -> "shift ";
      default -> "";
    };
  }

  /** The operands of a binary operation. */
  record Pair(Operand left, Operand right) {}

  /**
   * Converts an untyped operand to the type of the other; returns null after an error. Operands
   * that plainly do not belong together are left for the caller to report as mismatched.
   */
  @Nullable Pair match(Operand x, Operand y) {
    if ((!x.isUntyped() && !y.isUntyped()) || !areAlike(x, y)) {
      return new Pair(x, y);
    }
    Operand left = c.untyped.convert(x, y.type());
    Operand right = left.isInvalid() ? left : c.untyped.convert(y, left.type());
    return right.isInvalid() ? null : new Pair(left, right);
  }

  private static boolean areAlike(Operand x, Operand y) {
    Type a = x.type();
    Type b = y.type();
    if (x.isNil() || y.isNil()) {
      return Types.hasNil(x.isNil() ? b : a);
    } else if (Types.isNumeric(a) || Types.isNumeric(b)) {
      return Types.isNumeric(a) && Types.isNumeric(b);
    }
    return Types.isInterface(a)
        || Types.isInterface(b)
        || (Types.isBoolean(a) == Types.isBoolean(b) && Types.isString(a) == Types.isString(b));
  }

  /** Returns the constant result of an operation, if its type can hold it. */
  Operand folded(Expr expr, Type type, Constant value, String operation) {
    if (value == Constant.UNKNOWN) {
      String tooLong = "constant string is longer than " + Constants.MAX_STRING_BYTES + " bytes";
      c.error(
          expr.position(), Types.isString(type) ? tooLong : "constant result is not representable");
      return Operand.invalid(expr);
    }
    BasicType basic = (BasicType) type.underlying();
    if (basic.isUntyped() && Constants.isOversized(value)) {
      c.error(expr.position(), "constant %soverflow", operation);
      return Operand.invalid(expr);
    }
    Constant held = c.untyped.represent(value, basic);
    return held == null
        ? c.untyped.reject(Operand.ofConstant(expr, type, value), type)
        : Operand.ofConstant(expr, type, held);
  }

  private Operand shift(Expr.Binary expr, Operand x, Operand y) {
    Constant integer = x.isConstant() ? Constants.toInt(x.constant()) : Constant.UNKNOWN;
    if (!Types.isInteger(x.type()) && !(x.isUntyped() && integer instanceof Constant.Int)) {
      return c.fail(x, "invalid operation: shifted operand %s must be integer", x);
    }
    Operand count = shiftCount(y);
    if (count.isInvalid()) {
      return count;
    } else if (!x.isConstant() || !count.isConstant()) {
      // An untyped left operand takes the type that the whole shift is given later.
      return Operand.ofValue(expr, x.type());
    }
    BigInteger bits = ((Constant.Int) count.constant()).value();
    if (bits.compareTo(BigInteger.valueOf(Constants.MAX_SHIFT)) > 0) {
      return c.fail(y, "invalid operation: invalid shift count %s", y);
    }
    Type type = Types.isInteger(x.type()) ? x.type() : BasicType.UNTYPED_INT;
    return folded(
        expr, type, Constants.shift(expr.op(), integer, bits.intValue()), nameOf(expr.op()));
  }

  private Operand shiftCount(Operand y) {
    if (y.isConstant()
        && Constants.toInt(y.constant()) instanceof Constant.Int count
        && count.value().signum() < 0) {
      return c.fail(y, "invalid operation: negative shift count %s", y);
    } else if (y.isUntyped()) {
      return c.untyped.convert(y, BasicType.UINT);
    } else if (!Types.isInteger(y.type())) {
      if (y.isConstant()
          && c.untyped.represent(y.constant(), BasicType.UINT) instanceof Constant.Int whole) {
        // gc accepts any constant with an integral value.
        return c.expressions.record(Operand.ofConstant(y.expr(), BasicType.UINT, whole));
      }
      return c.fail(y, "invalid operation: shift count %s must be integer", y);
    }
    boolean allowed =
        y.isConstant()
            || Types.isUnsigned(y.type())
            || c.require(13, y.expr(), "invalid operation: signed shift count %s", y);
    return allowed ? y : y.asInvalid();
  }
}
