package lathe.go.constant;

import java.math.BigInteger;
import java.util.Locale;
import lathe.go.syntax.Escapes;
import lathe.go.syntax.Expr;
import lathe.go.syntax.LiteralKind;

/** Gives the values of literals that the scanner has accepted. */
public final class Literals {
  /** The longest numeric literal that has a value; conversion takes quadratic time. */
  public static final int MAX_NUMBER_LENGTH = 10_000;

  private Literals() {}

  /** Returns the literal's value: unknown if it is a number that is too long or too large. */
  public static Constant value(Expr.BasicLit literal) {
    return value(literal.kind(), literal.text());
  }

  /** Returns the value of the literal that is written as {@code text}. */
  public static Constant value(LiteralKind kind, String text) {
    return switch (kind) {
      case STRING -> Str.of(Escapes.stringValue(text));
      case RUNE -> Constant.of(Escapes.runeValue(text));
      case INT, FLOAT, IMAGINARY ->
          text.length() > MAX_NUMBER_LENGTH
              ? Constant.UNKNOWN
              : number(kind, text.replace("_", "").toLowerCase(Locale.ROOT));
    };
  }

  private static Constant number(LiteralKind kind, String text) {
    if (kind == LiteralKind.IMAGINARY) {
      return Constants.complex(Real.ZERO, real(text.substring(0, text.length() - 1)));
    }
    if (kind == LiteralKind.FLOAT) {
      return real(text);
    }
    int radix = prefixRadix(text);
    if (radix != 10) {
      return Constant.of(new BigInteger(text.substring(2), radix));
    }
    return Constant.of(new BigInteger(text, text.charAt(0) == '0' ? 8 : 10));
  }

  private static int prefixRadix(String text) {
    return text.startsWith("0x") ? 16 : text.startsWith("0o") ? 8 : text.startsWith("0b") ? 2 : 10;
  }

  private static Constant real(String text) {
    int radix = prefixRadix(text);
    int marker = text.indexOf(radix == 10 ? 'e' : 'p');
    String mantissa = text.substring(radix == 10 ? 0 : 2, marker < 0 ? text.length() : marker);
    BigInteger digits = new BigInteger(mantissa.replace(".", ""), radix);
    if (digits.signum() == 0) {
      return Real.ZERO;
    }
    BigInteger exponent = marker < 0 ? BigInteger.ZERO : new BigInteger(text.substring(marker + 1));
    if (exponent.bitLength() >= Integer.SIZE) {
      return Constant.UNKNOWN;
    }
    int point = mantissa.indexOf('.');
    long fractionDigits = point < 0 ? 0 : mantissa.length() - point - 1;
    Real value =
        radix == 10
            ? decimal(digits, exponent.longValue() - fractionDigits)
            : Real.of(digits, BigInteger.ONE, exponent.longValue() - 4 * fractionDigits, false);
    return value.overflows() ? Constant.UNKNOWN : value;
  }

  private static Real decimal(BigInteger digits, long power) {
    if (Math.abs(power) > MAX_NUMBER_LENGTH) {
      return Real.of(digits).multiply(Real.powerOfTen(power));
    }
    BigInteger scale = BigInteger.TEN.pow((int) Math.abs(power));
    return power < 0 ? Real.of(digits, scale, 0, false) : Real.of(digits.multiply(scale));
  }
}
