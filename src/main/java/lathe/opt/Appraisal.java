package lathe.opt;

import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.ControlFlow;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Signature;
import lathe.ir.Value;
import lathe.opt.Template.Trait;
import org.jspecify.annotations.Nullable;

/** Works out what inlining a function would cost and reveal. */
final class Appraisal {
  private final Program program;
  private final Function function;
  private final List<Instruction> code = new ArrayList<>();
  private final Origins origins;
  private final Contexts contexts;
  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);

  private Appraisal(Program program, Function function) {
    this.program = program;
    this.function = function;
    function.blocks.forEach(block -> code.addAll(block.instructions));
    origins = new Origins(program, function);
    contexts = new Contexts(function);
  }

  /** Returns null if the function must keep its frame, or is too large for any call. */
  static @Nullable Template template(Program program, Function function) {
    Set<Function.Attribute> attributes = function.attributes;
    boolean always = attributes.contains(Function.Attribute.ALWAYS_INLINE);
    if (attributes.contains(Function.Attribute.NO_INLINE)
        || attributes.contains(Function.Attribute.RECOVERS)
        || !(always || program.options.inlines())) {
      return null;
    }
    int cost = Costs.of(function);
    int most =
        function.signature.hasContext()
            ? Costs.SOLE_CALL
            : program.options.profile().isHot(function.scope) ? Costs.HOT : Costs.KNOWN_TARGET;
    return always || cost <= most ? new Appraisal(program, function).template(always, cost) : null;
  }

  private @Nullable Template template(boolean always, int ownCost) {
    for (Instruction instruction : code) {
      if (instruction.op instanceof Op.Resumable || (!always && asksForFrame(instruction.op))) {
        return null;
      }
    }
    note(Trait.ALWAYS, always);
    findTraits();
    int cost = ownCost + closureCost();
    long fresh = freshResults();
    long dispatchers = dispatchers();
    int most =
        dispatchers != 0
            ? Costs.KNOWN_TARGET
            : Math.max(Costs.IN_LOOP, fresh != 0 ? Costs.FRESH_RESULT : 0);
    if (!always && !function.signature.hasContext() && cost > most) {
      if (cost > Costs.HOT || !program.options.profile().isHot(function.scope)) {
        return null;
      }
      traits.add(Trait.ONLY_IF_HOT);
    }
    Function copy = Copier.copy(function, function.symbol, function.linkage);
    return new Template(() -> copy, cost, traits, fresh, dispatchers);
  }

  private static boolean asksForFrame(Op op) {
    return op == Op.Machine.FRAME_ADDRESS
        || op == Op.Machine.RETURN_ADDRESS
        || op == Op.Machine.STACK_POINTER;
  }

  private void note(Trait trait, boolean holds) {
    if (holds) {
      traits.add(trait);
    }
  }

  private void findTraits() {
    ControlFlow flow = new ControlFlow(function);
    BlockHeat heat = new BlockHeat(function, flow);
    int calls = 0;
    for (Block block : function.blocks) {
      note(Trait.LOOPS, heat.isInLoop(block));
      for (Instruction instruction :
          heat.isCold(block) ? List.<Instruction>of() : block.instructions) {
        calls += instruction.op instanceof Op.Call ? 1 : 0;
      }
    }
    note(Trait.DELEGATES, calls > 1);
    long frameSize = 0;
    int capturedPointers = 0;
    boolean passesOn = false;
    for (Instruction instruction : code) {
      frameSize += Math.clamp(Instructions.size(instruction), 0, Costs.FRAME + 1);
      note(Trait.HEAVY_FRAME, instruction.op instanceof Op.Store store && store.untracked());
      note(Trait.RECURSIVE, program.calleeOf(instruction) == program.facts(function));
      capturedPointers += isCapturedPointer(instruction) ? 1 : 0;
      passesOn |=
          instruction.op instanceof Op.Call
              || (instruction.op instanceof Op.Store && instruction.operands[1].type() == PTR);
    }
    note(Trait.HEAVY_FRAME, frameSize > Costs.FRAME);
    note(Trait.MIXES_CAPTURES, passesOn && capturedPointers > 1);
  }

  private boolean isCapturedPointer(@Nullable Instruction load) {
    return load != null
        && load.op instanceof Op.Load
        && load.result().type() == PTR
        && function.signature.hasContext()
        && Place.of(load.operands[0]).base() == function.entry().parameters.getLast();
  }

  private int closureCost() {
    if (contexts.all().isEmpty()) {
      return 0;
    }
    Set<Register> retained = origins.retained(true);
    int total = 0;
    for (Map.Entry<Value, Contexts.Binding> entry : contexts.all().entrySet()) {
      if (!(entry.getKey() instanceof Register context && retained.contains(context))
          && program.callee(entry.getValue().code) instanceof Callee closure) {
        total += closure.template == null ? Costs.IN_LOOP : closure.template.cost();
      }
    }
    return Math.min(total, Costs.SOLE_CALL);
  }

  private long freshResults() {
    Set<Register> fresh = new HashSet<>();
    for (Instruction instruction : code) {
      Template inner = templateOf(instruction);
      for (int i = 0; i < instruction.results.length; i++) {
        if (instruction.op instanceof Op.Alloc
            || instruction.op instanceof Op.Scratch
            || (inner != null && Template.has(inner.freshResults(), i))) {
          fresh.add(instruction.results[i]);
        }
      }
    }
    if (fresh.isEmpty()) {
      return 0;
    }
    fresh.removeAll(origins.retained(false));
    int count = function.signature.results().size();
    boolean inMemory =
        function.signature.parameters().stream().anyMatch(p -> p.role() == Signature.Role.RESULT);
    long bits = inMemory && !fresh.isEmpty() ? Template.bit(count) : 0;
    for (int i = 0; i < count; i++) {
      bits |= returnsAny(i, fresh) ? Template.bit(i) : 0;
    }
    return bits;
  }

  private boolean returnsAny(int result, Set<Register> fresh) {
    List<Value> returned = new ArrayList<>();
    for (Block block : function.blocks) {
      if (block.terminator().op instanceof Op.Return) {
        returned.add(block.terminator().operands[result]);
      }
    }
    return !Collections.disjoint(fresh, origins.trace(returned, this::mayGiveBackAnArgument));
  }

  private boolean mayGiveBackAnArgument(Instruction call) {
    return program.calleeOf(call) instanceof Callee callee
        && !((Op.Call) call.op).borrows()
        && (callee.leaks == null || callee.leaks.returnsAnArgument());
  }

  private long dispatchers() {
    List<Value> targets = new ArrayList<>();
    code.forEach(instruction -> addTargets(instruction, targets));
    Set<Register> sources =
        origins.trace(
            targets, at -> at.op instanceof Op.Load load && load.access() == Op.Access.INVARIANT);
    List<Register> parameters = function.entry().parameters;
    long bits = 0;
    for (int i = 0; i < parameters.size(); i++) {
      boolean dispatches =
          i == function.signature.parameters().size()
              ? sources.stream().anyMatch(source -> isCapturedPointer(source.definition()))
              : sources.contains(parameters.get(i));
      bits |= dispatches ? Template.bit(i) : 0;
    }
    return bits;
  }

  /** Adds the values by which an instruction chooses code, or lets other code choose. */
  private void addTargets(Instruction instruction, List<Value> targets) {
    Value[] operands = instruction.operands;
    if (instruction.op instanceof Op.Call) {
      targets.add(operands[0]);
      note(Trait.CALLS_BACK, operands[0] instanceof Register);
      if (Instructions.context(instruction) instanceof Value context) {
        targets.add(context);
      }
      Template inner = templateOf(instruction);
      for (int i = 1; inner != null && i < operands.length; i++) {
        if (Template.has(inner.dispatchers(), i - 1)) {
          targets.add(operands[i]);
          note(Trait.LOOPS, inner.is(Trait.LOOPS));
          note(Trait.CALLS_BACK, inner.is(Trait.CALLS_BACK));
        }
      }
    } else if (instruction.op instanceof Op.Compare && operands[1] instanceof Constant.Address) {
      targets.add(operands[0]);
    } else if (instruction.op instanceof Op.Store
        && contexts.of(Place.of(operands[0]).base()) instanceof Contexts.Binding binding
        && program.callee(binding.code) instanceof Callee closure
        && closure.template != null
        && closure.template.dispatchers() != 0) {
      targets.add(operands[1]);
    }
  }

  private @Nullable Template templateOf(Instruction call) {
    return program.calleeOf(call) instanceof Callee callee
            && callee.template instanceof Template template
            && !template.is(Trait.ONLY_IF_HOT)
        ? template
        : null;
  }
}
