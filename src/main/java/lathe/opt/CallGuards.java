package lathe.opt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lathe.ir.Block;
import lathe.ir.Builder;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Linkage;
import lathe.ir.Location;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scalar;
import lathe.ir.Scope;
import lathe.ir.Signature;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * Tests a hot indirect call for the targets that the profile gives, and calls those directly so
 * that they can be inlined. The indirect call stays for all others, so any profile is safe.
 */
final class CallGuards {
  private static final int MOST_TARGETS = 2;

  /** The percentages of a line's calls that earn a target a test, and make the test expected. */
  private static final int COMMON = 25;

  private static final int DOMINANT = 95;

  private record Target(Callee callee, long percentage) {}

  /** A callee of a line in one activation. */
  private record Use(Scope scope, int line, @Nullable Location inlinedAt, Profile.Routine callee) {
    static Use of(Location location, Profile.Routine callee) {
      Location at = Profile.outsideWrappers(location);
      return new Use(at.scope(), at.line(), at.inlinedAt(), callee);
    }
  }

  private final Program program;
  private final Profile profile;
  private final Set<Instruction> guarded = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<String, List<Function>> byName = new HashMap<>();
  private final Map<Profile.Routine, List<Function>> byRoutine = new HashMap<>();

  CallGuards(Program program) {
    this.program = program;
    profile = program.options.profile();
  }

  /** Tells whether it has guarded a call. */
  boolean insert(Function function) {
    // The copies of a merged function must be alike, whatever targets their modules can name.
    if (!program.isSampled(function)
        || function.linkage == Linkage.MERGED
        || function.linkage == Linkage.MERGED_KEPT) {
      return false;
    }
    int before = guarded.size();
    Set<Use> direct = directUses(function);
    Substitution results = new Substitution(function);
    Builder builder = new Builder(function);
    for (Block block : List.copyOf(function.blocks)) {
      List<Instruction> instructions = block.instructions;
      block.instructions = new ArrayList<>(instructions.size());
      builder.moveTo(block);
      for (Instruction instruction : instructions) {
        List<Target> targets = targetsOf(instruction, direct);
        if (targets.isEmpty()) {
          builder.block().instructions.add(instruction);
        } else {
          guard(builder, instruction, targets, results);
        }
      }
    }
    results.apply(function);
    return guarded.size() > before;
  }

  /** Finds the samples that other calls account for, as a profile tells only lines apart. */
  private Set<Use> directUses(Function function) {
    Set<Use> uses = new HashSet<>();
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        if (program.calleeOf(instruction) instanceof Callee callee
            && profile.routine(callee.symbol) instanceof Profile.Routine routine) {
          uses.add(Use.of(instruction.location, routine));
        }
        for (Location at = instruction.location; at.inlinedAt() != null; at = at.inlinedAt()) {
          if (profile.routine(at.scope()) instanceof Profile.Routine routine) {
            uses.add(Use.of(at.inlinedAt(), routine));
          }
        }
      }
    }
    return uses;
  }

  private List<Target> targetsOf(Instruction call, Set<Use> direct) {
    if (!(call.op instanceof Op.Call op && call.operands[0] instanceof Register)
        || op.borrows()
        || guarded.contains(call)) {
      return List.of();
    }
    Map<Profile.Routine, Long> counts = new LinkedHashMap<>(profile.line(call.location).calls);
    counts.keySet().removeIf(routine -> direct.contains(Use.of(call.location, routine)));
    long total = counts.values().stream().mapToLong(Long::longValue).sum();
    List<Target> targets = new ArrayList<>();
    counts.forEach(
        (routine, count) -> {
          if (profile.isHot(count)
              && 100 * count / total >= COMMON
              && codeOf(routine, op.signature()) instanceof Callee callee
              && callee.template instanceof Template template
              && template.cost() <= CallSites.hotLimit(call, template)) {
            targets.add(new Target(callee, 100 * count / total));
          }
        });
    targets.sort(Comparator.comparingLong(Target::percentage).reversed());
    return targets.subList(0, Math.min(targets.size(), MOST_TARGETS));
  }

  /** Returns the code by which a call reaches a routine, if the module can name just one. */
  private @Nullable Callee codeOf(Profile.Routine routine, Signature call) {
    if (byName.isEmpty()) {
      program.module.functions.values().forEach(this::index);
    }
    for (String entry : routine.entries) {
      Callee callee =
          program.callee(entry) instanceof Callee named
              ? named
              : only(byName.getOrDefault(entry, List.of()), call);
      if (callee != null && callee.signature.accepts(call)) {
        return callee;
      }
    }
    return only(byRoutine.getOrDefault(routine, List.of()), call);
  }

  private void index(Function function) {
    byName.computeIfAbsent(function.scope.name(), _ -> new ArrayList<>()).add(function);
    if (profile.routine(function.scope) instanceof Profile.Routine routine) {
      byRoutine.computeIfAbsent(routine, _ -> new ArrayList<>()).add(function);
    }
  }

  private @Nullable Callee only(List<Function> functions, Signature call) {
    List<Function> fitting = functions.stream().filter(f -> f.signature.accepts(call)).toList();
    return fitting.size() == 1 ? program.facts(fitting.getFirst()) : null;
  }

  private void guard(Builder ir, Instruction call, List<Target> targets, Substitution results) {
    Op.Call op = (Op.Call) call.op;
    List<Value> arguments = Arrays.asList(call.operands).subList(1, call.operands.length);
    Block after = ir.newBlock(op.signature().results().toArray(Scalar[]::new));
    ir.location = call.location;
    for (Target target : targets) {
      Value code = Constant.address(target.callee.symbol);
      Block hit = ir.newBlock();
      Block miss = ir.newBlock();
      // A table may hold wrappers around the target, which no profile shows. The test then fails.
      boolean expected = target.percentage >= DOMINANT && op.signature().hasContext();
      ir.branch(
          ir.compare(Op.Compare.EQ, call.operands[0], code),
          hit,
          miss,
          expected ? Op.Expectation.TRUE : Op.Expectation.NONE);
      ir.moveTo(hit);
      ir.jump(after, ir.call(op, code, arguments).toArray(Value[]::new));
      ir.moveTo(miss);
      program.remark(call.location, "PGO devirtualizing call to " + target.callee.symbol);
    }
    List<Value> given = ir.call(op, call.operands[0], arguments);
    guarded.add(ir.block().instructions.getLast());
    ir.jump(after, given.toArray(Value[]::new));
    ir.moveTo(after);
    for (int i = 0; i < call.results.length; i++) {
      results.replace(call.results[i], after.parameters.get(i));
    }
  }
}
