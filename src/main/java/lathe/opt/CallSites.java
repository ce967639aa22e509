package lathe.opt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.ControlFlow;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;
import lathe.opt.Template.Trait;

/** Judges how large a body each call of one function is worth replacing with. */
final class CallSites {
  private final Program program;
  private final Callee self;
  private final BlockHeat heat;
  private final Contexts contexts;
  private final Set<Register> retained;
  private final Set<Register> storedAway;
  private final Set<Register> used = new HashSet<>();

  CallSites(Program program, Function function) {
    this.program = program;
    self = program.facts(function);
    heat = new BlockHeat(function, new ControlFlow(function));
    contexts = new Contexts(function);
    Origins origins = new Origins(program, function);
    retained = origins.retained(true);
    storedAway = origins.storedAway();
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        for (Value operand : instruction.operands) {
          if (operand instanceof Register register) {
            used.add(register);
          }
        }
      }
    }
  }

  /** Returns the cost that saving the call itself justifies. */
  int ordinaryLimit(Block block, Instruction call, Template template) {
    if (heat.isCold(block) || template.is(Trait.HEAVY_FRAME) || template.hidesEscapes(call)) {
      return 0;
    }
    if (template.is(Trait.RECURSIVE)) {
      // In itself a copy halves the calls; elsewhere it saves only the first.
      return program.calleeOf(call) == self && !template.is(Trait.LOOPS) ? Costs.ORDINARY : 0;
    }
    int limit = heat.isInLoop(block) ? Costs.IN_LOOP : Costs.ORDINARY;
    return template.is(Trait.DELEGATES) || template.is(Trait.LOOPS) ? limit / 2 : limit;
  }

  /** Returns the cost that saving a call justifies if the profile finds it hot. */
  static int hotLimit(Instruction call, Template template) {
    if (template.is(Trait.HEAVY_FRAME)
        || template.is(Trait.RECURSIVE)
        || template.hidesEscapes(call)) {
      return 0;
    }
    return template.is(Trait.LOOPS) ? Costs.HOT / 2 : Costs.HOT;
  }

  /** Returns the cost that what inlining reveals justifies, or 0 if it reveals nothing. */
  int specialLimit(Block block, Instruction call, Template template) {
    int limit = 0;
    if (contexts.of(Instructions.context(call)) instanceof Contexts.Binding binding
        && !binding.shared
        && binding.calls > 0) {
      limit = binding.calls == 1 ? Costs.SOLE_CALL : Costs.PRIVATE_CLOSURE / binding.calls;
    }
    if (heat.isCold(block)) {
      return limit;
    }
    limit = Math.max(limit, freshLimit(call, template));
    if (!knownTargets(block, call, template).isEmpty()) {
      boolean repeats =
          template.is(Trait.LOOPS) || (heat.isInLoop(block) && !template.is(Trait.HEAVY_FRAME));
      int once = template.is(Trait.HEAVY_FRAME) ? 0 : Costs.ORDINARY;
      limit =
          Math.max(
              limit,
              repeats || (template.is(Trait.CALLS_BACK) && passesAllocation(call))
                  ? Costs.KNOWN_TARGET
                  : once);
    }
    return limit;
  }

  /** Tells whether inlining a call moves the only copy of the callee. */
  boolean isSoleCall(Instruction call) {
    return contexts.of(Instructions.context(call)) instanceof Contexts.Binding binding
        && !binding.shared
        && binding.calls == 1;
  }

  private int freshLimit(Instruction call, Template template) {
    // Such a call is made for what the callee's own calls do, beside which an allocation is little.
    if (template.is(Trait.DELEGATES) && isDiscarded(call)) {
      return 0;
    }
    for (int i = 0; i < call.results.length; i++) {
      if (Template.has(template.freshResults(), i) && !retained.contains(call.results[i])) {
        return Costs.FRESH_RESULT;
      }
    }
    return Template.has(template.freshResults(), call.results.length) ? Costs.FRESH_IN_MEMORY : 0;
  }

  private boolean isDiscarded(Instruction call) {
    return call.results.length > 0 && Arrays.stream(call.results).noneMatch(used::contains);
  }

  /** Returns what is known here of the arguments by which the callee chooses code. */
  List<Specializer.Known> knownTargets(Block block, Instruction call, Template template) {
    List<Specializer.Known> known = new ArrayList<>();
    for (int i = 0; i < call.operands.length - 1 && !heat.isCold(block); i++) {
      Value argument = call.operands[i + 1];
      if (!Template.has(template.dispatchers(), i)) {
        continue;
      }
      if (contexts.codeOf(argument) instanceof Constant code) {
        known.add(new Specializer.Known(i, code, true));
      } else if (Instructions.symbol(argument) instanceof String symbol
          && program.readOnlyGlobal(symbol) != null) {
        known.add(new Specializer.Known(i, argument, false));
      }
    }
    return known;
  }

  /** Tells whether an argument is memory that only the unknown target sends to the heap. */
  private boolean passesAllocation(Instruction call) {
    for (Value argument : call.operands) {
      Instruction source = Instructions.definition(Place.of(argument).base());
      if (source != null
          && source.op instanceof Op.Alloc
          && contexts.of(source.result()) == null
          && !storedAway.contains(source.result())) {
        return true;
      }
    }
    return false;
  }
}
