package lathe.ir;

import java.util.Arrays;
import java.util.List;

/** The reachable blocks of a function and the edges between them, as they were when it was made. */
public final class ControlFlow {
  private static final Block[] NONE = {};

  private final Block[] order;
  private final int[] position;
  private final Block[][] predecessors;

  /** The blocks in the order in which the depth-first search found them. */
  final Block[] discovered;

  /** For each index into {@link #discovered}, that of the block from which it was found. */
  final int[] discoveredFrom;

  public ControlFlow(Function function) {
    int limit = function.blockCount();
    Block[] found = new Block[limit];
    Block[] finished = new Block[limit];
    int[] edgesIn = new int[limit];
    int[] edgesLeft = new int[limit];
    discoveredFrom = new int[limit];
    position = new int[limit];
    Arrays.fill(position, -1);

    int foundCount = 1;
    int finishedCount = 0;
    found[0] = function.entry();
    edgesLeft[0] = successors(found[0]).length;
    position[found[0].id()] = 0;
    discoveredFrom[0] = -1;
    for (int current = 0; current >= 0; ) {
      if (edgesLeft[current] == 0) {
        finished[limit - ++finishedCount] = found[current];
        current = discoveredFrom[current];
        continue;
      }
      // Going through the targets backwards puts the first of them first in the final order.
      Block next = successors(found[current])[--edgesLeft[current]];
      edgesIn[next.id()]++;
      if (position[next.id()] < 0) {
        position[next.id()] = 0;
        found[foundCount] = next;
        edgesLeft[foundCount] = successors(next).length;
        discoveredFrom[foundCount] = current;
        current = foundCount++;
      }
    }
    discovered = Arrays.copyOf(found, foundCount);
    order = Arrays.copyOfRange(finished, limit - finishedCount, limit);

    predecessors = new Block[order.length][];
    for (int i = 0; i < order.length; i++) {
      position[order[i].id()] = i;
      predecessors[i] = new Block[edgesIn[order[i].id()]];
    }
    for (int i = order.length - 1; i >= 0; i--) {
      for (Block target : successors(order[i])) {
        predecessors[position[target.id()]][--edgesIn[target.id()]] = order[i];
      }
    }
  }

  private static Block[] successors(Block block) {
    return block.isTerminated() ? block.terminator().targets : NONE;
  }

  /** Returns the blocks in reverse postorder, where only the edges that close a cycle lead back. */
  public List<Block> order() {
    return Arrays.asList(order);
  }

  /** Returns the index of a block in {@link #order}, or -1 if it is unreachable. */
  public int position(Block block) {
    return position[block.id()];
  }

  /** Returns the source of each edge into a reachable block, in {@link #order}. */
  public Block[] predecessors(Block block) {
    return predecessors[position[block.id()]];
  }
}
