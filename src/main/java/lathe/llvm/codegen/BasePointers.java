package lathe.llvm.codegen;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * Keeps a pointer into each live object where a conservative collector can find it.
 *
 * <p>LLVM may compute {@code &a[i-k]} from {@code a - k}, or step through a loop from just past the
 * end, and forget {@code a}. So after an access that may be addressed like that, this pass adds a
 * use of the base pointer that generates no instruction. It runs after the passes that such a use
 * would hinder, and before loop strength reduction.
 */
final class BasePointers {
  private static final int IN_BOUNDS = 1;
  private static final int NO_UNSIGNED_WRAP = 4;

  private final Session session;
  private final long module;
  private final long builder;
  private final long useType;
  private final long noName;
  private long fakeUse;
  private final Set<Long> pending = new LinkedHashSet<>();

  private BasePointers(Session session, long module) {
    this.session = session;
    this.module = module;
    builder = Api.CreateBuilderInContext.call(session.context);
    useType = Views.procedureType(session, true);
    noName = session.string("");
  }

  static void keepAlive(Session session, long module) {
    BasePointers pass = new BasePointers(session, module);
    int unoptimized = Views.attributeKind(session, "optnone");
    for (long function : Views.definitions(module)) {
      if (!Views.hasAttribute(function, Views.FUNCTION_INDEX, unoptimized)) {
        long[] blocks = Views.blocks(function);
        BitSet repeated = maybeInLoops(blocks);
        for (int i = 0; i < blocks.length; i++) {
          pass.visit(blocks[i], repeated.get(i));
        }
      }
    }
    Api.DisposeBuilder.call(pass.builder);
  }

  /** In any order of the blocks, each block of a cycle lies under one of its backward edges. */
  private static BitSet maybeInLoops(long[] blocks) {
    Map<Long, Integer> earlier = new HashMap<>();
    BitSet spanned = new BitSet();
    for (int i = 0; i < blocks.length; i++) {
      earlier.put(blocks[i], i);
      long terminator = Api.GetBasicBlockTerminator.call(blocks[i]);
      for (int edge = Api.GetNumSuccessors.number(terminator) - 1; edge >= 0; edge--) {
        Integer target = earlier.get(Api.GetSuccessor.call(terminator, edge));
        if (target != null) {
          spanned.set(target, i + 1);
        }
      }
    }
    return spanned;
  }

  /** The uses wait for the next call or the block's end, where they separate no instructions. */
  private void visit(long block, boolean inLoop) {
    long[] instructions = Views.instructions(block);
    for (long instruction : instructions) {
      int opcode = Views.opcode(instruction);
      switch (opcode) {
        case Views.LOAD, Views.STORE, Views.CALL, Views.COMPARE_AND_SWAP, Views.ATOMIC_UPDATE -> {
          for (int i = Views.operandCount(instruction) - 1; i >= 0; i--) {
            examine(Views.operand(instruction, i), block, inLoop);
          }
        }
        default -> {}
      }
      if (opcode == Views.CALL && !pending.isEmpty() && Views.isRealCall(instruction)) {
        useBefore(instruction);
      }
    }
    useBefore(instructions[instructions.length - 1]);
  }

  private void examine(long address, long block, boolean inLoop) {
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
    long start = inLoop ? inductionStart(base) : 0;
    if (start != 0) {
      keep(start);
    } else if (strays || (indexed && inLoop && !isComputedIn(base, block))) {
      keep(base);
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
      if (Views.opcode(incoming) == Views.ELEMENT_ADDRESS && root(incoming) == value) {
        // A masked step, as in reslicing, is opaque to strength reduction.
        int step = Views.opcode(lastIndex(incoming));
        steps |= step != Views.AND && step != Views.SELECT;
      } else if (start == 0 || start == incoming) {
        start = incoming;
      } else {
        return 0;
      }
    }
    return steps && start != 0 ? root(start) : 0;
  }

  private static long root(long address) {
    long base = address;
    while (Views.opcode(base) == Views.ELEMENT_ADDRESS) {
      base = Views.operand(base, 0);
    }
    return base;
  }

  private static long lastIndex(long address) {
    return Views.operand(address, Views.operandCount(address) - 1);
  }

  private static boolean hasFlag(long address, int flag) {
    return (Api.GEPGetNoWrapFlags.number(address) & flag) != 0;
  }

  private static boolean isComputedIn(long value, long block) {
    return Views.opcode(value) != 0 && Api.GetInstructionParent.call(value) == block;
  }

  private void keep(long base) {
    if (!Views.isConstant(base) && Views.opcode(base) != Views.ALLOCA) {
      pending.add(base);
    }
  }

  private void useBefore(long instruction) {
    if (pending.isEmpty()) {
      return;
    }
    if (fakeUse == 0) {
      fakeUse = Views.declare(session, module, "llvm.fake.use", useType);
    }
    Api.PositionBuilderBefore.call(builder, instruction);
    for (long base : pending) {
      Api.BuildCall2.call(builder, useType, fakeUse, session.array(base), 1, noName);
    }
    pending.clear();
  }
}
