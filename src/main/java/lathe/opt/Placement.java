package lathe.opt;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Block;
import lathe.ir.Builder;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;
import lathe.opt.Leaks.Fate;
import lathe.opt.PointsTo.Region;
import org.jspecify.annotations.Nullable;

/**
 * Turns the allocations that do not escape into slots, and resolves the operations that ask whether
 * memory escapes.
 */
final class Placement {
  private static final long LARGEST_SLOT = 128 << 10;

  /** The room in the frame for an allocation whose size is known only when it runs. */
  private static final long BUFFER_SIZE = 256;

  private final Program program;
  private final Escapes escapes;
  private final Map<Instruction, Region> sites;
  private final Substitution substitution;
  private final Builder builder;
  private final Map<Instruction, Reserve> reserves = new IdentityHashMap<>();
  private boolean changed;

  /** Memory that is set aside before a loop, and a slot that says whether it is still free. */
  private record Reserve(Value memory, Value free) {}

  private Placement(Program program, Function function, Escapes escapes) {
    this.program = program;
    this.escapes = escapes;
    sites = escapes.sites();
    substitution = new Substitution(function);
    builder = new Builder(function);
  }

  /** Tells whether all the memory of an instruction can be a slot. */
  static boolean fits(Instruction fresh) {
    long size = Instructions.size(fresh);
    return fresh.op instanceof Op.Slot
        || fresh.op instanceof Op.View
        || (size > 0 && size <= LARGEST_SLOT);
  }

  /** Returns how many elements of an allocation of variable size a buffer holds, or 0. */
  static long bufferLength(Instruction fresh) {
    return fresh.op instanceof Op.Alloc(Layout element, _)
            && fresh.operands[0] instanceof Register
            && element.size() > 0
        ? BUFFER_SIZE / element.size()
        : 0;
  }

  static void run(Program program, Function function, Escapes escapes) {
    Placement placement = new Placement(program, function, escapes);
    List<Block> blocks = List.copyOf(function.blocks);
    blocks.forEach(placement::reserveSpares);
    blocks.forEach(placement::rewrite);
    if (placement.changed) {
      placement.substitution.apply(function);
      Tidying.run(program, function);
    }
  }

  private void reserveSpares(Block block) {
    for (Instruction instruction : block.instructions) {
      if (instruction.op instanceof Op.Spare spare && isLocal(instruction)) {
        Block renewal = escapes.renewalOf(requireNonNull(sites.get(instruction)), block);
        if (renewal != block) {
          Instruction terminator = renewal.instructions.removeLast();
          builder.moveTo(renewal);
          builder.location = terminator.location;
          Reserve reserve = new Reserve(cleared(spare.layout()), builder.slot(Layout.BYTE));
          builder.store(reserve.free, Constant.TRUE);
          renewal.instructions.add(terminator);
          reserves.put(instruction, reserve);
        }
      }
    }
  }

  private Value cleared(Layout layout) {
    Value slot = builder.slot(layout);
    builder.effect(new Op.Zero(layout), slot, Constant.word(1));
    return slot;
  }

  private void rewrite(Block block) {
    List<Instruction> instructions = block.instructions;
    block.instructions = new ArrayList<>(instructions.size());
    builder.moveTo(block);
    for (Instruction instruction : instructions) {
      builder.location = instruction.location;
      Value replacement =
          switch (instruction.op) {
            case Op.Alloc alloc -> place(instruction, alloc);
            case Op.Scratch scratch ->
                isLocal(instruction) ? builder.slot(scratch.layout()) : Constant.NULL;
            case Op.Spare spare -> isLocal(instruction) ? take(instruction, spare) : Constant.NULL;
            case Op.View _ -> view(instruction);
            default -> null;
          };
      if (replacement == null) {
        builder.block().instructions.add(instruction);
      } else {
        substitution.replace(instruction.result(), replacement);
        changed = true;
      }
    }
  }

  private boolean isLocal(Instruction instruction) {
    return sites.get(instruction) instanceof Region region && !region.suffers(Fate.ESCAPES);
  }

  private Value take(Instruction instruction, Op.Spare spare) {
    Value wanted = instruction.operands[0];
    Reserve reserve = reserves.get(instruction);
    if (reserve == null) {
      return builder.select(wanted, cleared(spare.layout()), Constant.NULL);
    }
    Value free = builder.load(I1, reserve.free);
    builder.store(reserve.free, builder.binary(Op.Binary.AND, free, builder.not(wanted)));
    return builder.select(
        builder.binary(Op.Binary.AND, free, wanted), reserve.memory, Constant.NULL);
  }

  private Value view(Instruction instruction) {
    Region region = requireNonNull(sites.get(instruction));
    boolean untouched = Arrays.stream(Fate.values()).noneMatch(region::suffers);
    substitution.replace(instruction.results[1], Constant.of(untouched));
    return substitution.resolve(instruction.operands[0]);
  }

  private @Nullable Value place(Instruction instruction, Op.Alloc alloc) {
    if (program.wantsRemarks() && Instructions.size(instruction) != 0) {
      program.remark(instruction.location, describe(instruction));
    }
    if (!isLocal(instruction)) {
      return null;
    }
    Value count = instruction.operands[0];
    if (count instanceof Constant.Int constant) {
      return slot(alloc, constant.value(), count);
    }
    long length = bufferLength(instruction);
    Block frame = builder.newBlock();
    Block heap = builder.newBlock();
    Block after = builder.newBlock(PTR);
    builder.branch(builder.compare(Op.Compare.ULE, count, Constant.word(length)), frame, heap);
    builder.moveTo(frame);
    builder.jump(after, slot(alloc, length, count));
    builder.moveTo(heap);
    builder.jump(after, builder.value(alloc, PTR, instruction.operands));
    builder.moveTo(after);
    return after.parameters.getFirst();
  }

  private Value slot(Op.Alloc alloc, long length, Value count) {
    Value slot = builder.slot(alloc.element().repeat(length));
    if (alloc.zeroed()) {
      builder.effect(new Op.Zero(alloc.element()), slot, count);
    }
    return slot;
  }

  private String describe(Instruction allocation) {
    long size = Instructions.size(allocation);
    String subject = size < 0 ? "allocation" : "allocation of " + size + " bytes";
    Region region = sites.get(allocation);
    if (region == null) {
      return subject + " escapes to heap: too large for the stack";
    }
    if (!region.suffers(Fate.ESCAPES)) {
      return subject + " does not escape";
    }
    if (region.cause == null) {
      return subject + " escapes to heap: it outlives its call or iteration";
    }
    String how = region.cause.op instanceof Op.Call ? "passed on" : "retained";
    int line = Program.outermost(region.cause.location).line();
    return subject + " escapes to heap: " + how + " at line " + line;
  }
}
