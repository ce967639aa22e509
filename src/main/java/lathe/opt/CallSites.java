package lathe.opt;

import java.util.Set;
import lathe.ir.Block;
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
  private final BlockHeat heat;
  private final Contexts contexts;
  private final Set<Register> retained;
  private final Set<Register> storedAway;

  CallSites(Program program, Function function) {
    this.program = program;
    heat = new BlockHeat(function, new ControlFlow(function));
    contexts = new Contexts(function);
    Origins origins = new Origins(program, function);
    retained = origins.retained(true);
    storedAway = origins.storedAway();
  }

  /** Returns the cost that saving the call itself justifies. */
  int ordinaryLimit(Block block, Instruction call, Template template) {
    if (heat.isCold(block)
        || template.is(Trait.HEAVY_FRAME)
        || (template.is(Trait.MIXES_CAPTURES) && contexts.of(Instructions.context(call)) == null)) {
      return 0;
    }
    int limit = heat.isInLoop(block) ? Costs.IN_LOOP : Costs.ORDINARY;
    return template.is(Trait.DELEGATES) || template.is(Trait.LOOPS) ? limit / 2 : limit;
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
    if (keepsFreshResult(call, template)) {
      limit = Math.max(limit, Costs.FRESH_RESULT);
    }
    if (knowsTarget(call, template)) {
      boolean repeats = template.is(Trait.LOOPS) || (heat.isInLoop(block) && !template.is(Trait.HEAVY_FRAME));
      int once = template.is(Trait.HEAVY_FRAME) ? 0 : Costs.ORDINARY;
      limit = Math.max(limit, repeats || passesAllocation(call) ? Costs.KNOWN_TARGET : once);
    }
    return limit;
  }

  /** Tells whether inlining a call moves the only copy of the callee. */
  boolean isSoleCall(Instruction call) {
    return contexts.of(Instructions.context(call)) instanceof Contexts.Binding binding
        && !binding.shared
        && binding.calls == 1;
  }

  private boolean keepsFreshResult(Instruction call, Template template) {
    for (int i = 0; i < call.results.length; i++) {
      if (Template.has(template.freshResults(), i) && !retained.contains(call.results[i])) {
        return true;
      }
    }
    return Template.has(template.freshResults(), call.results.length);
  }

  private boolean knowsTarget(Instruction call, Template template) {
    for (int i = 1; i < call.operands.length; i++) {
      if (Template.has(template.dispatchers(), i - 1)
          && (contexts.of(call.operands[i]) != null
              || (Instructions.symbol(call.operands[i]) instanceof String symbol
                  && program.readOnlyGlobal(symbol) != null))) {
        return true;
      }
    }
    return false;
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
