package lathe.go.lower;

import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.F32;

import java.math.BigInteger;
import lathe.go.constant.Constant;
import lathe.go.constant.Constants;
import lathe.go.constant.Real;
import lathe.go.constant.Str;
import lathe.go.types.BasicType;
import lathe.go.types.Type;
import lathe.ir.Scalar;
import lathe.ir.Value;

/** Gives exact constants the representation of a type. */
final class ConstantValues {
  static final Constant ONE = new Constant.Int(BigInteger.ONE);

  private ConstantValues() {}

  static Operand of(Unit unit, Constant value, Type type) {
    BasicType basic = ((BasicType) type.underlying()).defaultType();
    if (value instanceof Str text) {
      return string(text.latin1()).as(type);
    }
    if (value instanceof Constant.Bool(boolean truth)) {
      return Operand.of(type, lathe.ir.Constant.of(truth));
    }
    Scalar scalar = unit.shapes.parts(basic).getFirst().scalar();
    if (basic.isInteger()) {
      long bits = ((Constant.Int) Constants.toInt(value)).longValue();
      return Operand.of(type, new lathe.ir.Constant.Int(scalar, bits));
    }
    Constant.Complex complex = (Constant.Complex) Constants.toComplex(value);
    return basic.isFloat()
        ? Operand.of(type, real(scalar, complex.real()))
        : Operand.of(type, real(scalar, complex.real()), real(scalar, complex.imaginary()));
  }

  /** Returns a string with one byte for each character. */
  static Operand string(String latin1) {
    Value bytes = latin1.isEmpty() ? NULL : new lathe.ir.Constant.Bytes(latin1);
    return Operand.of(BasicType.STRING, bytes, word(latin1.length()));
  }

  private static Value real(Scalar scalar, Real value) {
    double rounded = scalar == F32 ? value.toFloat() : value.toDouble();
    // A negative constant that underflows is zero, not negative zero.
    return lathe.ir.Constant.Real.of(scalar, rounded == 0 ? 0 : rounded);
  }
}
