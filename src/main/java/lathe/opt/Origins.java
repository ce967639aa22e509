package lathe.opt;

import static lathe.ir.Scalar.PTR;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import lathe.ir.Block;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Signature;
import lathe.ir.Value;

/** Traces pointers back through one function. It serves guesses, and proves nothing. */
final class Origins {
  private final Function function;
  private final Map<Register, List<Value>> arguments = new HashMap<>();

  Origins(Function function) {
    this.function = function;
    for (Block block : function.blocks) {
      Instruction last = block.terminator();
      for (int i = 0; last.op instanceof Op.Jump && i < last.operands.length; i++) {
        if (last.operands[i].type() == PTR) {
          Register parameter = last.targets[0].parameters.get(i);
          arguments.computeIfAbsent(parameter, _ -> new ArrayList<>()).add(last.operands[i]);
        }
      }
    }
  }

  /**
   * Returns the pointers that some values are derived from, themselves included.
   *
   * @param crosses the operations to pass, besides those that move or choose a pointer
   */
  Set<Register> trace(Collection<Value> values, Predicate<Op> crosses) {
    Set<Register> found = new HashSet<>();
    Deque<Value> pending = new ArrayDeque<>(values);
    while (!pending.isEmpty()) {
      if (pending.pop() instanceof Register pointer && pointer.type() == PTR && found.add(pointer)) {
        Instruction definition = pointer.definition();
        if (definition == null) {
          pending.addAll(arguments.getOrDefault(pointer, List.of()));
        } else if (definition.op instanceof Op.Offset
            || definition.op instanceof Op.Select
            || definition.op == Op.Hint.ALIAS
            || crosses.test(definition.op)) {
          Collections.addAll(pending, definition.operands);
        }
      }
    }
    return found;
  }

  /** Returns the pointers that are plainly put in memory outside the function, or also returned. */
  Set<Register> retained(boolean orReturned) {
    List<Value> values = new ArrayList<>();
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        if (instruction.op instanceof Op.Store && !isLocal(instruction.operands[0])) {
          values.add(instruction.operands[1]);
        } else if (instruction.op == Op.Hint.ESCAPE
            || (orReturned && instruction.op instanceof Op.Return)) {
          Collections.addAll(values, instruction.operands);
        }
      }
    }
    return trace(values, _ -> false);
  }

  private boolean isLocal(Value address) {
    Value base = Place.of(address).base();
    Instruction definition = Instructions.definition(base);
    return definition != null
        ? Instructions.isFresh(definition.op)
        : Instructions.role(function, base) != Signature.Role.VALUE;
  }
}
