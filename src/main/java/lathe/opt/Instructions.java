package lathe.opt;

import java.util.List;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Location;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Signature;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Small questions about instructions that several passes ask. */
final class Instructions {
  private static final Register[] NO_RESULTS = {};

  private Instructions() {}

  /** Returns the instruction that yields a value, unless it is a constant or a parameter. */
  static @Nullable Instruction definition(Value value) {
    return value instanceof Register register ? register.definition() : null;
  }

  /** Returns the symbol that a value points to the start of. */
  static @Nullable String symbol(Value value) {
    return value instanceof Constant.Address(String symbol, long offset) && offset == 0
        ? symbol
        : null;
  }

  /** Returns the context that a call passes. */
  static @Nullable Value context(Instruction instruction) {
    return instruction.op instanceof Op.Call call && call.signature().hasContext()
        ? instruction.operands[instruction.operands.length - 1]
        : null;
  }

  /** Returns the role of a function's parameter; anything else is a plain value. */
  static Signature.Role role(Function function, Value value) {
    List<Signature.Parameter> parameters = function.signature.parameters();
    int index =
        value instanceof Register register ? function.entry().parameters.indexOf(register) : -1;
    return index >= 0 && index < parameters.size()
        ? parameters.get(index).role()
        : Signature.Role.VALUE;
  }

  /** Tells whether an operation may be dropped when nothing uses its results. */
  static boolean isEffectless(Op op) {
    return op instanceof Op.Offset
        || op instanceof Op.Load
        || op instanceof Op.Compare
        || op instanceof Op.Binary
        || op instanceof Op.Convert
        || op instanceof Op.Select
        || op instanceof Op.Intrinsic
        || op instanceof Op.MemoryEqual
        || op instanceof Op.ThreadLoad
        || op instanceof Op.Spare
        || op instanceof Op.View
        || op == Op.Hint.ALIAS
        || isFresh(op);
  }

  /** Tells whether an operation yields new memory. */
  static boolean isFresh(Op op) {
    return op instanceof Op.Slot || op instanceof Op.Alloc || op instanceof Op.Scratch;
  }

  /** Returns the bytes that a slot or an allocation takes, or -1 if they are not a constant. */
  static long size(Instruction fresh) {
    return switch (fresh.op) {
      case Op.Slot slot -> slot.layout().size();
      case Op.Scratch scratch -> scratch.layout().size();
      case Op.Spare spare -> spare.layout().size();
      case Op.Alloc alloc -> extent(alloc.element(), fresh.operands[0]);
      default -> -1;
    };
  }

  /** Returns the bytes that some elements take, or -1 if they are not a constant below 2^62. */
  static long extent(Layout element, Value count) {
    return count instanceof Constant.Int(_, long elements)
            && elements >= 0
            && elements < (1L << 62) / Math.max(element.size(), 1)
        ? elements * element.size()
        : -1;
  }

  static Instruction jump(Block target, Location location, Value... arguments) {
    return new Instruction(new Op.Jump(), arguments, NO_RESULTS, new Block[] {target}, location);
  }

  static Instruction unreachable(Location location) {
    return new Instruction(new Op.Unreachable(), new Value[0], NO_RESULTS, new Block[0], location);
  }
}
