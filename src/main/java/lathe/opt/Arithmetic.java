package lathe.opt;

import static lathe.ir.Scalar.I1;

import lathe.ir.Constant;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scalar;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Folds integer operations. Floating point is left to the back end, which knows the target. */
final class Arithmetic {
  private static final int SEARCH_DEPTH = 3;

  private Arithmetic() {}

  /** Returns a value that equals the result, or null. It may swap the operands. */
  static @Nullable Value fold(Op.Binary op, Value[] operands) {
    Scalar type = operands[0].type();
    if (type.isFloat()) {
      return null;
    }
    if (operands[0] instanceof Constant.Int left && operands[1] instanceof Constant.Int right) {
      return evaluate(op, left, right);
    }
    switch (op) {
      case ADD, MUL, AND, OR, XOR -> putConstantLast(operands);
      default -> {}
    }
    Value left = operands[0];
    if (left.equals(operands[1])) {
      return switch (op) {
        case SUB, XOR -> Constant.zero(type);
        case AND, OR -> left;
        default -> null;
      };
    }
    if (!(operands[1] instanceof Constant.Int right)) {
      return op == Op.Binary.SUB ? otherTerm(left, operands[1]) : null;
    }
    boolean zero = right.value() == 0;
    boolean ones = right.equals(new Constant.Int(type, -1));
    return switch (op) {
      case ADD, SUB, SHL, LSHR, ASHR -> zero ? left : null;
      case XOR -> zero ? left : type == I1 ? negated(left) : null;
      case MUL -> zero ? right : right.value() == 1 ? left : null;
      case SDIV, UDIV -> right.value() == 1 ? left : null;
      case AND -> zero ? right : ones ? left : null;
      case OR -> zero ? left : ones ? right : null;
      default -> null;
    };
  }

  /** Returns {@code b} if the sum is {@code term + b}. */
  private static @Nullable Value otherTerm(Value sum, Value term) {
    Instruction add = Instructions.definition(sum);
    if (add == null || add.op != Op.Binary.ADD) {
      return null;
    }
    return add.operands[0].equals(term)
        ? add.operands[1]
        : add.operands[1].equals(term) ? add.operands[0] : null;
  }

  /** Returns what a truth value is the negation of, if it is one. */
  static @Nullable Value negated(Value truth) {
    Instruction not = Instructions.definition(truth);
    return not != null && not.op == Op.Binary.XOR && not.operands[1].equals(Constant.TRUE)
        ? not.operands[0]
        : null;
  }

  static void putConstantLast(Value[] operands) {
    if (operands[0] instanceof Constant constant && operands[1] instanceof Register) {
      operands[0] = operands[1];
      operands[1] = constant;
    }
  }

  private static @Nullable Value evaluate(Op.Binary op, Constant.Int left, Constant.Int right) {
    long a = left.value();
    long b = right.value();
    boolean undefined =
        switch (op) {
          case SDIV, UDIV, SREM, UREM -> b == 0;
          case SHL, LSHR, ASHR -> b < 0 || b >= left.type().bits();
          default -> false;
        };
    if (undefined) {
      return null;
    }
    long result =
        switch (op) {
          case ADD -> a + b;
          case SUB -> a - b;
          case MUL -> a * b;
          case SDIV -> a / b;
          case SREM -> a % b;
          case UDIV -> Long.divideUnsigned(left.unsigned(), right.unsigned());
          case UREM -> Long.remainderUnsigned(left.unsigned(), right.unsigned());
          case AND -> a & b;
          case OR -> a | b;
          case XOR -> a ^ b;
          case SHL -> a << b;
          case LSHR -> left.unsigned() >>> b;
          case ASHR -> a >> b;
          case FADD, FSUB, FMUL, FDIV -> throw new IllegalArgumentException(op + " of integers");
        };
    return new Constant.Int(left.type(), result);
  }

  /** Decides a comparison of integers, or gives null. */
  static @Nullable Value fold(Op.Compare op, Value left, Value right) {
    if (left.equals(right)) {
      return Constant.of(op == Op.Compare.EQ || op == Op.Compare.SLE || op == Op.Compare.ULE);
    }
    if (left instanceof Constant.Int a && right instanceof Constant.Int b) {
      return Constant.of(
          switch (op) {
            case SLT, SLE -> signed(a) < signed(b);
            case ULT, ULE -> Long.compareUnsigned(a.unsigned(), b.unsigned()) < 0;
            default -> op == Op.Compare.NE;
          });
    }
    if (op != Op.Compare.ULT && op != Op.Compare.ULE) {
      return null;
    }
    int least = op == Op.Compare.ULT ? 1 : 0;
    if (Long.compareUnsigned(lowerBound(right), upperBound(left, SEARCH_DEPTH)) >= least) {
      return Constant.TRUE;
    }
    return Long.compareUnsigned(upperBound(right, SEARCH_DEPTH), lowerBound(left)) < least
        ? Constant.FALSE
        : null;
  }

  private static long signed(Constant.Int constant) {
    return constant.type() == I1 ? -constant.value() : constant.value();
  }

  private static long lowerBound(Value value) {
    return value instanceof Constant.Int constant ? constant.unsigned() : 0;
  }

  /** Returns a number that the value does not exceed, both taken as unsigned. */
  private static long upperBound(Value value, int depth) {
    if (value instanceof Constant.Int constant) {
      return constant.unsigned();
    }
    long any = new Constant.Int(value.type(), -1).unsigned();
    Instruction definition = Instructions.definition(value);
    if (definition == null || depth == 0) {
      return any;
    }
    Value[] operands = definition.operands;
    if (definition.op == Op.Convert.ZERO_EXTEND) {
      return upperBound(operands[0], depth - 1);
    }
    if (definition.op == Op.Binary.AND) {
      return upperBound(operands[1], depth - 1);
    }
    if (definition.op == Op.Binary.LSHR
        && operands[1] instanceof Constant.Int(_, long count)
        && count >= 0
        && count < value.type().bits()) {
      return upperBound(operands[0], depth - 1) >>> count;
    }
    return any;
  }

  /** Converts a constant, or gives null. A pointer that became an integer stays hidden. */
  static @Nullable Value fold(Op.Convert op, Value operand, Scalar type) {
    if (operand instanceof Constant.Int constant) {
      return switch (op) {
        case TRUNCATE, ZERO_EXTEND -> new Constant.Int(type, constant.unsigned());
        case SIGN_EXTEND -> new Constant.Int(type, signed(constant));
        case BITCAST -> type.isFloat() ? new Constant.Real(type, constant.unsigned()) : constant;
        case INTEGER_TO_POINTER -> constant.value() == 0 ? Constant.NULL : null;
        default -> null;
      };
    }
    if (operand instanceof Constant.Real real && op == Op.Convert.BITCAST && type.isInteger()) {
      return new Constant.Int(type, real.bits());
    }
    return operand instanceof Constant.Null ? Constant.word(0) : null;
  }
}
