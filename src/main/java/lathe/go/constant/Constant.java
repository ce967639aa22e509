package lathe.go.constant;

import java.math.BigInteger;

/**
 * The value of a constant expression. {@code equals} compares kind and value, so it tells 1 from
 * 1.0; {@code toString} gives the short form that error messages use.
 */
public sealed interface Constant
    permits Constant.Unknown, Constant.Bool, Constant.Int, Constant.Complex, Real, Str {

  /** The value of an erroneous or overflowing expression; operations on it give it back. */
  Constant UNKNOWN = Unknown.INSTANCE;

  static Bool of(boolean value) {
    return new Bool(value);
  }

  static Int of(long value) {
    return new Int(BigInteger.valueOf(value));
  }

  static Int of(BigInteger value) {
    return new Int(value);
  }

  /** The kind of {@link #UNKNOWN}. */
  enum Unknown implements Constant {
    INSTANCE;

    @Override
    public String toString() {
      return "unknown";
    }
  }

  /** A truth value. */
  record Bool(boolean value) implements Constant {
    @Override
    public String toString() {
      return Boolean.toString(value);
    }
  }

  /** An integer or a rune. */
  record Int(BigInteger value) implements Constant {

    /** Says whether an integer type of the given width and signedness holds the value. */
    public boolean fits(int bits, boolean signed) {
      return signed ? value.bitLength() < bits : value.signum() >= 0 && value.bitLength() <= bits;
    }

    /** Returns the low 64 bits, in two's complement. */
    public long longValue() {
      return value.longValue();
    }

    @Override
    public String toString() {
      return value.toString();
    }
  }

  /** A complex number. */
  record Complex(Real real, Real imaginary) implements Constant {
    @Override
    public String toString() {
      return "(" + real + " + " + imaginary + "i)";
    }
  }
}
