package lathe.ir;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

/**
 * The cycles of a function. If one of them has several entries, every stretch of the order that a
 * backward edge spans counts as a loop, which overstates loops but misses none.
 */
public final class Loops {
  private final ControlFlow flow;

  /** By position in the order: the position of the innermost loop's header, or 0 outside loops. */
  private final int[] header;

  private final int[] depth;

  public Loops(ControlFlow flow) {
    this.flow = flow;
    header = new int[flow.order().size()];
    depth = new int[header.length];
    if (!findNatural()) {
      findSpanned();
    }
  }

  /** Returns the position of the innermost loop's header, or 0 if the block runs at most once. */
  public int headerPosition(Block block) {
    return header[flow.position(block)];
  }

  /** Returns the number of loops around a block. */
  public int depth(Block block) {
    return depth[flow.position(block)];
  }

  private boolean findNatural() {
    List<Block> order = flow.order();
    int[] enclosing = new int[header.length];
    int[] outermost = new int[header.length];
    Arrays.setAll(outermost, i -> i);
    Deque<Block> pending = new ArrayDeque<>();
    for (int head = header.length - 1; head > 0; head--) {
      for (Block latch : flow.predecessors(order.get(head))) {
        if (flow.position(latch) >= head) {
          header[head] = head;
          pending.push(latch);
        }
      }
      while (!pending.isEmpty()) {
        int member = find(outermost, flow.position(pending.pop()));
        if (member < head) {
          return false;
        }
        if (member > head) {
          outermost[member] = head;
          enclosing[member] = head;
          Collections.addAll(pending, flow.predecessors(order.get(member)));
        }
      }
    }
    for (int i = 1; i < header.length; i++) {
      depth[i] = depth[enclosing[i]] + (header[i] == i ? 1 : 0);
      header[i] = header[i] == i ? i : enclosing[i];
    }
    return true;
  }

  private static int find(int[] outermost, int start) {
    int member = start;
    while (outermost[member] != member) {
      outermost[member] = outermost[outermost[member]];
      member = outermost[member];
    }
    return member;
  }

  private void findSpanned() {
    int[] lastLatch = new int[header.length];
    int[] open = new int[header.length];
    int count = 0;
    for (int i = 1; i < header.length; i++) {
      for (Block source : flow.predecessors(flow.order().get(i))) {
        lastLatch[i] = Math.max(lastLatch[i], flow.position(source));
      }
      open[count++] = i;
      while (count > 0 && lastLatch[open[count - 1]] < i) {
        count--;
      }
      header[i] = count == 0 ? 0 : open[count - 1];
      depth[i] = Math.min(count, 1);
    }
  }
}
