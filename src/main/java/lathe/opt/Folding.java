package lathe.opt;

import static lathe.ir.Scalar.PTR;

import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Global;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Signature;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Finds what an instruction gives from its operands and their definitions alone. */
final class Folding {
  private final Program program;
  private final Function function;

  Folding(Program program, Function function) {
    this.program = program;
    this.function = function;
  }

  /** Returns a value that equals the only result, or null. It may normalise the instruction. */
  @Nullable Value fold(Instruction instruction) {
    Value[] operands = instruction.operands;
    return switch (instruction.op) {
      case Op.Offset op -> offset(instruction, op);
      case Op.Compare op -> compare(op, operands);
      case Op.Binary op -> Arithmetic.fold(op, operands);
      case Op.Convert op -> Arithmetic.fold(op, operands[0], instruction.result().type());
      case Op.Select _ -> select(operands[0], operands[1], operands[2]);
      case Op.MemoryEqual _ -> memoryEqual(operands[0], operands[1], operands[2]);
      case Op.Spare _ -> operands[0].equals(Constant.FALSE) ? Constant.NULL : null;
      case Op.Resumable _ -> mayResume(operands) ? null : Constant.FALSE;
      case Op.Hint hint -> hint == Op.Hint.ALIAS && aliasesNothing(operands) ? operands[0] : null;
      default -> null;
    };
  }

  private static @Nullable Value offset(Instruction instruction, Op.Offset op) {
    Value[] operands = instruction.operands;
    if (!(operands[1] instanceof Constant.Int(_, long distance))) {
      return null;
    }
    Instruction inner = Instructions.definition(operands[0]);
    long total = distance;
    if (inner != null
        && inner.op instanceof Op.Offset(boolean inBounds)
        && inner.operands[1] instanceof Constant.Int first) {
      total += first.value();
      instruction.op = inBounds ? op : inner.op;
      operands[0] = inner.operands[0];
      operands[1] = Constant.word(total);
    }
    if (operands[0] instanceof Constant.Address(String symbol, long offset)) {
      return new Constant.Address(symbol, offset + total);
    }
    return total == 0 ? operands[0] : null;
  }

  private @Nullable Value compare(Op.Compare op, Value[] operands) {
    if (op == Op.Compare.EQ || op == Op.Compare.NE) {
      Arithmetic.putConstantLast(operands);
    }
    Value left = operands[0];
    Value right = operands[1];
    if (left.type() != PTR) {
      return left.type().isFloat() ? null : Arithmetic.fold(op, left, right);
    }
    if (left.equals(right)) {
      return Constant.of(op == Op.Compare.EQ);
    }
    return differ(left, right) || differ(right, left) ? Constant.of(op == Op.Compare.NE) : null;
  }

  private boolean differ(Value left, Value right) {
    if (right instanceof Constant.Null) {
      return isNonNull(left);
    }
    if (!(left instanceof Constant.Address first && right instanceof Constant.Address second)) {
      return false;
    }
    // Symbols that the linker defines, and empty ones, may coincide.
    Global global = program.readOnlyGlobal(first.symbol());
    return first.symbol().equals(second.symbol())
        || (first.offset() == 0
            && second.offset() == 0
            && global != null
            && global.layout.size() > 0
            && program.readOnlyGlobal(second.symbol()) instanceof Global other
            && other.layout.size() > 0);
  }

  private boolean isNonNull(Value pointer) {
    if (!(pointer instanceof Register register)) {
      return !(pointer instanceof Constant.Null);
    }
    Instruction definition = register.definition();
    if (definition == null) {
      return Instructions.role(function, register) != Signature.Role.VALUE;
    }
    return definition.op instanceof Op.Offset(boolean inBounds)
        ? inBounds && definition.operands[1] instanceof Constant
        : definition.op instanceof Op.Slot || definition.op instanceof Op.Alloc;
  }

  private static @Nullable Value select(Value condition, Value ifTrue, Value ifFalse) {
    if (condition instanceof Constant) {
      return condition.equals(Constant.TRUE) ? ifTrue : ifFalse;
    }
    return ifTrue.equals(ifFalse) ? ifTrue : null;
  }

  private static @Nullable Value memoryEqual(Value left, Value right, Value size) {
    if (left.equals(right) || size.equals(Constant.word(0))) {
      return Constant.TRUE;
    }
    return left instanceof Constant.Bytes(String first)
            && right instanceof Constant.Bytes(String second)
            && size.equals(Constant.word(first.length()))
            && first.length() == second.length()
        ? Constant.FALSE
        : null;
  }

  private boolean mayResume(Value[] operands) {
    for (int i = 1; i < operands.length; i++) {
      Callee cleanup = program.callee(operands[i]);
      if (cleanup == null || cleanup.mayRecover) {
        return true;
      }
    }
    return false;
  }

  private static boolean aliasesNothing(Value[] operands) {
    for (int i = 1; i < operands.length; i++) {
      if (operands[i] instanceof Register) {
        return false;
      }
    }
    return true;
  }
}
