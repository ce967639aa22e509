package lathe.llvm.codegen;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.target.Target;

/**
 * Finds the writes that may replace a pointer, which a concurrent collector must be told of first.
 *
 * <p>LLVM turns pointers into integers and vectors, and stores into calls, so types do not tell.
 * The emitter marks the writes that replace <em>no</em> pointer instead. LLVM may drop a mark,
 * which only costs a barrier. None is needed in the function's own frame, or to initialise an
 * object.
 */
final class WriteBarriers {
  private enum Intrinsic {
    MOVE,
    FILL,
    MASKED_STORE,
    OTHER
  }

  private static final int WORD = 8;
  private static final int NO_OPERAND = -1;
  private static final int ALIAS_CLASS = 1;
  private static final int RESULT_INDEX = 0;

  private final Session session;
  private final long dataLayout;
  private final int unaliased;
  private final BarrierCode code;
  private final Map<Long, Intrinsic> intrinsics = new HashMap<>();
  private final Map<Long, Boolean> pointerFreeClasses = new HashMap<>();

  /** Neighbouring stores, which will share a barrier at the place of the last. */
  private final List<Write> group = new ArrayList<>();

  private WriteBarriers(Session session, Target target, long module) {
    this.session = session;
    dataLayout = Api.GetModuleDataLayout.call(module);
    unaliased = Views.attributeKind(session, "noalias");
    code = new BarrierCode(session, target, module);
  }

  static void insert(Session session, Target target, long module) {
    WriteBarriers pass = new WriteBarriers(session, target, module);
    for (long function : Views.definitions(module)) {
      pass.insert(function);
    }
  }

  private void insert(long function) {
    long[] blocks = Views.blocks(function);
    Map<Long, Integer> unvisitedEdges = new HashMap<>();
    for (long block : blocks) {
      Views.successors(block).forEach(next -> unvisitedEdges.merge(next, 1, Integer::sum));
    }
    Map<Long, FreshObjects> entering = new HashMap<>();
    for (long block : blocks) {
      FreshObjects known = entering.remove(block);
      FreshObjects fresh =
          known == null || unvisitedEdges.getOrDefault(block, 0) > 0 ? new FreshObjects() : known;
      for (long instruction : Views.instructions(block)) {
        visit(instruction, fresh);
      }
      for (long next : Views.successors(block)) {
        unvisitedEdges.merge(next, -1, Integer::sum);
        entering.computeIfAbsent(next, _ -> fresh.copy()).meet(fresh);
      }
    }
  }

  private void visit(long instruction, FreshObjects fresh) {
    int opcode = Views.opcode(instruction);
    if (opcode != Views.STORE && !Views.isPure(opcode)) {
      endGroup();
    }
    switch (opcode) {
      case Views.STORE -> store(instruction, fresh);
      case Views.CALL -> call(instruction, fresh);
      case Views.COMPARE_AND_SWAP, Views.ATOMIC_UPDATE -> atomic(instruction, opcode, fresh);
      case Views.LOAD, Views.ELEMENT_ADDRESS, Views.COMPARE -> {}
      default -> fresh.escapeThrough(instruction, NO_OPERAND);
    }
  }

  private void store(long store, FreshObjects fresh) {
    if (Api.GetOrdering.number(store) != 0) {
      endGroup();
      atomic(store, Views.STORE, fresh);
      return;
    }
    long type = Api.TypeOf.call(Views.operand(store, 0));
    long size = Api.StoreSizeOfType.call(dataLayout, type);
    Write write = Write.of(dataLayout, store, Views.operand(store, 1), size);
    boolean needed = needsBarrier(write, fresh);
    fresh.escapeThrough(store, 1);
    if (!canPass(write) || (needed && !code.fitsGroup(group, write))) {
      endGroup();
    }
    if (needed && code.fitsGroup(group, write)) {
      group.add(write);
    } else if (needed) {
      code.storeThroughFrame(write);
    }
  }

