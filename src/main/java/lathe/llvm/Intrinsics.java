package lathe.llvm;

import java.util.Arrays;
import java.util.List;
import lathe.ir.Constant;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scalar;
import lathe.target.Target;

/** The pure functions that machines have instructions for. */
final class Intrinsics {
  private final Context context;
  private final Code code;

  Intrinsics(Context context) {
    this.context = context;
    code = context.code;
  }

  List<Operand> emit(Op.Intrinsic op, Instruction instruction) {
    Scalar type = instruction.operands[0].type();
    List<Operand> operands = context.operands(instruction);
    Target.OptionalInstruction faster = context.target.optionalInstruction(op, type);
    return faster == null
            || !Arrays.stream(instruction.operands).anyMatch(Register.class::isInstance)
        ? portable(op, type, operands)
        : List.of(whenAvailable(faster, op, type, operands));
  }

  private List<Operand> portable(Op.Intrinsic op, Scalar type, List<Operand> operands) {
    Operand first = operands.getFirst();
    return switch (op) {
      case FNEG -> List.of(code.unary("fneg", first));
      case FABS -> named("fabs", type, operands);
      case SQRT -> named("sqrt", type, operands);
      case FLOOR -> named("floor", type, operands);
      case CEIL -> named("ceil", type, operands);
      case FTRUNC -> named("trunc", type, operands);
      case ROUND_EVEN -> named("roundeven", type, operands);
      case COPYSIGN -> named("copysign", type, operands);
      case FMIN -> named("minimum", type, operands);
      case FMAX -> named("maximum", type, operands);
      case FMA -> named("fma", type, operands);
      case COUNT_ONES -> named("ctpop", type, operands);
      case LEADING_ZEROS -> named("ctlz", type, List.of(first, Operand.FALSE));
      case TRAILING_ZEROS -> named("cttz", type, List.of(first, Operand.FALSE));
      case SWAP_BYTES -> type.size() == 1 ? operands : named("bswap", type, operands);
      case REVERSE_BITS -> named("bitreverse", type, operands);
      case ROTATE_LEFT -> named("fshl", type, List.of(first, first, operands.get(1)));
      case MULTIPLY_WIDE ->
          halves(code.binary("mul nuw", widen(first, type), widen(operands.get(1), type)), type);
      case ADD_CARRY -> withCarry(false, type, operands);
      case SUBTRACT_BORROW -> withCarry(true, type, operands);
      case DIVIDE_WIDE -> divideWide(type, operands);
      case MATCH_BYTES -> List.of(matchBytes(first, operands.get(1)));
    };
  }

  private List<Operand> named(String name, Scalar type, List<Operand> operands) {
    String overload = (type.isFloat() ? ".f" : ".i") + type.bits();
    return List.of(
        context.intrinsic(
            "llvm." + name + overload, Type.of(type), operands.toArray(Operand[]::new)));
  }

  private Operand whenAvailable(
      Target.OptionalInstruction faster, Op.Intrinsic op, Scalar type, List<Operand> operands) {
    // The flag changes once, at start-up, and either of its values gives the right result.
    Operand flag = context.value(Constant.address(faster.flag()));
    Operand present = code.load("load", Type.I8, flag, context.metadata.invariant);
    Code.Label fast = code.newLabel();
    Code.Label slow = code.newLabel();
    Code.Label done = code.newLabel();
    code.branch(
        code.compare("icmp ne", present, Type.I8.constant(0)), fast, slow, context.metadata.likely);
    code.begin(fast);
    Operand fastResult = context.assembly(faster.assembly(), "none", Type.of(type), operands);
    code.jump(done);
    code.begin(slow);
    Operand slowResult = portable(op, type, operands).getFirst();
    code.jump(done);
    code.begin(done);
    Code.Phi result = code.phi(Type.of(type));
    code.addEdge(result, fastResult, fast);
    code.addEdge(result, slowResult, slow);
    return result.value;
  }

  private List<Operand> withCarry(boolean subtract, Scalar type, List<Operand> operands) {
    String intrinsic = context.target.carryIntrinsic(subtract);
    if (type == Scalar.I64 && intrinsic != null) {
      Operand both =
          context.intrinsic(
              intrinsic,
              Type.struct(List.of(Type.I8, Type.I64)),
              code.cast("trunc", operands.get(2), Type.I8),
              operands.get(0),
              operands.get(1));
      Operand carry = code.cast("zext", code.extract(both, 0, Type.I8), Type.I64);
      return List.of(code.extract(both, 1, Type.I64), carry);
    }
    Operand total = widen(operands.getFirst(), type);
    for (Operand operand : operands.subList(1, 3)) {
      total = code.binary(subtract ? "sub" : "add", total, widen(operand, type));
    }
    List<Operand> parts = halves(total, type);
    return List.of(parts.get(1), code.binary("and", parts.get(0), Type.of(type).constant(1)));
  }

  private List<Operand> divideWide(Scalar type, List<Operand> operands) {
    Type word = Type.of(type);
    Target.Assembly instruction = context.target.divideWide();
    if (type == Scalar.I64 && instruction != null) {
      Type pair = Type.struct(List.of(word, word));
      Operand both = context.assembly(instruction, "none", pair, operands);
      return List.of(code.extract(both, 0, word), code.extract(both, 1, word));
    }
    Operand high = widen(operands.get(0), type);
    Operand shifted = code.binary("shl", high, high.type().constant(type.bits()));
    Operand dividend = code.binary("or", shifted, widen(operands.get(1), type));
    Operand divisor = widen(operands.get(2), type);
    return List.of(
        code.cast("trunc", code.binary("udiv", dividend, divisor), word),
        code.cast("trunc", code.binary("urem", dividend, divisor), word));
  }

  private Operand matchBytes(Operand a, Operand b) {
    Type bytes = Type.vector(8, Type.I8);
    Operand left = code.cast("bitcast", a, bytes);
    Operand right = code.cast("bitcast", b, bytes);
    Operand equal = code.compare("icmp eq", left, right, Type.vector(8, Type.I1));
    return code.cast("zext", code.cast("bitcast", equal, Type.I8), Type.I64);
  }

  private Operand widen(Operand value, Scalar type) {
    return code.cast("zext", value, Type.integer(2 * type.bits()));
  }

  /** Returns the high and the low half of a value of twice the type's width. */
  private List<Operand> halves(Operand wide, Scalar type) {
    Operand high = code.binary("lshr", wide, wide.type().constant(type.bits()));
    return List.of(
        code.cast("trunc", high, Type.of(type)), code.cast("trunc", wide, Type.of(type)));
  }
}
