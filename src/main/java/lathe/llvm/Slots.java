package lathe.llvm;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lathe.ir.Block;
import lathe.ir.ControlFlow;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * Frame memory, with the lifetimes that let LLVM overlap it. A slot's life starts at its
 * instruction. It ends at its last use if its address stays in registers of that one block, and
 * otherwise with the call, which still lets exclusive branches share memory.
 */
final class Slots {
  private final Context context;
  private final boolean marksLifetimes;

  /** For each register that points into a slot, the slot's own register. */
  private final @Nullable Register[] origins;

  private final Map<Instruction, List<Register>> endings = new IdentityHashMap<>();

  Slots(Context context, ControlFlow flow, Traits traits) {
    this.context = context;
    // LLVM does not see the paths that lead to a resumption.
    marksLifetimes = !traits.isResumable();
    origins = new Register[context.function.registerCount()];
    if (marksLifetimes) {
      findEndings(flow);
    }
  }

  Operand begin(Op.Slot slot) {
    Layout layout = slot.layout();
    String facts = layout.hasPointers() ? "" : context.metadata.plainMemory;
    Operand address = context.code.alloca(layout.size(), layout.alignment(), facts);
    if (marksLifetimes) {
      context.intrinsic("llvm.lifetime.start.p0", Type.VOID, address);
    }
    return address;
  }

  /** Ends the slots whose last use is this instruction. */
  void endLifetimes(Instruction instruction) {
    for (Register slot : endings.getOrDefault(instruction, List.of())) {
      context.intrinsic("llvm.lifetime.end.p0", Type.VOID, context.value(slot));
    }
  }

  private void findEndings(ControlFlow flow) {
    Set<Register> unbounded = new HashSet<>();
    for (Block block : flow.order()) {
      for (Instruction instruction : block.instructions) {
        if (instruction.op instanceof Op.Slot) {
          origins[instruction.result().id()] = instruction.result();
        } else if (instruction.op instanceof Op.Offset) {
          origins[instruction.result().id()] = origin(instruction.operands[0]);
        }
      }
    }
    Map<Register, Instruction> lastUses = new LinkedHashMap<>();
    for (Block block : flow.order()) {
      Set<Register> local = new HashSet<>();
      for (Instruction instruction : block.instructions) {
        if (instruction.op instanceof Op.Slot) {
          local.add(instruction.result());
        }
        for (int i = 0; i < instruction.operands.length; i++) {
          if (origin(instruction.operands[i]) instanceof Register slot) {
            lastUses.put(slot, instruction);
            if (!local.contains(slot) || mayRetain(instruction, i)) {
              unbounded.add(slot);
            }
          }
        }
      }
    }
    lastUses.keySet().removeAll(unbounded);
    lastUses.forEach((slot, use) -> endings.computeIfAbsent(use, _ -> new ArrayList<>()).add(slot));
  }

  private @Nullable Register origin(Value value) {
    return value instanceof Register register ? origins[register.id()] : null;
  }

  private static boolean mayRetain(Instruction instruction, int operand) {
    return switch (instruction.op) {
      case Op.Offset _, Op.Load _, Op.Copy _, Op.Zero _, Op.MemoryEqual _ -> false;
      case Op.Store _ -> operand != 0;
      case Op.Call call -> operand == 0 || Calls.mayRetain(call, operand - 1);
      default -> true;
    };
  }
}
