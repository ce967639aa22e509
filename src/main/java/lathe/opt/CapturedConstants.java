package lathe.opt;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Scalar.PTR;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Linkage;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * Tells a private function that is bound in one place what its context always holds: constants, and
 * other contexts whose code is known. Calls of captured functions then become direct, even in a
 * closure that is not inlined.
 */
final class CapturedConstants {
  private final Program program;
  private final Map<Value, Integer> bindingCounts = new HashMap<>();

  /** The code of each context that a function has from its own. */
  private final Map<Function, Map<Value, Value>> inheritedCode = new HashMap<>();

  private CapturedConstants(Program program) {
    this.program = program;
  }

  /** Must run before inlining copies any binding. */
  static void run(Program program) {
    CapturedConstants pass = new CapturedConstants(program);
    program.forEachFunction(pass::countBindings);
    program.forEachFunction(pass::informClosures);
  }

  private void countBindings(Function function) {
    for (Contexts.Binding binding : new Contexts(function).all().values()) {
      bindingCounts.merge(binding.code, 1, Integer::sum);
    }
  }

  private void informClosures(Function function) {
    Contexts contexts = new Contexts(function);
    Map<Value, Value> code = new HashMap<>(inheritedCode.getOrDefault(function, Map.of()));
    contexts.all().forEach((context, binding) -> code.put(context, binding.code));
    Map<Function, Map<Long, Value>> captured = new LinkedHashMap<>();
    for (Block block : contexts.all().isEmpty() ? List.<Block>of() : function.blocks) {
      for (Instruction instruction : block.instructions) {
        if (instruction.op instanceof Op.Store) {
          Place place = Place.of(instruction.operands[0]);
          Value value = instruction.operands[1];
          Function closure = soleClosure(contexts.of(place.base()));
          if (closure != null
              && place.offset() > 0
              && (value instanceof Constant || code.containsKey(value))) {
            captured.computeIfAbsent(closure, _ -> new HashMap<>()).put(place.offset(), value);
          }
        }
      }
    }
    captured.forEach((closure, values) -> inform(closure, values, code));
    if (inheritedCode.containsKey(function)) {
      Tidying.run(program, function);
    }
  }

  private @Nullable Function soleClosure(Contexts.@Nullable Binding binding) {
    if (binding == null || bindingCounts.getOrDefault(binding.code, 0) != 1) {
      return null;
    }
    Function closure = program.module.functions.get(Instructions.symbol(binding.code));
    return closure != null && closure.linkage == Linkage.PRIVATE && closure.signature.hasContext()
        ? closure
        : null;
  }

  private void inform(Function closure, Map<Long, Value> captured, Map<Value, Value> outerCode) {
    Register context = closure.entry().parameters.getLast();
    Map<Value, Value> code = inheritedCode.computeIfAbsent(closure, _ -> new HashMap<>());
    Substitution known = new Substitution(closure);
    for (Block block : closure.blocks) {
      for (Instruction instruction : block.instructions) {
        known.apply(instruction);
        if (!(instruction.op instanceof Op.Load)) {
          continue;
        }
        Place place = Place.of(instruction.operands[0]);
        Register result = instruction.result();
        Value value =
            place.base() == context
                ? captured.get(place.offset())
                : code.get(instruction.operands[0]);
        if (value instanceof Constant && value.type() == result.type()) {
          known.replace(result, value);
        } else if (value instanceof Register && result.type() == PTR) {
          code.put(result, requireNonNull(outerCode.get(value)));
        }
      }
    }
  }
}
