package lathe.link.stackmap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.link.stackmap.Blocks.Block;

/**
 * Finds the reads of a preserved register that is sure to hold the address of one of the frame's
 * objects. LLVM computes such an address before a loop. If the register counted as a pointer, the
 * object would keep what the last iteration left in it; so each read counts as taking it anew.
 */
final class HeldAddresses {
  /** No object lies at the frame pointer. */
  static final int UNKNOWN = 0;

  private final int[] allUnknown;
  private final Frame frame;
  private final Map<Integer, int[]> beforeSteps = new HashMap<>();

  HeldAddresses(Blocks blocks, Frame frame) {
    this.frame = frame;
    allUnknown = new int[frame.linkage.registers()];
    if (frame.objects().isEmpty()) {
      return;
    }
    int[][] atEntry = new int[blocks.all.size()][];
    List<Block> work = new ArrayList<>(blocks.resumptions);
    work.add(blocks.all.getFirst());
    work.forEach(block -> atEntry[block.number] = allUnknown);
    while (!work.isEmpty()) {
      Block block = work.removeLast();
      int[] held = atEntry[block.number];
      for (Step step : block.steps) {
        if (step.reads() != 0) {
          beforeSteps.put(step.start(), held);
        }
        held = after(step, held);
      }
      for (Block successor : block.successors) {
        int[] known = atEntry[successor.number];
        atEntry[successor.number] = known == null ? held : common(known, held);
        if (!Arrays.equals(known, atEntry[successor.number])) {
          work.add(successor);
        }
      }
    }
  }

  /** Returns the displacement that each register holds, if the step reads any. */
  int[] before(Step step) {
    return step.reads() == 0 ? allUnknown : beforeSteps.getOrDefault(step.start(), allUnknown);
  }

  private int[] after(Step step, int[] held) {
    if (step.changes() == 0) {
      return held;
    }
    boolean takes = step.access() == Step.Access.ADDRESS && frame.hasObjectAt(step.displacement());
    int[] next = held.clone();
    for (int register = 0; register < next.length; register++) {
      if ((step.changes() & (1 << register)) != 0) {
        next[register] = takes && step.writes() == 1 << register ? step.displacement() : UNKNOWN;
      }
    }
    return next;
  }

  private static int[] common(int[] a, int[] b) {
    int[] both = new int[a.length];
    Arrays.setAll(both, i -> a[i] == b[i] ? a[i] : UNKNOWN);
    return both;
  }
}
