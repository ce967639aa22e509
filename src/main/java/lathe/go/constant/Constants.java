package lathe.go.constant;

import static lathe.go.constant.Constant.UNKNOWN;

import java.math.BigInteger;
import lathe.go.constant.Constant.Bool;
import lathe.go.constant.Constant.Complex;
import lathe.go.constant.Constant.Int;
import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.UnaryOp;

/**
 * Operations on constants.
 *
 * <p>Numeric operands of different kinds are widened to the later of integer, real and complex. An
 * unknown operand, or a floating-point or string result out of range, gives {@link
 * Constant#UNKNOWN}. Operands that the operator does not accept are the caller's bug.
 */
public final class Constants {
  /** The most bits that the magnitude of an untyped integer constant may have. */
  public static final int MAX_INT_BITS = 512;

  /** The largest count by which a constant may be shifted; it spans the range of float64. */
  public static final int MAX_SHIFT = 1023 - 1 + 52;

  /** The most bytes that concatenation may give; a few lines of doubling reach any length. */
  public static final int MAX_STRING_BYTES = 1 << 28;

  private Constants() {}

  /** Says whether the value is an integer of more than {@link #MAX_INT_BITS} bits. */
  public static boolean isOversized(Constant value) {
    return value instanceof Int(BigInteger integer) && integer.abs().bitLength() > MAX_INT_BITS;
  }

  /** Returns the same number as an {@link Int}, or unknown if it is not an integer. */
  public static Constant toInt(Constant value) {
    if (value instanceof Int) {
      return value;
    }
    BigInteger integer = toReal(value) instanceof Real real ? real.toInteger() : null;
    return integer == null ? UNKNOWN : new Int(integer);
  }

  /** Returns the same number as a {@link Real}, or unknown if it is not a real number. */
  public static Constant toReal(Constant value) {
    return switch (value) {
      case Int(BigInteger integer) -> Real.of(integer);
      case Real real -> real;
      case Complex(Real real, Real imaginary) when imaginary.signum() == 0 -> real;
      default -> UNKNOWN;
    };
  }

  /** Returns the same number as a {@link Complex}, or unknown if it is not a number. */
  public static Constant toComplex(Constant value) {
    return value instanceof Complex ? value : complex(value, Real.ZERO);
  }

  /** Returns {@code real + imaginary*i}, or unknown unless both are real numbers. */
  public static Constant complex(Constant real, Constant imaginary) {
    return toReal(real) instanceof Real x && toReal(imaginary) instanceof Real y
        ? new Complex(x, y)
        : UNKNOWN;
  }

  /** Returns the real part of a number as a {@link Real}. */
  public static Constant real(Constant value) {
    return toComplex(value) instanceof Complex complex ? complex.real() : UNKNOWN;
  }

  /** Returns the imaginary part of a number as a {@link Real}. */
  public static Constant imaginary(Constant value) {
    return toComplex(value) instanceof Complex complex ? complex.imaginary() : UNKNOWN;
  }

  /** Rounds to a float of 32 or 64 bits; unknown if the value overflows or is not real. */
  public static Constant roundToFloat(Constant value, int bits) {
    if (!(toReal(value) instanceof Real real)) {
      return UNKNOWN;
    }
    double nearest = bits == Float.SIZE ? real.toFloat() : real.toDouble();
    return Double.isInfinite(nearest) ? UNKNOWN : Real.of(nearest);
  }

  /** Rounds to a complex type of 64 or 128 bits; unknown if either part overflows. */
  public static Constant roundToComplex(Constant value, int bits) {
    return complex(roundToFloat(real(value), bits / 2), roundToFloat(imaginary(value), bits / 2));
  }

  /** Returns -1, 0 or 1; for a complex number only zero is meaningful, and unknown gives 1. */
  public static int sign(Constant value) {
    return switch (value) {
      case Int(BigInteger integer) -> integer.signum();
      case Real real -> real.signum();
      case Complex(Real real, Real imaginary) -> real.signum() | imaginary.signum();
      case Constant.Unknown _ -> 1;
      case Bool _, Str _ -> throw misuse("sign", value);
    };
  }

  /**
   * Applies a unary operator.
   *
   * @param unsignedBits the width of the operand's type if that is unsigned, and otherwise 0
   */
  public static Constant unary(UnaryOp op, Constant operand, int unsignedBits) {
    return switch (operand) {
      case Constant.Unknown _ -> UNKNOWN;
      case Bool(boolean value) when op == UnaryOp.NOT -> new Bool(!value);
      case Int(BigInteger value) when op == UnaryOp.COMPLEMENT ->
          new Int(unsignedBits == 0 ? value.not() : mask(unsignedBits).andNot(value));
      case Int _, Real _, Complex _ when op == UnaryOp.PLUS -> operand;
      case Int _, Real _, Complex _ when op == UnaryOp.NEGATE ->
          binary(BinaryOp.SUB, Constant.of(0), operand);
      default -> throw misuse(op, operand);
    };
  }

  private static BigInteger mask(int bits) {
    return BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
  }

