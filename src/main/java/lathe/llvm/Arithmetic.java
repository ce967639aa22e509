package lathe.llvm;

import java.util.List;
import java.util.Locale;
import lathe.ir.Constant;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.target.Target;

/** Operators and conversions. Integers wrap, and floats are neither fused nor reordered. */
final class Arithmetic {
  private final Context context;
  private final Code code;

  Arithmetic(Context context) {
    this.context = context;
    code = context.code;
  }

  Operand binary(Op.Binary op, Instruction instruction) {
    return code.binary(
        op.name().toLowerCase(Locale.ROOT),
        context.operand(instruction, 0),
        context.operand(instruction, 1));
  }

  Operand compare(Op.Compare op, Instruction instruction) {
    String opcode =
        switch (op) {
          case EQ -> "icmp eq";
          case NE -> "icmp ne";
          case SLT -> "icmp slt";
          case SLE -> "icmp sle";
          case ULT -> "icmp ult";
          case ULE -> "icmp ule";
          case FEQ -> "fcmp oeq";
          case FNE -> "fcmp une";
          case FLT -> "fcmp olt";
          case FLE -> "fcmp ole";
        };
    return code.compare(opcode, context.operand(instruction, 0), context.operand(instruction, 1));
  }

  Operand select(Instruction instruction) {
    List<Operand> operands = context.operands(instruction);
    return code.select(operands.get(0), operands.get(1), operands.get(2));
  }

  Operand convert(Op.Convert op, Instruction instruction) {
    Operand value = context.operand(instruction, 0);
    Scalar from = instruction.operands[0].type();
    Scalar to = instruction.result().type();
    Type type = Type.of(to);
    return switch (op) {
      case TRUNCATE -> code.cast("trunc", value, type);
      case ZERO_EXTEND -> code.cast("zext", value, type);
      case SIGN_EXTEND -> code.cast("sext", value, type);
      case FLOAT_RESIZE -> code.cast(to == Scalar.F32 ? "fptrunc" : "fpext", value, type);
      case SIGNED_TO_FLOAT -> code.cast("sitofp", value, type);
      case UNSIGNED_TO_FLOAT -> code.cast("uitofp", value, type);
      case FLOAT_TO_SIGNED -> toInteger(value, from, to, true);
      case FLOAT_TO_UNSIGNED -> toInteger(value, from, to, false);
      case BITCAST -> code.cast("bitcast", value, type);
      case POINTER_TO_INTEGER -> code.cast("ptrtoint", value, type);
      case INTEGER_TO_POINTER -> code.cast("inttoptr", value, type);
    };
  }

  /**
   * LLVM's own conversions give poison out of range, so this asks for the machine's instruction.
   */
  private Operand toInteger(Operand value, Scalar from, Scalar to, boolean signed) {
    Target.Conversion conversion = context.target.conversion(from, to, signed);
    if (conversion == null) {
      return toUnsignedWord(value, from);
    }
    Operand converted =
        context.intrinsic(
            conversion.intrinsic(),
            Type.of(conversion.result()),
            conversion.takesVector() ? code.firstLane(16 / from.size(), value) : value);
    return code.cast("trunc", converted, Type.of(to));
  }

  private Operand toUnsignedWord(Operand value, Scalar from) {
    Operand half = context.value(Constant.Real.of(from, 0x1p63));
    Operand low = toInteger(value, from, Scalar.I64, true);
    Operand excess = toInteger(code.binary("fsub", value, half), from, Scalar.I64, true);
    Operand high = code.binary("or", excess, Type.I64.constant(Long.MIN_VALUE));
    return code.select(code.compare("fcmp olt", value, half), low, high);
  }
}
