package lathe.ir;

import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;

/** Which operands, results and targets each operation admits. */
final class TypeRules {
  private final Function function;
  private final Instruction instruction;
  private final List<Scalar> operands;
  private final List<Scalar> results;

  TypeRules(Function function, Instruction instruction) {
    this.function = function;
    this.instruction = instruction;
    this.operands = types(instruction.operands);
    this.results = types(instruction.results);
  }

  static List<Scalar> types(Value[] values) {
    Scalar[] types = new Scalar[values.length];
    Arrays.setAll(types, i -> values[i].type());
    return Arrays.asList(types);
  }

  static boolean isSound(Layout layout) {
    for (Layout.Run run : layout.pointers()) {
      long end = run.offset() + (run.count() - 1) * run.stride() + PTR.size();
      if (run.offset() < 0 || run.count() < 1 || run.stride() < 1 || end > layout.size()) {
        return false;
      }
    }
    return layout.size() >= 0 && Integer.bitCount(layout.alignment()) == 1;
  }

  boolean hold() {
    Scalar first = operand(0);
    Scalar second = operand(1);
    if (!(instruction.op instanceof Op.Terminator) && instruction.targets.length > 0) {
      return false;
    }
    return switch (instruction.op) {
      case Op.Binary op -> takes(first, first) && gives(first) && admits(op, first);
      case Op.Compare op -> takes(first, first) && gives(I1) && admits(op, first);
      case Op.Convert op -> takes(first) && gives(result()) && admits(op, first, result());
      case Op.Intrinsic op -> intrinsic(op, first);
      case Op.Select _ -> takes(I1, second, second) && gives(second);
      case Op.Offset _ -> takes(PTR, I64) && gives(PTR);
      case Op.Load _ -> takes(PTR) && gives(result());
      case Op.Store _ -> takes(PTR, second) && gives();
      case Op.Copy copy -> takes(PTR, PTR, I64) && gives() && isSound(copy.element());
      case Op.Zero zero -> takes(PTR, I64) && gives() && isSound(zero.element());
      case Op.MemoryEqual _ -> takes(PTR, PTR, I64) && gives(I1);
      case Op.Atomic op -> atomic(op, second);
      case Op.Slot slot -> takes() && gives(PTR) && isSound(slot.layout());
      case Op.Scratch scratch -> takes() && gives(PTR) && isSound(scratch.layout());
      case Op.Spare spare -> takes(I1) && gives(PTR) && isSound(spare.layout());
      case Op.View _ -> takes(PTR) && gives(PTR, I1);
      case Op.Alloc alloc -> takes(I64, PTR) && gives(PTR) && isSound(alloc.element());
      case Op.Call call ->
          first == PTR
              && operands.subList(1, operands.size()).equals(call.signature().argumentTypes())
              && results.equals(call.signature().results());
      case Op.Check _ -> first == I1 && second == PTR && gives();
      case Op.Resumable _ -> takesPointers() && gives(I1);
      case Op.Hint op ->
          switch (op) {
            case ALIAS -> takesPointers() && gives(PTR);
            case FRESH -> takes(PTR) && gives(PTR);
            case BIND, CODE -> takes(PTR, PTR) && gives();
            case ESCAPE, ESCAPE_CONTENTS, EXPOSE, KEEP_ALIVE -> takes(PTR) && gives();
          };
      case Op.ThreadLoad _ -> takes(I64) && gives(result());
      case Op.ThreadStore _ -> takes(I64, second) && gives();
      case Op.ThreadAdd _ -> takes(I64, I64) && gives(I64);
      case Op.Machine op ->
          switch (op) {
            case FRAME_ADDRESS, RETURN_ADDRESS, STACK_POINTER -> takes() && gives(I64);
            case PREFETCH -> takes(PTR) && gives();
            case TRAP -> takes() && gives();
          };
      case Op.Terminator op -> gives() && terminator(op, first);
    };
  }

