package lathe.link.stackmap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import lathe.link.stackmap.Step.Control;

/** The control flow of a function's machine code. */
final class Blocks {
  /** Steps that run one after another. */
  static final class Block {
    final List<Step> steps;
    final List<Block> successors = new ArrayList<>(2);
    final List<Block> predecessors = new ArrayList<>(2);

    /** Its place in the order of addresses. */
    final int number;

    private Block(List<Step> steps, int number) {
      this.steps = steps;
      this.number = number;
    }
  }

  final List<Block> all = new ArrayList<>();

  /** The blocks at which the function may resume from any call. */
  final List<Block> resumptions = new ArrayList<>();

  private final Listing listing;
  private final Predicate<Step> returns;
  private final int start;
  private final int end;
  private final int[] blockStarts;

  /** Takes a function, and a test of whether a call returns. */
  Blocks(Listing listing, Predicate<Step> returns) {
    List<Step> steps = listing.steps();
    this.listing = listing;
    this.returns = returns;
    start = steps.getFirst().start();
    end = steps.getLast().end();
    BitSet leaders = new BitSet();
    for (Step step : steps) {
      List<Integer> targets = takesLabel(step) ? List.of(step.target()) : targets(step);
      targets.forEach(leaders::set);
      if (endsBlock(step)) {
        leaders.set(step.end());
      }
    }
    for (int first = 0, i = 1; i <= steps.size(); i++) {
      if (i == steps.size() || leaders.get(steps.get(i).start())) {
        all.add(new Block(steps.subList(first, i), all.size()));
        first = i;
      }
    }
    blockStarts = all.stream().mapToInt(block -> block.steps.getFirst().start()).toArray();
    all.forEach(this::connect);
    steps.stream().filter(this::takesLabel).forEach(step -> resumptions.add(at(step.target())));
    requireNoHiddenFlow();
  }

  private void connect(Block block) {
    Step last = block.steps.getLast();
    // LLVM sends cases that cannot occur to the function's end.
    targets(last).stream()
        .filter(target -> target != end)
        .distinct()
        .forEach(target -> block.successors.add(at(target)));
    if (continues(last) && last.end() < end) {
      block.successors.add(all.get(block.number + 1));
    }
    block.successors.forEach(successor -> successor.predecessors.add(block));
  }

  private boolean endsBlock(Step step) {
    return switch (step.control()) {
      case BRANCH, LINKS, UNLINKS -> true;
      default -> !continues(step);
    };
  }

  private boolean continues(Step step) {
    return switch (step.control()) {
      case JUMP, INDIRECT_JUMP, STOP -> false;
      case CALL -> returns.test(step);
      default -> true;
    };
  }

  private List<Integer> targets(Step step) {
    return switch (step.control()) {
      case JUMP, BRANCH -> isLocal(step) ? List.of(step.target()) : List.of();
      case INDIRECT_JUMP -> listing.targets(step);
      default -> List.of();
    };
  }

  private boolean takesLabel(Step step) {
    return step.control() == Control.TAKES_LABEL && isLocal(step) && step.target() != start;
  }

  private boolean isLocal(Step step) {
    return step.target() >= start && step.target() <= end && listing.hasLocalTarget(step);
  }

  private Block at(int offset) {
    int found = Arrays.binarySearch(blockStarts, offset);
    if (found < 0) {
      throw new UnmappableException("a jump leads to no instruction");
    }
    return all.get(found);
  }

  /** A jump out of the function, with its frame still there, would lead to code that uses that. */
  private void requireNoHiddenFlow() {
    BitSet linked = new BitSet();
    List<Block> work = new ArrayList<>(resumptions);
    all.stream()
        .filter(block -> block.steps.getLast().control() == Control.LINKS)
        .forEach(work::add);
    while (!work.isEmpty()) {
      Block block = work.removeLast();
      Step last = block.steps.getLast();
      if (linked.get(block.number) || last.control() == Control.UNLINKS) {
        continue;
      }
      linked.set(block.number);
      work.addAll(block.successors);
      boolean leaves =
          switch (last.control()) {
            case JUMP, BRANCH -> !isLocal(last);
            case INDIRECT_JUMP -> block.successors.isEmpty();
            default -> false;
          };
      if (leaves) {
        throw new UnmappableException("a jump leaves the function");
      }
    }
  }
}
