package lathe.ir;

import java.util.Arrays;
import java.util.List;

/** The dominator tree of the reachable blocks, found by the Semi-NCA algorithm. */
public final class Dominators {
  private final Block[] immediate;
  private final int[] enter;
  private final int[] size;
  private final Block[] preorder;

  public Dominators(Function function, ControlFlow flow) {
    immediate = new Block[function.blockCount()];
    enter = new int[immediate.length];
    size = new int[immediate.length];
    preorder = new Block[flow.discovered.length];
    findImmediate(flow);
    number(flow.order());
  }

  /** Returns the closest strict dominator; the entry is its own. */
  public Block immediate(Block block) {
    return immediate[block.id()];
  }

  /** Tells whether every path to {@code block} passes {@code dominator}, which may be itself. */
  public boolean dominates(Block dominator, Block block) {
    int distance = enter[block.id()] - enter[dominator.id()];
    return distance >= 0 && distance < size[dominator.id()];
  }

  /** Returns a preorder of the tree in which only the edges that close a cycle lead back. */
  public List<Block> preorder() {
    return Arrays.asList(preorder);
  }

  private void findImmediate(ControlFlow flow) {
    Block[] blocks = flow.discovered;
    int[] number = new int[immediate.length];
    int[] semi = new int[blocks.length];
    for (int i = 0; i < blocks.length; i++) {
      number[blocks[i].id()] = i;
      semi[i] = i;
    }
    int[] least = semi.clone();
    int[] ancestor = Arrays.copyOf(flow.discoveredFrom, blocks.length);
    int[] parent = ancestor.clone();
    int[] path = new int[blocks.length];
    for (int i = blocks.length - 1; i > 0; i--) {
      for (Block predecessor : flow.predecessors(blocks[i])) {
        int source = number[predecessor.id()];
        int depth = 0;
        for (int node = source; ancestor[node] > i; node = ancestor[node]) {
          path[depth++] = node;
        }
        while (depth > 0) {
          int node = path[--depth];
          least[node] = Math.min(least[node], least[ancestor[node]]);
          ancestor[node] = ancestor[ancestor[node]];
        }
        semi[i] = Math.min(semi[i], least[source]);
      }
      least[i] = semi[i];
    }
    immediate[blocks[0].id()] = blocks[0];
    for (int i = 1; i < blocks.length; i++) {
      while (parent[i] > semi[i]) {
        parent[i] = parent[parent[i]];
      }
      immediate[blocks[i].id()] = blocks[parent[i]];
    }
  }

  private void number(List<Block> order) {
    for (int i = order.size() - 1; i >= 0; i--) {
      int id = order.get(i).id();
      size[id]++;
      if (i > 0) {
        size[immediate[id].id()] += size[id];
      }
    }
    int[] used = new int[immediate.length];
    preorder[0] = order.getFirst();
    for (Block block : order.subList(1, order.size())) {
      int parent = immediate[block.id()].id();
      enter[block.id()] = enter[parent] + 1 + used[parent];
      used[parent] += size[block.id()];
      preorder[enter[block.id()]] = block;
    }
  }
}
