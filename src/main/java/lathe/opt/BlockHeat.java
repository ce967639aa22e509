package lathe.opt;

import lathe.ir.Block;
import lathe.ir.ControlFlow;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Loops;
import lathe.ir.Op;

/** A guess at which blocks run often, and which hardly ever. */
final class BlockHeat {
  private final Loops loops;
  private final boolean[] cold;

  BlockHeat(Function function, ControlFlow flow) {
    loops = new Loops(flow);
    cold = new boolean[function.blockCount()];
    for (Block block : flow.order().reversed()) {
      Instruction last = block.terminator();
      boolean fails = !(last.op instanceof Op.Return);
      for (Block target : last.targets) {
        fails &= cold[target.id()];
      }
      cold[block.id()] = fails;
    }
    for (Block block : flow.order().subList(1, flow.order().size())) {
      boolean rare = true;
      for (Block source : flow.predecessors(block)) {
        rare &= cold[source.id()] || isUnexpected(source.terminator(), block);
      }
      cold[block.id()] |= rare;
    }
  }

  private static boolean isUnexpected(Instruction terminator, Block target) {
    return terminator.op instanceof Op.Branch(Op.Expectation expectation)
        && expectation != Op.Expectation.NONE
        && target == terminator.targets[expectation == Op.Expectation.TRUE ? 1 : 0];
  }

  /** Tells whether a block leads only to failures, or is reached only against expectation. */
  boolean isCold(Block block) {
    return cold[block.id()];
  }

  boolean isInLoop(Block block) {
    return loops.depth(block) > 0;
  }
}
