package lathe.link.stackmap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import lathe.link.stackmap.Blocks.Block;

/**
 * Finds the places whose present value may still be read after each call. Taking an object's
 * address counts as reading all of it. What is read through an address that exists already is left
 * to the runtime, which follows pointers into the stack.
 */
final class Liveness {
  /** What is live after a call, and the cells that an object may occupy during it. */
  record Call(int returnAddress, BitSet live, BitSet occupied) {}

  private final Blocks blocks;
  private final Frame frame;
  private final HeldAddresses held;
  private final TreeMap<Integer, List<Marked>> marks;
  private final boolean keepsObjects;
  private final BitSet[] liveIn;
  private final BitSet[] begunIn;

  /**
   * Analyses a function.
   *
   * @param keepsObjects whether each object stays live from its beginning on
   */
  Liveness(Blocks blocks, Frame frame, List<Marked> marks, boolean keepsObjects) {
    this.blocks = blocks;
    this.frame = frame;
    held = new HeldAddresses(blocks, frame);
    this.marks =
        marks.stream()
            .collect(Collectors.groupingBy(Marked::offset, TreeMap::new, Collectors.toList()));
    this.keepsObjects = keepsObjects;
    liveIn = emptySets();
    begunIn = emptySets();
    solveLiveness();
    if (!frame.objects().isEmpty()) {
      blocks.resumptions.forEach(block -> begunIn[block.number].or(frame.objectCells()));
      solveBeginnings();
    }
  }

  /** Returns the calls that pass a test, by address. */
  List<Call> atCalls(Predicate<Step> wanted) {
    BitSet always = new BitSet();
    blocks.resumptions.forEach(block -> always.or(liveIn[block.number]));
    always.clear(0, frame.linkage.registers());
    List<Call> calls = new ArrayList<>();
    for (Block block : blocks.all) {
      List<Call> backwards = new ArrayList<>();
      undo(
          block,
          liveOut(block),
          (step, live) -> {
            if (step.control() == Step.Control.CALL && wanted.test(step)) {
              BitSet places = (BitSet) always.clone();
              places.or(live);
              backwards.add(call(step, places, begunBefore(block, step.start())));
            }
          });
      calls.addAll(backwards.reversed());
    }
    return calls;
  }

  private Call call(Step step, BitSet live, BitSet occupied) {
    BitSet vacant = frame.objectCells();
    vacant.andNot(occupied);
    live.andNot(vacant);
    if (keepsObjects) {
      live.or(occupied);
    }
    return new Call(step.end(), live, occupied);
  }

  private void solveLiveness() {
    BitSet[] surviving = new BitSet[liveIn.length];
    for (Block block : blocks.all) {
      undo(block, liveIn[block.number], (_, _) -> {});
      surviving[block.number] = new BitSet();
      surviving[block.number].set(0, frame.size());
      undo(block, surviving[block.number], (_, _) -> {});
    }
    BitSet stale = new BitSet();
    stale.set(0, liveIn.length);
    // Sweeps from the end follow most edges at once.
    for (int from = liveIn.length; !stale.isEmpty(); ) {
      int number = stale.previousSetBit(from);
      from = number < 0 ? liveIn.length : number;
      if (number >= 0) {
        stale.clear(number);
        Block block = blocks.all.get(number);
        BitSet passing = liveOut(block);
        passing.and(surviving[number]);
        if (grow(liveIn[number], passing)) {
          block.predecessors.forEach(predecessor -> stale.set(predecessor.number));
        }
      }
    }
  }

  private BitSet liveOut(Block block) {
    BitSet live = new BitSet();
    block.successors.forEach(successor -> live.or(liveIn[successor.number]));
    return live;
  }

  /** Goes back through a block, and shows each step with what is live after it. */
  private void undo(Block block, BitSet live, BiConsumer<Step, BitSet> observer) {
    for (Step step : block.steps.reversed()) {
      observer.accept(step, live);
      frame.undo(step, held.before(step), live);
      if (marks.get(step.start()) instanceof List<Marked> here) {
        frame.undo(here, live);
      }
    }
  }

  private void solveBeginnings() {
    BitSet stale = new BitSet();
    stale.set(0, begunIn.length);
    for (int from = 0; !stale.isEmpty(); ) {
      int number = stale.nextSetBit(from);
      from = Math.max(number, 0);
      if (number >= 0) {
        stale.clear(number);
        Block block = blocks.all.get(number);
        BitSet begun = begunBefore(block, Integer.MAX_VALUE);
        for (Block successor : block.successors) {
          if (grow(begunIn[successor.number], begun)) {
            stale.set(successor.number);
          }
        }
      }
    }
  }

  /** Returns the cells of the objects that may have begun before an offset in a block. */
  private BitSet begunBefore(Block block, int offset) {
    BitSet begun = (BitSet) begunIn[block.number].clone();
    int end = Math.min(offset, block.steps.getLast().end());
    for (List<Marked> here : marks.subMap(block.steps.getFirst().start(), end).values()) {
      here.stream().filter(Marked::isObject).forEach(mark -> frame.begin(mark, begun));
    }
    return begun;
  }

  /** Adds to a set, and tells whether that changed it. */
  private static boolean grow(BitSet set, BitSet more) {
    int before = set.cardinality();
    set.or(more);
    return set.cardinality() != before;
  }

  private BitSet[] emptySets() {
    BitSet[] sets = new BitSet[blocks.all.size()];
    Arrays.setAll(sets, _ -> new BitSet());
    return sets;
  }
}