  private boolean terminator(Op.Terminator op, Scalar first) {
    Block[] targets = instruction.targets;
    return switch (op) {
      case Op.Jump _ ->
          targets.length == 1
              && operands.equals(types(targets[0].parameters.toArray(Value[]::new)));
      case Op.Branch _ -> takes(I1) && hasPlainTargets(2);
      case Op.Switch(List<Long> cases) ->
          takes(first)
              && first.isInteger()
              && hasPlainTargets(cases.size() + 1)
              && new HashSet<>(cases).size() == cases.size()
              && cases.stream().allMatch(value -> new Constant.Int(first, value).value() == value);
      case Op.Return _ -> operands.equals(function.signature.results()) && hasPlainTargets(0);
      case Op.Unreachable _ -> takes() && hasPlainTargets(0);
    };
  }

  private boolean intrinsic(Op.Intrinsic op, Scalar type) {
    return switch (op) {
      case FNEG, FABS, SQRT, FLOOR, CEIL, FTRUNC, ROUND_EVEN ->
          type.isFloat() && takes(type) && gives(type);
      case COPYSIGN, FMIN, FMAX -> type.isFloat() && takes(type, type) && gives(type);
      case FMA -> type.isFloat() && takes(type, type, type) && gives(type);
      case COUNT_ONES, LEADING_ZEROS, TRAILING_ZEROS, SWAP_BYTES, REVERSE_BITS ->
          type.isInteger() && takes(type) && gives(type);
      case ROTATE_LEFT -> type.isInteger() && takes(type, type) && gives(type);
      case MULTIPLY_WIDE -> type.isInteger() && takes(type, type) && gives(type, type);
      case ADD_CARRY, SUBTRACT_BORROW, DIVIDE_WIDE ->
          type.isInteger() && takes(type, type, type) && gives(type, type);
      case MATCH_BYTES -> takes(I64, I64) && gives(I64);
    };
  }

  private boolean atomic(Op.Atomic op, Scalar type) {
    return switch (op) {
      case LOAD -> takes(PTR) && gives(result()) && !result().isFloat();
      case STORE -> takes(PTR, type) && gives() && !type.isFloat();
      case SWAP -> takes(PTR, type) && gives(type) && !type.isFloat();
      case ADD, AND, OR -> takes(PTR, type) && gives(type) && type.isInteger();
      case COMPARE_AND_SWAP -> takes(PTR, type, type) && gives(I1) && !type.isFloat();
    };
  }

  private static boolean admits(Op.Binary op, Scalar type) {
    return switch (op) {
      case FADD, FSUB, FMUL, FDIV -> type.isFloat();
      default -> type.isInteger();
    };
  }

  private static boolean admits(Op.Compare op, Scalar type) {
    return switch (op) {
      case EQ, NE -> !type.isFloat();
      case SLT, SLE, ULT, ULE -> type.isInteger();
      case FEQ, FNE, FLT, FLE -> type.isFloat();
    };
  }

  private static boolean admits(Op.Convert op, Scalar from, Scalar to) {
    return switch (op) {
      case TRUNCATE -> from.isInteger() && to.isInteger() && to.bits() < from.bits();
      case ZERO_EXTEND, SIGN_EXTEND ->
          from.isInteger() && to.isInteger() && to.bits() > from.bits();
      case FLOAT_RESIZE -> from.isFloat() && to.isFloat() && from != to;
      case SIGNED_TO_FLOAT, UNSIGNED_TO_FLOAT -> from.isInteger() && to.isFloat();
      case FLOAT_TO_SIGNED, FLOAT_TO_UNSIGNED -> from.isFloat() && to.isInteger();
      case BITCAST -> from.bits() == to.bits() && from != PTR && to != PTR;
      case POINTER_TO_INTEGER -> from == PTR && to == I64;
      case INTEGER_TO_POINTER -> from == I64 && to == PTR;
    };
  }

  /** Returns an operand's type, or any type if it is missing, which {@link #takes} then notices. */
  private Scalar operand(int index) {
    return index < operands.size() ? operands.get(index) : Scalar.F32;
  }

  private Scalar result() {
    return results.isEmpty() ? Scalar.F32 : results.getFirst();
  }

  private boolean takes(Scalar... types) {
    return operands.equals(Arrays.asList(types));
  }

  private boolean takesPointers() {
    return !operands.isEmpty() && operands.stream().allMatch(type -> type == PTR);
  }

  private boolean gives(Scalar... types) {
    return results.equals(Arrays.asList(types));
  }

  private boolean hasPlainTargets(int count) {
    return instruction.targets.length == count
        && Arrays.stream(instruction.targets).allMatch(target -> target.parameters.isEmpty());
  }
}
