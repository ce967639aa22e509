package lathe.opt;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import lathe.ir.Block;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Removes the instructions and block parameters that no effect depends on. */
final class DeadCode {
  private final Function function;
  private final boolean[] live;
  private final Deque<Register> pending = new ArrayDeque<>();

  /** By the id of a block parameter: the registers that jumps pass for it. */
  private final @Nullable Argument[] arguments;

  private record Argument(Register register, @Nullable Argument next) {}

  private DeadCode(Function function) {
    this.function = function;
    live = new boolean[function.registerCount()];
    arguments = new Argument[live.length];
  }

  /** Every listed block must be reachable. */
  static void run(Function function) {
    DeadCode pass = new DeadCode(function);
    pass.mark();
    pass.sweep();
  }

  private void mark() {
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        if (instruction.op instanceof Op.Jump) {
          noteArguments(instruction);
        } else if (!Instructions.isEffectless(instruction.op) && instruction.op != Op.Hint.BIND) {
          useOperands(instruction);
        }
      }
    }
    while (!pending.isEmpty()) {
      Register register = pending.pop();
      Instruction definition = register.definition();
      if (definition != null && Instructions.isEffectless(definition.op)) {
        useOperands(definition);
      }
      for (Argument passed = arguments[register.id()]; passed != null; passed = passed.next) {
        use(passed.register);
      }
    }
  }

  private void noteArguments(Instruction jump) {
    for (int i = 0; i < jump.operands.length; i++) {
      if (jump.operands[i] instanceof Register register) {
        int parameter = jump.targets[0].parameters.get(i).id();
        arguments[parameter] = new Argument(register, arguments[parameter]);
      }
    }
  }

  private void useOperands(Instruction instruction) {
    for (Value operand : instruction.operands) {
      if (operand instanceof Register register) {
        use(register);
      }
    }
  }

  private void use(Register register) {
    if (!live[register.id()]) {
      live[register.id()] = true;
      pending.push(register);
    }
  }

  private void sweep() {
    for (Block block : function.blocks) {
      block.instructions.removeIf(this::isDead);
      Instruction last = block.terminator();
      if (last.op instanceof Op.Jump && last.operands.length > 0) {
        int count = 0;
        for (int i = 0; i < last.operands.length; i++) {
          if (live[last.targets[0].parameters.get(i).id()]) {
            last.operands[count++] = last.operands[i];
          }
        }
        last.operands = Arrays.copyOf(last.operands, count);
      }
    }
    for (Block block : function.blocks.subList(1, function.blocks.size())) {
      block.parameters.removeIf(parameter -> !live[parameter.id()]);
    }
  }

  private boolean isDead(Instruction instruction) {
    if (instruction.op == Op.Hint.BIND) {
      return !(instruction.operands[0] instanceof Register context && live[context.id()]);
    }
    for (Register result : instruction.results) {
      if (live[result.id()]) {
        return false;
      }
    }
    return Instructions.isEffectless(instruction.op);
  }
}
