package lathe.go.lower;

import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Mode;
import lathe.go.types.SliceType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Conversions, written or implied by assignment. */
final class Conversions {
  private Conversions() {}

  static boolean isConversion(Body b, Expr.Call call) {
    return b.info().modeOf(call.function()) == Mode.TYPE;
  }

  /** Returns the operand of a conversion, or null for any other expression. */
  static @Nullable Expr operandOf(Body b, Expr expr) {
    return expr.unparen() instanceof Expr.Call call
            && b.info().constantOf(call) == null
            && isConversion(b, call)
        ? call.arguments().getFirst()
        : null;
  }

  /** Converts a value to a type that it is assignable to. */
  static Operand assign(Body b, Operand value, Type type) {
    return Types.isInterface(type) ? Interfaces.convert(b, value, type) : value.as(type);
  }

  static Operand explicit(Body b, Expr.Call call) {
    Expr argument = call.arguments().getFirst();
    Type type = b.typeOf(call);
    if (Expressions.isNil(b, argument) || Types.isInterface(type)) {
      return Expressions.valueAs(b, argument, type);
    }
    if (type.underlying() == BasicType.UNSAFE_POINTER && Types.isInteger(b.typeOf(argument))) {
      return Operand.of(type, UnsafeOperations.pointerFromInteger(b, argument));
    }
    var constant = b.info().constantOf(argument);
    if (constant != null && Types.isNumeric(type)) {
      return ConstantValues.of(b.unit, constant, type);
    }
    Operand value = Expressions.value(b, argument);
    b.at(call);
    return convert(b, value, type);
  }

  private static Operand convert(Body b, Operand value, Type type) {
    Type from = value.type().underlying();
    Type to = type.underlying();
    if (Types.isString(to) != Types.isString(from)) {
      return Types.isString(to) ? Strings.from(b, value).as(type) : Strings.toSlice(b, value, type);
    }
    if (from instanceof SliceType && !(to instanceof SliceType)) {
      return Slices.toArray(b, value, type);
    }
    if (!Types.isNumeric(to)) {
      return value.as(type);
    }
    Scalar scalar = b.shape(to).parts().getFirst().scalar();
    List<Value> parts = new ArrayList<>();
    for (Value part : value.parts()) {
      parts.add(number(b, part, !Types.isUnsigned(from), scalar, !Types.isUnsigned(to)));
    }
    return new Operand.Scalars(type, parts);
  }

  private static Value number(Body b, Value value, boolean wasSigned, Scalar to, boolean signed) {
    if (value.type() == PTR) {
      return b.ir.value(Op.Convert.POINTER_TO_INTEGER, to, value);
    }
    if (value.type().isFloat()) {
      return to.isFloat()
          ? Arithmetic.resizeFloat(b, value, to)
          : b.ir.value(
              signed ? Op.Convert.FLOAT_TO_SIGNED : Op.Convert.FLOAT_TO_UNSIGNED, to, value);
    }
    return to.isFloat()
        ? b.ir.value(
            wasSigned ? Op.Convert.SIGNED_TO_FLOAT : Op.Convert.UNSIGNED_TO_FLOAT, to, value)
        : b.ir.resize(value, to, wasSigned);
  }
}
