package lathe.opt;

import lathe.ir.Block;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Register;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Values that stand in for registers of one function. */
final class Substitution {
  private final @Nullable Value[] replacements;

  /** Covers the registers that the function has now. */
  Substitution(Function function) {
    replacements = new Value[function.registerCount()];
  }

  /** The replacement must be final: it is not looked up again. */
  void replace(Register register, Value replacement) {
    replacements[register.id()] = replacement;
    register.holdings().forEach(holding -> holding.giveTo(replacement));
  }

  Value resolve(Value value) {
    if (value instanceof Register register && register.id() < replacements.length) {
      Value replacement = replacements[register.id()];
      return replacement == null ? value : replacement;
    }
    return value;
  }

  void apply(Instruction instruction) {
    Value[] operands = instruction.operands;
    for (int i = 0; i < operands.length; i++) {
      operands[i] = resolve(operands[i]);
    }
  }

  void apply(Function function) {
    for (Block block : function.blocks) {
      block.instructions.forEach(this::apply);
    }
  }
}
