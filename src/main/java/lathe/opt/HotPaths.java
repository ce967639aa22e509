package lathe.opt;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import lathe.ir.Block;
import lathe.ir.ControlFlow;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Location;
import lathe.ir.Loops;
import lathe.ir.Op;
import lathe.ir.Scope;
import org.jspecify.annotations.Nullable;

/**
 * Marks the functions that the profile finds hot, and the branches that it shows to go one way.
 *
 * <p>Samples measure time and not counts, and cheap code may well have none. So a target is taken
 * for rare only if it has no samples where the code around it leads one to expect many.
 */
final class HotPaths {
  /**
   * With this many expected, a target that is taken a third of the time has some 19 times in 20.
   */
  private static final int EXPECTED_SAMPLES = 9;

  /** A line of one activation. */
  private record Row(Scope scope, int line, @Nullable Location inlinedAt) {
    static Row of(Location at) {
      return new Row(at.scope(), at.line(), at.inlinedAt());
    }
  }

  private final Profile profile;
  private final Map<Row, Integer> costs = new HashMap<>();

  private HotPaths(Profile profile) {
    this.profile = profile;
  }

  static void run(Program program) {
    Profile profile = program.options.profile();
    program.forEachFunction(
        function -> {
          if (program.isSampled(function)
              && profile.isHot(function.scope)
              && !function.attributes.contains(Function.Attribute.COLD)) {
            function.attributes.add(Function.Attribute.HOT);
            new HotPaths(profile).weighBranches(function);
          }
        });
  }

  private void weighBranches(Function function) {
    ControlFlow flow = new ControlFlow(function);
    Loops loops = new Loops(flow);
    for (Block block : flow.order()) {
      block.instructions.forEach(
          at -> costs.merge(Row.of(at.location), Costs.of(at), Integer::sum));
    }
    for (Block block : flow.order()) {
      Instruction branch = block.terminator();
      if (!branch.op.equals(new Op.Branch(Op.Expectation.NONE))) {
        continue;
      }
      for (int i = 0; i < 2; i++) {
        Block target = branch.targets[i];
        Block other = branch.targets[1 - i];
        if (flow.predecessors(target).length == 1
            && loops.depth(other) == loops.depth(block)
            && isRare(target, List.of(block, other), branch.location)) {
          branch.op = new Op.Branch(i == 0 ? Op.Expectation.FALSE : Op.Expectation.TRUE);
          break;
        }
      }
    }
  }

  private boolean isRare(Block target, List<Block> around, Location branch) {
    int cost = 0;
    for (Instruction instruction : target.instructions) {
      Location at = instruction.location;
      while (at != null && !isInSameActivation(at, branch)) {
        at = at.inlinedAt();
      }
      if (at != null && at.line() != branch.line()) {
        if (profile.line(at).total > 0) {
          return false;
        }
        cost += Costs.of(instruction);
      }
    }
    return cost * samplesPerCost(around, branch) >= EXPECTED_SAMPLES;
  }

  private double samplesPerCost(List<Block> blocks, Location branch) {
    double samples = 0;
    int total = 0;
    for (Block block : blocks) {
      for (Instruction instruction : block.instructions) {
        Location at = instruction.location;
        int cost = Costs.of(instruction);
        if (cost > 0 && isInSameActivation(at, branch)) {
          samples += (double) profile.line(at).self * cost / costs.getOrDefault(Row.of(at), cost);
          total += cost;
        }
      }
    }
    return samples / Math.max(total, 1);
  }

  private static boolean isInSameActivation(Location a, Location b) {
    return !a.scope().wrapper()
        && a.scope().equals(b.scope())
        && Objects.equals(a.inlinedAt(), b.inlinedAt());
  }
}
