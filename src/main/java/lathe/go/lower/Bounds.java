package lathe.go.lower;

import static lathe.ir.Scalar.I8;

import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Value;

/** The bounds checks, with the codes that {@code internal/abi} gives to their failures. */
enum Bounds {
  INDEX(0),
  HIGH_LENGTH(1),
  HIGH_CAPACITY(2),
  LOW_HIGH(3),
  MAX_LENGTH(4),
  MAX_CAPACITY(5),
  HIGH_MAX(6),
  LOW_HIGH_OF_THREE(7),
  CONVERSION(8);

  private static final int UNSIGNED = 128;

  private final int code;

  Bounds(int code) {
    this.code = code;
  }

  /** Panics unless a value is below a limit that is not negative, or for a slice, at most that. */
  void check(Body b, Value value, boolean unsigned, Value limit) {
    Value holds = b.ir.compare(this == INDEX ? Op.Compare.ULT : Op.Compare.ULE, value, limit);
    b.check(
        holds, "panicBounds", new Constant.Int(I8, code + (unsigned ? UNSIGNED : 0)), value, limit);
  }
}
