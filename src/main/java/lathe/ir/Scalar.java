package lathe.ir;

/** The type of a value. Integers have no sign; operations do. */
public enum Scalar {
  /** A truth value, stored as a byte that is 0 or 1. */
  I1(1),
  I8(8),
  I16(16),
  I32(32),
  I64(64),
  F32(32),
  F64(64),
  /** An address that the collector may follow. It may also be null or point outside the heap. */
  PTR(64);

  private final int bits;

  Scalar(int bits) {
    this.bits = bits;
  }

  public int bits() {
    return bits;
  }

  /** Returns the number of bytes that a load or store of this type touches. */
  public int size() {
    return (bits + 7) / 8;
  }

  public boolean isFloat() {
    return this == F32 || this == F64;
  }

  public boolean isInteger() {
    return !isFloat() && this != PTR;
  }

  /** Returns the integer type that is {@code size} bytes wide. */
  public static Scalar integer(long size) {
    return switch ((int) size) {
      case 1 -> I8;
      case 2 -> I16;
      case 4 -> I32;
      case 8 -> I64;
      default -> throw new IllegalArgumentException("no integer type of " + size + " bytes");
    };
  }
}