  /** Tells whether the group may be put off until after a store. A fault keeps its line. */
  private boolean canPass(Write write) {
    long position = Api.InstructionGetDebugLoc.call(write.instruction());
    return group.stream()
        .allMatch(
            earlier ->
                earlier.isBeside(write)
                    && Api.InstructionGetDebugLoc.call(earlier.instruction()) == position);
  }

  private void endGroup() {
    if (!group.isEmpty()) {
      code.stores(group);
      group.clear();
    }
  }

  private void atomic(long instruction, int opcode, FreshObjects fresh) {
    fresh.escapeThrough(instruction, NO_OPERAND);
    long value = Views.operand(instruction, opcode == Views.STORE ? 0 : 1);
    if (Api.GetTypeKind.number(Api.TypeOf.call(value)) != Views.POINTER_TYPE) {
      return;
    }
    if (opcode == Views.COMPARE_AND_SWAP) {
      code.logBefore(instruction, value);
    } else {
      code.exchange(instruction, Views.operand(instruction, opcode == Views.STORE ? 1 : 0), value);
    }
  }

  private void call(long call, FreshObjects fresh) {
    Intrinsic intrinsic = intrinsics.computeIfAbsent(Api.GetCalledValue.call(call), this::classify);
    switch (intrinsic) {
      case MOVE, FILL -> {
        long count = Views.operand(call, 2);
        long size =
            Api.IsAConstantInt.call(count) != 0
                ? Math.max(Api.ConstIntGetSExtValue.call(count), Write.UNKNOWN)
                : Write.UNKNOWN;
        Write write = Write.of(dataLayout, call, Views.operand(call, 0), size);
        if (needsBarrier(write, fresh)) {
          code.block(write, intrinsic == Intrinsic.FILL);
        }
      }
      case MASKED_STORE -> {
        fresh.escapeThrough(call, NO_OPERAND);
        if (!isPointerFree(call)) {
          code.storeLanes(call);
        }
      }
      case OTHER -> {
        fresh.escapeThrough(call, NO_OPERAND);
        if (Api.GetCallSiteEnumAttribute.call(call, RESULT_INDEX, unaliased) != 0) {
          fresh.add(call);
        }
      }
    }
  }

  private Intrinsic classify(long callee) {
    if (Api.IsAFunction.call(callee) == 0 || Api.GetIntrinsicID.number(callee) == 0) {
      return Intrinsic.OTHER;
    }
    String name = Views.name(session, callee);
    if (name.startsWith("llvm.memmove.") || name.startsWith("llvm.memcpy.")) {
      return Intrinsic.MOVE;
    }
    if (name.startsWith("llvm.memset.")) {
      return Intrinsic.FILL;
    }
    return name.matches("llvm\\.masked\\.(store|scatter)\\.v\\d+(p0|i64)\\..*")
        ? Intrinsic.MASKED_STORE
        : Intrinsic.OTHER;
  }

  private boolean needsBarrier(Write write, FreshObjects fresh) {
    return (write.size() >= WORD || write.size() == Write.UNKNOWN)
        && !isPointerFree(write.instruction())
        && Api.GetPointerAddressSpace.number(Api.TypeOf.call(write.address())) == 0
        && Views.opcode(Views.root(write.address())) != Views.ALLOCA
        && !fresh.initializes(write);
  }

  private boolean isPointerFree(long instruction) {
    long tag = Api.GetMetadata.call(instruction, ALIAS_CLASS);
    return tag != 0
        && pointerFreeClasses.computeIfAbsent(
            tag,
            _ -> {
              Session.Output length = session.output();
              long text =
                  Api.GetMDString.call(Views.operand(Views.operand(tag, 0), 0), length.address());
              String name = new String(Native.bytes(text, length.get()), ISO_8859_1);
              return name.startsWith(CodeGenerator.POINTER_FREE);
            });
  }
}
