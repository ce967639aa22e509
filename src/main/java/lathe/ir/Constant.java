package lathe.ir;

/** A value known by link time. */
public sealed interface Constant extends Value {
  Constant NULL = new Null();
  Int TRUE = new Int(Scalar.I1, 1);
  Int FALSE = new Int(Scalar.I1, 0);

  /** An integer, kept sign-extended from its width, except that true is 1. */
  record Int(Scalar type, long value) implements Constant {
    public Int {
      int unused = 64 - type.bits();
      value = type == Scalar.I1 ? value & 1 : value << unused >> unused;
    }

    /** Returns the value zero-extended from its width. */
    public long unsigned() {
      return value & (-1L >>> (64 - type.bits()));
    }
  }

  /** A floating-point number by its bits at its own width, so that NaN payloads survive. */
  record Real(Scalar type, long bits) implements Constant {
    public static Real of(Scalar type, double value) {
      return new Real(
          type,
          type == Scalar.F32
              ? Integer.toUnsignedLong(Float.floatToRawIntBits((float) value))
              : Double.doubleToRawLongBits(value));
    }

    public double value() {
      return type == Scalar.F32 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }
  }

  /** The null pointer. */
  record Null() implements Constant {
    @Override
    public Scalar type() {
      return Scalar.PTR;
    }
  }

  /** An address inside a function or global. A symbol that the module lacks is external. */
  record Address(String symbol, long offset) implements Constant {
    @Override
    public Scalar type() {
      return Scalar.PTR;
    }
  }

  /**
   * The address of read-only bytes, one for each char of {@code latin1}. Equal contents may or may
   * not share an address.
   */
  record Bytes(String latin1) implements Constant {
    @Override
    public Scalar type() {
      return Scalar.PTR;
    }
  }

  static Int word(long value) {
    return new Int(Scalar.I64, value);
  }

  static Int of(boolean value) {
    return value ? TRUE : FALSE;
  }

  static Address address(String symbol) {
    return new Address(symbol, 0);
  }

  static Constant zero(Scalar type) {
    return type == Scalar.PTR ? NULL : type.isFloat() ? new Real(type, 0) : new Int(type, 0);
  }
}
