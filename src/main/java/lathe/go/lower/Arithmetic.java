package lathe.go.lower;

import static lathe.ir.Scalar.F64;

import java.util.ArrayList;
import java.util.List;
import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.UnaryOp;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.ir.Value;

/** The arithmetic operators on numbers, guarded where the IR leaves a result undefined. */
final class Arithmetic {
  private Arithmetic() {}

  static Operand unary(Body b, UnaryOp op, Operand operand) {
    List<Value> parts = new ArrayList<>();
    for (Value part : operand.parts()) {
      parts.add(
          switch (op) {
            case NEGATE -> negate(b, part);
            case NOT, COMPLEMENT -> complement(b, part);
            default -> part;
          });
    }
    return new Operand.Scalars(operand.type(), parts);
  }

  static Operand binary(Body b, BinaryOp op, Operand left, Operand right) {
    Type type = left.type();
    if (Types.isComplex(type)) {
      return complex(b, op, left, right);
    }
    Value x = left.scalar();
    Value y = right.scalar();
    if (x.type().isFloat()) {
      return Operand.of(type, b.ir.binary(floatOp(op), x, y));
    }
    boolean signed = !Types.isUnsigned(type);
    return Operand.of(
        type,
        switch (op) {
          case ADD -> b.ir.binary(Op.Binary.ADD, x, y);
          case SUB -> b.ir.binary(Op.Binary.SUB, x, y);
          case MUL -> b.ir.binary(Op.Binary.MUL, x, y);
          case AND -> b.ir.binary(Op.Binary.AND, x, y);
          case OR -> b.ir.binary(Op.Binary.OR, x, y);
          case XOR -> b.ir.binary(Op.Binary.XOR, x, y);
          case AND_NOT -> b.ir.binary(Op.Binary.AND, x, complement(b, y));
          case DIV, REM -> divide(b, op == BinaryOp.DIV, signed, x, y);
          case SHL, SHR -> shift(b, op, signed, x, right);
          default -> throw new IllegalArgumentException(op.toString());
        });
  }

  private static Value negate(Body b, Value value) {
    return value.type().isFloat()
        ? b.ir.value(Op.Intrinsic.FNEG, value.type(), value)
        : b.ir.binary(Op.Binary.SUB, Constant.zero(value.type()), value);
  }

  private static Value complement(Body b, Value value) {
    return b.ir.binary(Op.Binary.XOR, value, new Constant.Int(value.type(), -1));
  }

  private static Op.Binary floatOp(BinaryOp op) {
    return switch (op) {
      case ADD -> Op.Binary.FADD;
      case SUB -> Op.Binary.FSUB;
      case MUL -> Op.Binary.FMUL;
      case DIV -> Op.Binary.FDIV;
      default -> throw new IllegalArgumentException(op.toString());
    };
  }

  private static Value divide(Body b, boolean quotient, boolean signed, Value x, Value y) {
    Constant zero = Constant.zero(y.type());
    boolean safe = y instanceof Constant.Int constant && constant.value() > 0;
    if (!safe) {
      b.check(b.ir.compare(Op.Compare.NE, y, zero), "panicdivide");
    }
    if (!signed) {
      return b.ir.binary(quotient ? Op.Binary.UDIV : Op.Binary.UREM, x, y);
    }
    Op.Binary op = quotient ? Op.Binary.SDIV : Op.Binary.SREM;
    if (safe) {
      return b.ir.binary(op, x, y);
    }
    // The least integer divided by -1 wraps in Go, and traps on the machine.
    return b.choose(
            b.ir.compare(Op.Compare.NE, y, new Constant.Int(y.type(), -1)),
            Op.Expectation.TRUE,
            () -> List.of(b.ir.binary(op, x, y)),
            () -> List.of(quotient ? negate(b, x) : zero))
        .getFirst();
  }

  private static Value shift(Body b, BinaryOp op, boolean signed, Value x, Operand countOperand) {
    Scalar type = x.type();
    Value count = countOperand.scalar();
    if (!Types.isUnsigned(countOperand.type())) {
      b.check(b.ir.compare(Op.Compare.SLE, Constant.zero(count.type()), count), "panicshift");
    }
    Op.Binary shift = op == BinaryOp.SHL ? Op.Binary.SHL : signed ? Op.Binary.ASHR : Op.Binary.LSHR;
    Value largest = new Constant.Int(type, type.bits() - 1);
    Value narrowed = b.ir.resize(count, type, false);
    if (count instanceof Constant.Int constant && constant.value() >>> 1 < type.bits() / 2) {
      return b.ir.binary(shift, x, narrowed);
    }
    Value inRange =
        b.ir.compare(Op.Compare.ULT, count, new Constant.Int(count.type(), type.bits()));
    if (shift == Op.Binary.ASHR) {
      return b.ir.binary(shift, x, b.ir.select(inRange, narrowed, largest));
    }
    Value shifted = b.ir.binary(shift, x, b.ir.binary(Op.Binary.AND, narrowed, largest));
    return b.ir.select(inRange, shifted, Constant.zero(type));
  }

  private static Operand complex(Body b, BinaryOp op, Operand left, Operand right) {
    if (op == BinaryOp.ADD || op == BinaryOp.SUB) {
      return Operand.of(
          left.type(),
          b.ir.binary(floatOp(op), left.part(0), right.part(0)),
          b.ir.binary(floatOp(op), left.part(1), right.part(1)));
    }
    // As under gc, complex64 is multiplied and divided in double precision.
    Value p = resizeFloat(b, left.part(0), F64);
    Value q = resizeFloat(b, left.part(1), F64);
    Value r = resizeFloat(b, right.part(0), F64);
    Value s = resizeFloat(b, right.part(1), F64);
    List<Value> result =
        op == BinaryOp.DIV
            ? b.runtime("complex128div", List.of(F64, F64), p, q, r, s)
            : List.of(
                b.ir.binary(Op.Binary.FSUB, product(b, p, r), product(b, q, s)),
                b.ir.binary(Op.Binary.FADD, product(b, p, s), product(b, q, r)));
    Scalar part = left.scalar().type();
    return Operand.of(
        left.type(), resizeFloat(b, result.get(0), part), resizeFloat(b, result.get(1), part));
  }

  private static Value product(Body b, Value x, Value y) {
    return b.ir.binary(Op.Binary.FMUL, x, y);
  }

  static Value resizeFloat(Body b, Value value, Scalar type) {
    return value.type() == type ? value : b.ir.value(Op.Convert.FLOAT_RESIZE, type, value);
  }
}
