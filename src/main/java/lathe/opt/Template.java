package lathe.opt;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Signature;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * A body to inline, as it was when only its small callees had been inlined. Whether to inline the
 * rest is decided anew in each caller, so that a thin function around a large one stays thin.
 *
 * @param cost includes the closures that it does not return, as they are inlined next
 * @param frameSize the bytes that it may add to a frame
 * @param freshResults a bit for each result that may be memory which it allocates; the bit after
 *     them stands for the results in memory
 * @param dispatchers a bit for each argument by which it chooses code
 */
record Template(
    Supplier<Function> body,
    boolean always,
    int cost,
    int frameSize,
    long freshResults,
    long dispatchers) {
  /** Returns null if the function must keep its frame, or is too large for any call. */
  static @Nullable Template of(Program program, Function function) {
    Set<Function.Attribute> attributes = function.attributes;
    boolean always = attributes.contains(Function.Attribute.ALWAYS_INLINE);
    if (attributes.contains(Function.Attribute.NO_INLINE)
        || attributes.contains(Function.Attribute.RECOVERS)
        || !(always || program.options.inlines())) {
      return null;
    }
    int ownCost = Costs.of(function);
    int most = function.signature.hasContext() ? Costs.SOLE_CALL : Costs.KNOWN_TARGET;
    if (!always && ownCost > most) {
      return null;
    }
    List<Instruction> code = new ArrayList<>();
    function.blocks.forEach(block -> code.addAll(block.instructions));
    long frameSize = 0;
    for (Instruction instruction : code) {
      if (instruction.op instanceof Op.Resumable || (!always && asksForFrame(instruction.op))) {
        return null;
      }
      frameSize += Math.clamp(Instructions.size(instruction), 0, Costs.FRAME + 1);
    }
    Origins origins = new Origins(function);
    Contexts contexts = new Contexts(function);
    int cost = ownCost + closureCost(program, origins, contexts);
    long fresh = freshResults(program, function, code, origins);
    long dispatchers = dispatchers(program, function, code, origins, contexts);
    if (!always && !function.signature.hasContext() && cost > limit(fresh, dispatchers)) {
      return null;
    }
    Function copy = Copier.copy(function);
    return new Template(() -> copy, always, cost, (int) frameSize, fresh, dispatchers);
  }

  /** Tells whether another module may have a use for it. */
  boolean isWorthExporting() {
    return always || cost <= Costs.PRIVATE_CLOSURE;
  }

  private static int limit(long freshResults, long dispatchers) {
    return dispatchers != 0
        ? Costs.KNOWN_TARGET
        : freshResults != 0 ? Costs.FRESH_RESULT : Costs.IN_LOOP;
  }

  private static boolean asksForFrame(Op op) {
    return op == Op.Machine.FRAME_ADDRESS
        || op == Op.Machine.RETURN_ADDRESS
        || op == Op.Machine.STACK_POINTER;
  }

  private static int closureCost(Program program, Origins origins, Contexts contexts) {
    if (contexts.all().isEmpty()) {
      return 0;
    }
    Set<Register> retained = origins.retained(true);
    int total = 0;
    for (Map.Entry<Value, Contexts.Binding> entry : contexts.all().entrySet()) {
      if (!(entry.getKey() instanceof Register context && retained.contains(context))
          && program.callee(entry.getValue().code) instanceof Callee closure) {
        total += closure.template == null ? Costs.ORDINARY : closure.template.cost;
      }
    }
    return Math.min(total, Costs.SOLE_CALL);
  }

  private static long freshResults(
      Program program, Function function, List<Instruction> code, Origins origins) {
    Set<Register> fresh = new HashSet<>();
    for (Instruction instruction : code) {
      Template inner = templateOf(program, instruction);
      for (int i = 0; i < instruction.results.length; i++) {
        if (instruction.op instanceof Op.Alloc
            || instruction.op instanceof Op.Scratch
            || (inner != null && has(inner.freshResults, i))) {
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
    long bits = inMemory && !fresh.isEmpty() ? bit(count) : 0;
    for (int i = 0; i < count; i++) {
      List<Value> returned = new ArrayList<>();
      for (Block block : function.blocks) {
        if (block.terminator().op instanceof Op.Return) {
          returned.add(block.terminator().operands[i]);
        }
      }
      // A call may give back the buffer that it is passed.
      Set<Register> sources = origins.trace(returned, op -> op instanceof Op.Call c && !c.borrows());
      bits |= Collections.disjoint(fresh, sources) ? 0 : bit(i);
    }
    return bits;
  }

  private static long dispatchers(
      Program program, Function function, List<Instruction> code, Origins origins, Contexts contexts) {
    List<Value> targets = new ArrayList<>();
    for (Instruction instruction : code) {
      Value[] operands = instruction.operands;
      if (instruction.op instanceof Op.Call) {
        targets.add(operands[0]);
        Template inner = templateOf(program, instruction);
        for (int i = 1; inner != null && i < operands.length; i++) {
          if (has(inner.dispatchers, i - 1)) {
            targets.add(operands[i]);
          }
        }
      } else if (instruction.op instanceof Op.Compare && operands[1] instanceof Constant.Address) {
        targets.add(operands[0]);
      } else if (instruction.op instanceof Op.Store
          && contexts.of(Place.of(operands[0]).base()) instanceof Contexts.Binding binding
          && program.callee(binding.code) instanceof Callee closure
          && closure.template != null
          && closure.template.dispatchers != 0) {
        targets.add(operands[1]);
      }
    }
    List<Value> contextsCalled = code.stream().map(Instructions::context).filter(Objects::nonNull).toList();
    targets.addAll(contextsCalled);
    Set<Register> sources =
        origins.trace(targets, op -> op instanceof Op.Load(var access) && access == Op.Access.INVARIANT);
    List<Register> parameters = function.entry().parameters;
    long bits = 0;
    for (int i = 0; i < parameters.size(); i++) {
      boolean isContext = i == function.signature.parameters().size();
      boolean dispatches =
          isContext
              ? sources.stream().anyMatch(source -> isCaptured(source, parameters.getLast()))
              : sources.contains(parameters.get(i));
      bits |= dispatches ? bit(i) : 0;
    }
    return bits;
  }

  private static boolean isCaptured(Register value, Register context) {
    Instruction load = value.definition();
    return load != null && load.op instanceof Op.Load && Place.of(load.operands[0]).base() == context;
  }

  private static @Nullable Template templateOf(Program program, Instruction call) {
    return program.calleeOf(call) instanceof Callee callee ? callee.template : null;
  }

  static boolean has(long bits, int index) {
    return (bits & bit(index)) != 0;
  }

  private static long bit(int index) {
    return index < Long.SIZE ? 1L << index : 0;
  }
}
