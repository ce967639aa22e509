package lathe.opt;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** The contexts that a function {@linkplain Op.Hint#BIND binds}, and how it uses them. */
final class Contexts {
  /** One context. */
  static final class Binding {
    final Value code;

    /** The number of calls of {@link #code} that pass the context. */
    int calls;

    /** Whether any other code may get hold of the context. */
    boolean shared;

    private Binding(Value code) {
      this.code = code;
    }
  }

  private final Map<Value, Binding> bindings = new LinkedHashMap<>();

  private final Map<Value, Value> code = new HashMap<>();

  Contexts(Function function) {
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        if (instruction.op == Op.Hint.BIND) {
          bindings.put(instruction.operands[0], new Binding(instruction.operands[1]));
        }
        if (instruction.op == Op.Hint.BIND || instruction.op == Op.Hint.CODE) {
          code.put(instruction.operands[0], instruction.operands[1]);
        }
      }
    }
    if (!bindings.isEmpty()) {
      function.blocks.forEach(block -> block.instructions.forEach(this::noteUses));
    }
  }

  @Nullable Binding of(@Nullable Value context) {
    return context instanceof Register ? bindings.get(context) : null;
  }

  /** Returns the function of a context, which may have been bound elsewhere, if that is known. */
  @Nullable Value codeOf(Value context) {
    return code.get(context);
  }

  Map<Value, Binding> all() {
    return bindings;
  }

  private void noteUses(Instruction instruction) {
    Value[] operands = instruction.operands;
    for (int i = 0; i < operands.length; i++) {
      Binding binding = of(Place.of(operands[i]).base());
      if (binding == null) {
        continue;
      }
      boolean isContext = i == operands.length - 1 && Instructions.context(instruction) != null;
      switch (instruction.op) {
        case Op.Load _, Op.Copy _, Op.Zero _ -> {}
        case Op.Store _ -> binding.shared |= i > 0;
        case Op.Offset _ -> binding.shared |= !(operands[1] instanceof Constant);
        case Op.Call _ when isContext && operands[0].equals(binding.code) -> binding.calls++;
        default -> binding.shared |= instruction.op != Op.Hint.BIND;
      }
    }
  }
}
