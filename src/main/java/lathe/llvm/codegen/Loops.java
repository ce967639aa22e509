package lathe.llvm.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The natural loops of an LLVM function. */
final class Loops {
  /** A loop, with the blocks of its inner loops. */
  final class Loop {
    private final int header;
    private final BitSet body = new BitSet();
    private @Nullable Loop parent;
    private long exit = -1;

    private Loop(int header) {
      this.header = header;
    }

    boolean contains(long block) {
      return body.get(index(block));
    }

    /** Returns a block that only this loop leads to, if possible one that never returns; or 0. */
    long coldestExit() {
      if (exit < 0) {
        exit = findExit();
      }
      return exit;
    }

    private long findExit() {
      long found = 0;
      for (int block = body.nextSetBit(0); block >= 0; block = body.nextSetBit(block + 1)) {
        for (int target : successors[block]) {
          if (!body.get(target) && predecessors.get(target).stream().allMatch(body::get)) {
            found = blocks[target];
            if (Views.opcode(Api.GetBasicBlockTerminator.call(found)) == Views.UNREACHABLE) {
              return found;
            }
          }
        }
      }
      return found;
    }
  }

  private final long[] blocks;
  private final Map<Long, Integer> indices = new HashMap<>();
  private final int[][] successors;
  private final List<List<Integer>> predecessors = new ArrayList<>();
  private final @Nullable Loop[] innermost;
  private final List<Loop> loops;

  /** Takes the blocks of a function, of which none that has a successor is unreachable. */
  Loops(long[] blocks) {
    this.blocks = blocks;
    successors = new int[blocks.length][];
    innermost = new Loop[blocks.length];
    for (long block : blocks) {
      indices.put(block, indices.size());
      predecessors.add(new ArrayList<>(2));
    }
    for (int i = 0; i < blocks.length; i++) {
      long terminator = Api.GetBasicBlockTerminator.call(blocks[i]);
      successors[i] = new int[Api.GetNumSuccessors.number(terminator)];
      for (int edge = 0; edge < successors[i].length; edge++) {
        successors[i][edge] = index(Api.GetSuccessor.call(terminator, edge));
        predecessors.get(successors[i][edge]).add(i);
      }
    }
    loops = find();
    loops.sort(Comparator.comparingInt(loop -> -loop.body.cardinality()));
    for (Loop loop : loops) {
      loop.parent = innermost[loop.header];
      loop.body.stream().forEach(block -> innermost[block] = loop);
    }
  }

  /**
   * Returns the outermost loop around a block in which a value is not computed, if there is one.
   */
  @Nullable Loop invariantIn(long block, long value) {
    long definition = Views.opcode(value) == 0 ? 0 : Api.GetInstructionParent.call(value);
    Loop found = null;
    for (Loop loop = innermost[index(block)]; loop != null; loop = loop.parent) {
      if (definition != 0 && loop.contains(definition)) {
        break;
      }
      found = loop;
    }
    return found;
  }

  int count() {
    return loops.size();
  }

  private int index(long block) {
    return Objects.requireNonNull(indices.get(block));
  }

  /** Searches depth first for the edges that lead back to a block on the current path. */
  private List<Loop> find() {
    Map<Integer, Loop> byHeader = new TreeMap<>();
    int[] path = new int[blocks.length];
    int[] edgesDone = new int[blocks.length];
    BitSet seen = new BitSet();
    BitSet onPath = new BitSet();
    for (int depth = 0; depth >= 0; ) {
      int block = path[depth];
      seen.set(block);
      onPath.set(block);
      if (edgesDone[block] == successors[block].length) {
        onPath.clear(block);
        depth--;
        continue;
      }
      int target = successors[block][edgesDone[block]++];
      if (onPath.get(target)) {
        addPathsTo(block, byHeader.computeIfAbsent(target, Loop::new));
      } else if (!seen.get(target)) {
        path[++depth] = target;
      }
    }
    return new ArrayList<>(byHeader.values());
  }

  /** Adds the blocks between the header and a latch, unless the header can be bypassed. */
  private void addPathsTo(int latch, Loop loop) {
    loop.body.set(loop.header);
    List<Integer> added = new ArrayList<>();
    Deque<Integer> work = new ArrayDeque<>(List.of(latch));
    while (!work.isEmpty()) {
      int block = work.pop();
      if (block == 0) {
        added.forEach(loop.body::clear);
        return;
      }
      if (!loop.body.get(block)) {
        loop.body.set(block);
        added.add(block);
        work.addAll(predecessors.get(block));
      }
    }
  }
}
