package lathe.opt;

import java.util.Arrays;
import java.util.Set;
import lathe.ir.Block;
import lathe.ir.ControlFlow;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Loops;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;

/** Judges how large a body each call of one function is worth replacing with. */
final class CallSites {
  private final Program program;
  private final Loops loops;
  private final Contexts contexts;
  private final Set<Register> retained;

  /** By block: whether every path from it ends in a failure. */
  private final boolean[] failing;

  CallSites(Program program, Function function) {
    this.program = program;
    ControlFlow flow = new ControlFlow(function);
    loops = new Loops(flow);
    contexts = new Contexts(function);
    retained = new Origins(function).retained(true);
    failing = new boolean[function.blockCount()];
    for (Block block : flow.order().reversed()) {
      Instruction last = block.terminator();
      failing[block.id()] =
          !(last.op instanceof Op.Return)
              && Arrays.stream(last.targets).allMatch(target -> failing[target.id()]);
    }
  }

  /** Returns the cost that saving the call itself justifies. */
  int ordinaryLimit(Block block, Template template) {
    if (failing[block.id()] || template.frameSize() > Costs.FRAME) {
      return 0;
    }
    return loops.depth(block) > 0 ? Costs.IN_LOOP : Costs.ORDINARY;
  }

  /** Returns the cost that what inlining reveals justifies, or 0 if it reveals nothing. */
  int specialLimit(Block block, Instruction call, Template template) {
    int limit = 0;
    if (contexts.of(Instructions.context(call)) instanceof Contexts.Binding binding) {
      limit =
          binding.shared || binding.calls == 0
              ? 0
              : binding.calls == 1 ? Costs.SOLE_CALL : Costs.PRIVATE_CLOSURE / binding.calls;
    }
    if (failing[block.id()]) {
      return limit;
    }
    for (int i = 1; i < call.operands.length; i++) {
      if (Template.has(template.dispatchers(), i - 1) && isKnownTarget(call.operands[i])) {
        limit = Math.max(limit, Costs.KNOWN_TARGET);
      }
    }
    for (int i = 0; i <= call.results.length; i++) {
      if (Template.has(template.freshResults(), i)
          && (i == call.results.length || !retained.contains(call.results[i]))) {
        limit = Math.max(limit, Costs.FRESH_RESULT);
      }
    }
    return limit;
  }

  /** Tells whether inlining a call moves the only copy of the callee. */
  boolean isSoleCall(Instruction call) {
    return contexts.of(Instructions.context(call)) instanceof Contexts.Binding binding
        && !binding.shared
        && binding.calls == 1;
  }

  private boolean isKnownTarget(Value argument) {
    String symbol = Instructions.symbol(argument);
    return symbol != null ? program.readOnlyGlobal(symbol) != null : contexts.of(argument) != null;
  }
}
