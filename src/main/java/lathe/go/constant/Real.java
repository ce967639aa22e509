package lathe.go.constant;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A floating-point constant: {@code numerator / denominator * 2^exponent}, with the fraction in
 * lowest terms and both its parts odd.
 *
 * <p>Arithmetic is exact while the value is a ratio of integers of under 4096 bits. Beyond that it
 * is rounded to 512 significant bits, and so is everything computed from it. These are gc's limits.
 */
public final class Real implements Constant, Comparable<Real> {
  public static final Real ZERO = new Real(BigInteger.ZERO, BigInteger.ONE, 0, false);

  private static final Real ONE = new Real(BigInteger.ONE, BigInteger.ONE, 0, false);
  private static final int EXACT_BITS = 4096;
  private static final int ROUNDED_BITS = 512;

  /** How many low bits of a rounded value may be noise when asking if it is an integer. */
  private static final int NOISE_BITS = 4;

  private static final MathContext SHOWN_DIGITS = new MathContext(6, RoundingMode.HALF_EVEN);

  private final BigInteger numerator;
  private final BigInteger denominator;
  private final long exponent;
  private final boolean rounded;

  private Real(BigInteger numerator, BigInteger denominator, long exponent, boolean rounded) {
    this.numerator = numerator;
    this.denominator = denominator;
    this.exponent = exponent;
    this.rounded = rounded;
  }

  public static Real of(BigInteger integer) {
    return of(integer, BigInteger.ONE, 0, false);
  }

  /** Returns the exact value of a finite double; negative zero becomes zero. */
  public static Real of(double value) {
    int exponent = Math.max(Math.getExponent(value), Double.MIN_EXPONENT) - (Double.PRECISION - 1);
    return of(
        BigInteger.valueOf((long) Math.scalb(value, -exponent)), BigInteger.ONE, exponent, false);
  }

  /** Returns {@code numerator / denominator * 2^exponent}, which is inexact if {@code rounded}. */
  public static Real of(
      BigInteger numerator, BigInteger denominator, long exponent, boolean rounded) {
    if (numerator.signum() == 0) {
      return ZERO;
    }
    Real exact = normalized(numerator, denominator, exponent, false);
    boolean small =
        exact.numerator.bitLength() + Math.max(exact.exponent, 0) < EXACT_BITS
            && exact.denominator.bitLength() + Math.max(-exact.exponent, 0) < EXACT_BITS;
    if (small && !rounded) {
      return exact;
    }
    // As in gc, a value too small for a 32-bit binary exponent underflows silently.
    return exact.magnitude() < Integer.MIN_VALUE
        ? ZERO
        : exact.roundedAt(exact.magnitude() - ROUNDED_BITS, true);
  }

  private static Real normalized(
      BigInteger numerator, BigInteger denominator, long exponent, boolean rounded) {
    if (numerator.signum() == 0) {
      return ZERO;
    }
    int numeratorTwos = numerator.getLowestSetBit();
    int denominatorTwos = denominator.getLowestSetBit();
    BigInteger top = numerator.shiftRight(numeratorTwos);
    BigInteger bottom = denominator.shiftRight(denominatorTwos);
    if (!bottom.equals(BigInteger.ONE)) {
      BigInteger common = bottom.signum() < 0 ? top.gcd(bottom).negate() : top.gcd(bottom);
      top = top.divide(common);
      bottom = bottom.divide(common);
    }
    return new Real(top, bottom, exponent + numeratorTwos - denominatorTwos, rounded);
  }

  /** Returns {@code 10^power}. */
  static Real powerOfTen(long power) {
    Real result = ONE;
    Real square = of(BigInteger.TEN);
    for (long rest = Math.abs(power); rest > 0; rest >>= 1) {
      if ((rest & 1) != 0) {
        result = result.multiply(square);
      }
      if (rest > 1) {
        square = square.multiply(square);
      }
    }
    return power < 0 ? ONE.divide(result) : result;
  }

  public BigInteger numerator() {
    return numerator;
  }

  public BigInteger denominator() {
    return denominator;
  }

  public long exponent() {
    return exponent;
  }

  public boolean isRounded() {
    return rounded;
  }

  public int signum() {
    return numerator.signum();
  }

  /** Says whether the value is beyond the range of constants. */
  boolean overflows() {
    return exponent + numerator.bitLength() > Integer.MAX_VALUE;
  }

  /** Returns the {@code m} for which a nonzero value has {@code 2^(m-1) <= |value| < 2^m}. */
  private long magnitude() {
    BigInteger top = numerator.abs();
    int difference = top.bitLength() - denominator.bitLength();
    boolean reaches =
        difference >= 0
            ? top.compareTo(denominator.shiftLeft(difference)) >= 0
            : top.shiftLeft(-difference).compareTo(denominator) >= 0;
    return exponent + difference + (reaches ? 1 : 0);
  }

