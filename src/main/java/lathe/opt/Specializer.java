package lathe.opt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Builder;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Linkage;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;

/**
 * Makes copies of recursive functions for the callbacks and dynamic types that calls pass them.
 * Inlining would reach only the first level; a copy's own calls lead back to the same copy.
 */
final class Specializer {
  private static final int MOST_COPIES = 100;

  /**
   * What is known of an argument.
   *
   * @param isCode whether the value is the code of a context, and not the argument itself
   */
  record Known(int argument, Value value, boolean isCode) {}

  private record Key(Value callee, List<Known> arguments) {}

  private final Program program;
  private final Map<Key, Constant> copies = new HashMap<>();

  Specializer(Program program) {
    this.program = program;
  }

  /** Points a call at a copy of its callee that relies on what is known. */
  void redirect(Instruction call, Template template, List<Known> arguments) {
    Key key = new Key(call.operands[0], arguments);
    if (!copies.containsKey(key) && copies.size() < MOST_COPIES) {
      copies.put(key, copy(template.body().get(), arguments));
    }
    if (copies.get(key) instanceof Constant copy) {
      call.operands[0] = copy;
    }
  }

  private Constant copy(Function original, List<Known> arguments) {
    String symbol = original.symbol + "·" + program.module.name + "·" + (copies.size() + 1);
    Function copy = program.module.add(Copier.copy(original, symbol, Linkage.PRIVATE));
    Substitution constants = new Substitution(copy);
    List<Instruction> rest = copy.entry().instructions;
    copy.entry().instructions = new ArrayList<>();
    Builder builder = new Builder(copy);
    for (Known known : arguments) {
      Register parameter = copy.entry().parameters.get(known.argument);
      if (known.isCode) {
        builder.effect(Op.Hint.CODE, parameter, known.value);
      } else {
        constants.replace(parameter, known.value);
      }
    }
    copy.entry().instructions.addAll(rest);
    constants.apply(copy);
    Tidying.run(program, copy);
    return Constant.address(symbol);
  }
}
