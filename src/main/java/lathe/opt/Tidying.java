package lathe.opt;

import lathe.ir.Block;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;

/** Runs the passes within a function that feed one another, a bounded number of times. */
final class Tidying {
  private static final int MOST_ROUNDS = 6;

  private Tidying() {}

  static void run(Program program, Function function) {
    FlowCleanup.run(function);
    Promotion.run(function);
    for (int round = 1; ; round++) {
      boolean flowChanged = Simplifier.run(program, function);
      FlowCleanup.run(function);
      if (flowChanged) {
        dropNeedlessExposure(function);
      }
      DeadCode.run(function);
      if (round == MOST_ROUNDS || (!Promotion.run(function) && !flowChanged)) {
        break;
      }
    }
    FlowCleanup.run(function);
  }

  private static void dropNeedlessExposure(Function function) {
    boolean exposes = false;
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        if (instruction.op instanceof Op.Resumable) {
          return;
        }
        exposes |= instruction.op == Op.Hint.EXPOSE;
      }
    }
    if (exposes) {
      function.blocks.forEach(block -> block.instructions.removeIf(at -> at.op == Op.Hint.EXPOSE));
    }
  }
}