  /** Returns the nearest multiple of {@code 2^unit}, the even one in a tie. */
  private Real roundedAt(long unit, boolean markRounded) {
    int shift = Math.toIntExact(exponent - unit);
    BigInteger top = numerator.abs().shiftLeft(Math.max(shift, 0));
    BigInteger bottom = denominator.shiftLeft(Math.max(-shift, 0));
    BigInteger[] division = top.divideAndRemainder(bottom);
    int half = division[1].shiftLeft(1).compareTo(bottom);
    boolean up = half > 0 || (half == 0 && division[0].testBit(0));
    BigInteger units = up ? division[0].add(BigInteger.ONE) : division[0];
    return normalized(signum() < 0 ? units.negate() : units, BigInteger.ONE, unit, markRounded);
  }

  Real negate() {
    return new Real(numerator.negate(), denominator, exponent, rounded);
  }

  Real add(Real other) {
    if (signum() == 0 || other.signum() == 0) {
      return signum() == 0 ? other : this;
    }
    long gap = exponent - other.exponent;
    if (Math.abs(gap) > 4 * EXACT_BITS) {
      Real larger = gap > 0 ? this : other;
      return of(larger.numerator, larger.denominator, larger.exponent, true);
    }
    BigInteger left = numerator.multiply(other.denominator).shiftLeft((int) Math.max(gap, 0));
    BigInteger right = other.numerator.multiply(denominator).shiftLeft((int) Math.max(-gap, 0));
    return of(
        left.add(right),
        denominator.multiply(other.denominator),
        Math.min(exponent, other.exponent),
        rounded || other.rounded);
  }

  Real subtract(Real other) {
    return add(other.negate());
  }

  Real multiply(Real other) {
    return of(
        numerator.multiply(other.numerator),
        denominator.multiply(other.denominator),
        exponent + other.exponent,
        rounded || other.rounded);
  }

  Real divide(Real other) {
    if (other.signum() == 0) {
      throw new ArithmeticException("constant division by zero");
    }
    return of(
        numerator.multiply(other.denominator),
        denominator.multiply(other.numerator),
        exponent - other.exponent,
        rounded || other.rounded);
  }

  /** Returns the value as an integer, or null if it has a fraction or is too large to expand. */
  @Nullable BigInteger toInteger() {
    Real value = this;
    if (rounded && exponent < 0) {
      value = roundedAt(magnitude() - (ROUNDED_BITS - NOISE_BITS), true);
    }
    if (!value.denominator.equals(BigInteger.ONE)
        || value.exponent < 0
        || value.exponent + value.numerator.bitLength() >= EXACT_BITS) {
      return null;
    }
    return value.numerator.shiftLeft((int) value.exponent);
  }

  /** Returns the nearest float64: infinite on overflow, and never negative zero. */
  public double toDouble() {
    return nearest(Double.PRECISION, Double.MIN_EXPONENT, Double.MAX_EXPONENT);
  }

  /** Returns the nearest float32: infinite on overflow, and never negative zero. */
  public float toFloat() {
    return (float) nearest(Float.PRECISION, Float.MIN_EXPONENT, Float.MAX_EXPONENT);
  }

  private double nearest(int precision, int minExponent, int maxExponent) {
    long leastUnit = minExponent - (precision - 1L);
    if (signum() == 0 || magnitude() < leastUnit) {
      return 0;
    }
    Real nearest = roundedAt(Math.max(magnitude() - precision, leastUnit), false);
    if (nearest.signum() != 0 && nearest.magnitude() > maxExponent + 1) {
      return signum() * Double.POSITIVE_INFINITY;
    }
    return Math.scalb(nearest.numerator.doubleValue(), (int) nearest.exponent);
  }

  @Override
  public int compareTo(Real other) {
    return subtract(other).signum();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Real that
        && exponent == that.exponent
        && numerator.equals(that.numerator)
        && denominator.equals(that.denominator);
  }

  @Override
  public int hashCode() {
    return Objects.hash(numerator, denominator, exponent);
  }

  /** Returns six significant digits, or more if a fraction would otherwise look like an integer. */
  @Override
  public String toString() {
    if (signum() == 0) {
      return "0";
    }
    double value = toDouble();
    if (value == 0 || Double.isInfinite(value)) {
      long power = (long) Math.floor((magnitude() - 1) * Math.log10(2));
      BigDecimal scaled = new BigDecimal(divide(powerOfTen(power)).toDouble());
      return format(scaled.round(SHOWN_DIGITS), power);
    }
    String text = format(new BigDecimal(value).round(SHOWN_DIGITS), 0);
    boolean hidesFraction = text.indexOf('.') < 0 && toInteger() == null;
    return hidesFraction ? format(BigDecimal.valueOf(value), 0) : text;
  }

  /** Formats {@code digits * 10^power} as Go's {@code %g} does. */
  private static String format(BigDecimal digits, long power) {
    BigDecimal stripped = digits.stripTrailingZeros();
    int leading = stripped.precision() - stripped.scale() - 1;
    long decimalExponent = leading + power;
    int plainLimit = Math.max(stripped.precision(), SHOWN_DIGITS.getPrecision());
    if (decimalExponent >= -4 && decimalExponent < plainLimit) {
      return stripped.toPlainString();
    }
    return String.format(
        Locale.ROOT, "%se%+03d", stripped.movePointLeft(leading).toPlainString(), decimalExponent);
  }
}
