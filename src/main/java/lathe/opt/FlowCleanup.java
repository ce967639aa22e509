package lathe.opt;

import java.util.ArrayList;
import java.util.List;
import lathe.ir.Block;
import lathe.ir.ControlFlow;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import org.jspecify.annotations.Nullable;

/**
 * Removes unreachable and empty blocks, and joins straight runs of blocks. It leaves the blocks in
 * reverse postorder, so that other passes meet each definition before its uses.
 */
final class FlowCleanup {
  private FlowCleanup() {}

  static void run(Function function) {
    ControlFlow flow = new ControlFlow(function);
    if (bypassEmptyBlocks(function, flow.order())) {
      flow = new ControlFlow(function);
    }
    join(function, flow);
  }

  private static boolean bypassEmptyBlocks(Function function, List<Block> order) {
    @Nullable Block[] bypass = new Block[function.blockCount()];
    boolean changed = false;
    for (Block block : order.reversed()) {
      Instruction last = block.terminator();
      for (int i = 0; i < last.targets.length; i++) {
        Block further = bypass[last.targets[i].id()];
        if (further != null) {
          last.targets[i] = further;
          changed = true;
        }
      }
      if (last.op instanceof Op.Branch && last.targets[0] == last.targets[1]) {
        last = Instructions.jump(last.targets[0], last.location);
        block.instructions.set(block.instructions.size() - 1, last);
        changed = true;
      }
      if (block.instructions.size() == 1
          && block.parameters.isEmpty()
          && last.op instanceof Op.Jump
          && last.operands.length == 0) {
        bypass[block.id()] = last.targets[0];
      }
    }
    return changed;
  }

  private static void join(Function function, ControlFlow flow) {
    Substitution arguments = new Substitution(function);
    boolean substitutes = false;
    boolean[] absorbed = new boolean[function.blockCount()];
    function.blocks = new ArrayList<>();
    for (Block block : flow.order()) {
      if (absorbed[block.id()]) {
        continue;
      }
      function.blocks.add(block);
      while (block.terminator().op instanceof Op.Jump
          && flow.predecessors(block.terminator().targets[0]).length == 1) {
        Instruction jump = block.instructions.removeLast();
        Block next = jump.targets[0];
        for (int i = 0; i < jump.operands.length; i++) {
          arguments.replace(next.parameters.get(i), arguments.resolve(jump.operands[i]));
          substitutes = true;
        }
        block.instructions.addAll(next.instructions);
        absorbed[next.id()] = true;
      }
    }
    if (substitutes) {
      arguments.apply(function);
    }
  }
}