  /**
   * Applies an arithmetic or logical operator other than a shift. Division truncates if both
   * operands are {@link Int}s; the divisor must not satisfy {@link #isZeroDivisor}.
   */
  public static Constant binary(BinaryOp op, Constant left, Constant right) {
    if (left instanceof Constant.Unknown || right instanceof Constant.Unknown) {
      return UNKNOWN;
    }
    if (left instanceof Int(BigInteger x) && right instanceof Int(BigInteger y)) {
      return new Int(integerOperation(op, x, y));
    }
    if (left instanceof Bool(boolean x) && right instanceof Bool(boolean y) && op.isLogical()) {
      return new Bool(op == BinaryOp.AND_AND ? x && y : x || y);
    }
    if (left instanceof Str x && right instanceof Str y && op == BinaryOp.ADD) {
      return x.concat(y);
    }
    if (!(toComplex(left) instanceof Complex x && toComplex(right) instanceof Complex y)) {
      throw misuse(op, left);
    }
    if (left instanceof Complex || right instanceof Complex) {
      Complex result = complexOperation(op, x, y);
      return result.real().overflows() || result.imaginary().overflows() ? UNKNOWN : result;
    }
    Real result = realOperation(op, x.real(), y.real());
    return result.overflows() ? UNKNOWN : result;
  }

  private static BigInteger integerOperation(BinaryOp op, BigInteger x, BigInteger y) {
    return switch (op) {
      case ADD -> x.add(y);
      case SUB -> x.subtract(y);
      case MUL -> x.multiply(y);
      case DIV -> x.divide(y);
      case REM -> x.remainder(y);
      case AND -> x.and(y);
      case OR -> x.or(y);
      case XOR -> x.xor(y);
      case AND_NOT -> x.andNot(y);
      default -> throw misuse(op, new Int(x));
    };
  }

  private static Real realOperation(BinaryOp op, Real x, Real y) {
    return switch (op) {
      case ADD -> x.add(y);
      case SUB -> x.subtract(y);
      case MUL -> x.multiply(y);
      case DIV -> x.divide(y);
      default -> throw misuse(op, x);
    };
  }

  private static Complex complexOperation(BinaryOp op, Complex x, Complex y) {
    return switch (op) {
      case MUL -> product(x, y);
      case DIV -> {
        Complex conjugate = new Complex(y.real(), y.imaginary().negate());
        Complex scaled = product(x, conjugate);
        Real norm = product(y, conjugate).real();
        yield new Complex(scaled.real().divide(norm), scaled.imaginary().divide(norm));
      }
      default ->
          new Complex(
              realOperation(op, x.real(), y.real()),
              realOperation(op, x.imaginary(), y.imaginary()));
    };
  }

  private static Complex product(Complex x, Complex y) {
    return new Complex(
        x.real().multiply(y.real()).subtract(x.imaginary().multiply(y.imaginary())),
        x.real().multiply(y.imaginary()).add(x.imaginary().multiply(y.real())));
  }

  /** Says whether dividing by the value is impossible: it is zero, or its square underflows. */
  public static boolean isZeroDivisor(Constant value) {
    return value instanceof Complex(Real x, Real y)
        ? x.multiply(x).add(y.multiply(y)).signum() == 0
        : sign(value) == 0;
  }

  /** Shifts an {@link Int} by {@code count} bits, which is at most {@link #MAX_SHIFT}. */
  public static Constant shift(BinaryOp op, Constant operand, int count) {
    return switch (operand) {
      case Constant.Unknown _ -> UNKNOWN;
      case Int(BigInteger value) when op.isShift() ->
          new Int(op == BinaryOp.SHL ? value.shiftLeft(count) : value.shiftRight(count));
      default -> throw misuse(op, operand);
    };
  }

  /** Applies a comparison operator; any comparison with an unknown value is false. */
  public static boolean compare(BinaryOp op, Constant left, Constant right) {
    if (left instanceof Constant.Unknown || right instanceof Constant.Unknown) {
      return false;
    }
    int order = order(left, right);
    return switch (op) {
      case EQ -> order == 0;
      case NE -> order != 0;
      case LT -> order < 0;
      case LE -> order <= 0;
      case GT -> order > 0;
      case GE -> order >= 0;
      default -> throw misuse(op, left);
    };
  }

  private static int order(Constant left, Constant right) {
    if (left instanceof Int(BigInteger x) && right instanceof Int(BigInteger y)) {
      return x.compareTo(y);
    }
    if (left instanceof Str x && right instanceof Str y) {
      return x.compareTo(y);
    }
    if (left instanceof Bool(boolean x) && right instanceof Bool(boolean y)) {
      return Boolean.compare(x, y);
    }
    if (toComplex(left) instanceof Complex x && toComplex(right) instanceof Complex y) {
      int order = x.real().compareTo(y.real());
      return order != 0 ? order : x.imaginary().compareTo(y.imaginary());
    }
    throw misuse("comparison with " + right, left);
  }

  private static IllegalArgumentException misuse(Object operation, Constant operand) {
    return new IllegalArgumentException(operation + " is not defined on the constant " + operand);
  }
}
