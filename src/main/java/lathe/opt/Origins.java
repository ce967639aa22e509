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
  /** The arguments for each block parameter, and what is stored in each fresh object. */
  private final Map<Value, List<Value>> sources = new HashMap<>();

  private final List<Value> storedAway = new ArrayList<>();
  private final List<Value> leaked = new ArrayList<>();
  private final List<Value> returned = new ArrayList<>();

  Origins(Program program, Function function) {
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        Value[] operands = instruction.operands;
        if (instruction.op instanceof Op.Store && operands[1].type() == PTR) {
          noteStore(function, Place.of(operands[0]).base(), operands[1]);
        } else if (instruction.op == Op.Hint.ESCAPE) {
          storedAway.add(operands[0]);
        } else if (instruction.op instanceof Op.Return) {
          Collections.addAll(returned, operands);
        } else if (instruction.op instanceof Op.Jump) {
          for (int i = 0; i < operands.length; i++) {
            addSource(instruction.targets[0].parameters.get(i), operands[i]);
          }
        } else if (program.calleeOf(instruction) instanceof Callee callee && callee.leaks != null) {
          noteLeaks(callee.leaks, operands);
        }
      }
    }
  }

  private void noteStore(Function function, Value object, Value value) {
    Instruction definition = Instructions.definition(object);
    if (definition != null && Instructions.isFresh(definition.op)) {
      addSource(object, value);
    } else {
      boolean isResult = Instructions.role(function, object) == Signature.Role.RESULT;
      (isResult ? returned : storedAway).add(value);
    }
  }

  private void noteLeaks(Leaks leaks, Value[] operands) {
    for (Leaks.Effect effect : leaks.effects()) {
      if (effect instanceof Leaks.Suffers(Leaks.Path path, Leaks.Fate fate)
          && fate == Leaks.Fate.ESCAPES
          && path.field() == Leaks.WHOLE) {
        Value argument = operands[path.argument() + 1];
        if (path.depth() == 0) {
          leaked.add(argument);
        } else if (path.depth() == 1 && Instructions.definition(argument) != null) {
          leaked.addAll(sources.getOrDefault(argument, List.of()));
        }
      }
    }
  }

  private void addSource(Value value, Value source) {
    if (source.type() == PTR && source instanceof Register) {
      sources.computeIfAbsent(value, _ -> new ArrayList<>()).add(source);
    }
  }

  /**
   * Returns the pointers that some values are derived from or hold, themselves included.
   *
   * @param crosses the instructions to pass, besides those that move or choose a pointer
   */
  Set<Register> trace(Collection<Value> values, Predicate<Instruction> crosses) {
    Set<Register> found = new HashSet<>();
    Deque<Value> pending = new ArrayDeque<>(values);
    while (!pending.isEmpty()) {
      if (pending.pop() instanceof Register pointer
          && pointer.type() == PTR
          && found.add(pointer)) {
        pending.addAll(sources.getOrDefault(pointer, List.of()));
        Instruction definition = pointer.definition();
        if (definition != null
            && (definition.op instanceof Op.Offset
                || definition.op instanceof Op.Select
                || definition.op == Op.Hint.ALIAS
                || crosses.test(definition))) {
          Collections.addAll(pending, definition.operands);
        }
      }
    }
    return found;
  }

  /** Returns the pointers that the function itself puts in memory outside its frame. */
  Set<Register> storedAway() {
    return trace(storedAway, _ -> false);
  }

  /** Returns the pointers that it or an imported callee plainly keeps, or that it also returns. */
  Set<Register> retained(boolean orReturned) {
    List<Value> values = new ArrayList<>(storedAway);
    values.addAll(leaked);
    values.addAll(orReturned ? returned : List.of());
    return trace(values, _ -> false);
  }
}
