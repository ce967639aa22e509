package lathe.llvm.codegen;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Keeps a pointer into each live object where the collector can find it.
 *
 * <p>LLVM may compute {@code &a[i-k]} from {@code a - k}, or step through a loop from just past the
 * end, and forget {@code a}. So after an access that may be addressed like that, this pass adds a
 * use of the base pointer that generates no instruction. It runs after the passes that such a use
 * would hinder, and before loop strength reduction.
 *
 * <p>A use on one exit keeps the base alive in the whole loop, and lets the register allocator
 * leave it in the frame. An object in the frame needs no register, so its use stays by the access.
 */
final class BasePointers {
  private record Use(long base, long before) {}

  private static final int IN_BOUNDS = 1;
  private static final int NO_UNSIGNED_WRAP = 4;

  private final Session session;
  private final Marks marks;
  private final long builder;
  private final long[] blocks;
  private final Loops loops;
  private final Set<Long> pending = new LinkedHashSet<>();
  private final Set<Use> uses = new LinkedHashSet<>();
  private final Set<Use> endlessUses = new LinkedHashSet<>();

  private BasePointers(Session session, Marks marks, long function) {
    this.session = session;
    this.marks = marks;
    builder = session.builder;
    blocks = Views.blocks(function);
    loops = new Loops(blocks);
  }

  static void keepAlive(Session session, long module, Marks marks) {
    for (long function : Views.optimizedDefinitions(session, module)) {
      BasePointers pass = new BasePointers(session, marks, function);
      Arrays.stream(pass.blocks).forEach(pass::visit);
      pass.insertUses();
    }
  }

  /** Uses within a block wait for its next call or its end, where they separate no instructions. */
  private void visit(long block) {
    long[] instructions = Views.instructions(block);
    for (long instruction : instructions) {
      int opcode = Views.opcode(instruction);
      switch (opcode) {
        case Views.LOAD, Views.STORE, Views.CALL, Views.COMPARE_AND_SWAP, Views.ATOMIC_UPDATE -> {
          for (int i = Views.operandCount(instruction) - 1; i >= 0; i--) {
            examine(Views.operand(instruction, i), block, instruction);
          }
        }
        // An address may reach its access by a way that this pass cannot trace back.
        case Views.ELEMENT_ADDRESS -> examine(instruction, block, instruction);
        default -> {}
      }
      if (!pending.isEmpty()
          && (instruction == instructions[instructions.length - 1]
              || (opcode == Views.CALL && Views.isRealCall(instruction)))) {
        pending.forEach(base -> uses.add(new Use(base, instruction)));
        pending.clear();
      }
    }
  }

  private void examine(long address, long block, long access) {
    boolean strays = false;
    boolean indexed = false;
    long base = address;
    for (long later = 0;
        Views.opcode(base) == Views.ELEMENT_ADDRESS;
        base = Views.operand(base, 0)) {
      // A partial sum is inside the object if it is in bounds and the rest only adds to it.
      strays |= later != 0 && !(hasFlag(base, IN_BOUNDS) && hasFlag(later, NO_UNSIGNED_WRAP));
      indexed |= !Views.isConstant(lastIndex(base));
      later = base;
    }
    long start = inductionStart(base);
    if (start != 0) {
      base = start;
    }
    if (!(strays || indexed || start != 0)
        || Views.isConstant(base)
        || Api.GetTypeKind.number(Api.TypeOf.call(base)) != Views.POINTER_TYPE) {
      return;
    }
    Loops.Loop loop = loops.invariantIn(block, base);
    if (Views.opcode(base) == Views.ALLOCA) {
      if (marks.isObject(base)) {
        pending.add(base);
      }
    } else if (loop == null) {
      if (strays) {
        pending.add(base);
      }
    } else if (loop.coldestExit() == 0) {
      if (access != address) {
        endlessUses.add(new Use(base, access));
      }
    } else {
      uses.add(new Use(base, firstAfterPhis(loop.coldestExit())));
    }
  }

  /** Returns where a pointer that advances by regular steps in a loop started, or else 0. */
  private static long inductionStart(long value) {
    if (Views.opcode(value) != Views.PHI) {
      return 0;
    }
    long start = 0;
    boolean steps = false;
    for (int i = Views.operandCount(value) - 1; i >= 0; i--) {
      long incoming = Views.operand(value, i);
      if (Views.opcode(incoming) == Views.ELEMENT_ADDRESS && Views.root(incoming) == value) {
        // A masked step, as in reslicing, is opaque to strength reduction.
        int step = Views.opcode(lastIndex(incoming));
        steps |= step != Views.AND && step != Views.SELECT;
      } else if (start == 0 || start == incoming) {
        start = incoming;
      } else {
        return 0;
      }
    }
    return steps && start != 0 ? Views.root(start) : 0;
  }

  private static long lastIndex(long address) {
    return Views.operand(address, Views.operandCount(address) - 1);
  }

  private static boolean hasFlag(long address, int flag) {
    return (Api.GEPGetNoWrapFlags.number(address) & flag) != 0;
  }

  private static long firstAfterPhis(long block) {
    long instruction = Api.GetFirstInstruction.call(block);
    while (Views.opcode(instruction) == Views.PHI) {
      instruction = Api.GetNextInstruction.call(instruction);
    }
    return instruction;
  }

  private void insertUses() {
    long noName = session.string("");
    uses.forEach(use -> marks.use(use.base, use.before));
    // A loop without an exit copies the base to the frame instead.
    for (Use use : endlessUses) {
      Api.PositionBuilderBefore.call(builder, Api.GetFirstInstruction.call(blocks[0]));
      long slot = Api.BuildAlloca.call(builder, Api.TypeOf.call(use.base), noName);
      Api.PositionBuilderBefore.call(builder, use.before);
      Api.SetVolatile.call(Api.BuildStore.call(builder, use.base, slot), 1);
    }
  }
}
