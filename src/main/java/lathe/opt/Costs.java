package lathe.opt;

import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Value;

/** The size of code, in roughly machine instructions, and the sizes that are worth inlining. */
final class Costs {
  /** How much larger than its call a body may be, and still be inlined wherever it is called. */
  static final int SMALL_GROWTH = 6;

  static final int ORDINARY = 36;
  static final int IN_LOOP = 100;

  /** For a callee that allocates a result which may then stay in the caller's frame. */
  static final int FRESH_RESULT = 100;

  /** Likewise if the result is in memory, where the caller's use of it is not looked at. */
  static final int FRESH_IN_MEMORY = 60;

  /** For a callee that calls or tests a function or type which the caller knows. */
  static final int KNOWN_TARGET = 300;

  /** For a call that the profile finds hot. */
  static final int HOT = 500;

  /** For all the calls of a closure together, if inlining them makes the closure disappear. */
  static final int PRIVATE_CLOSURE = 600;

  /** For the only call of such a closure, which moves code and adds none. */
  static final int SOLE_CALL = 4000;

  /** For all the copies of one callee in a module. Only generated code has calls enough. */
  static final int ALL_COPIES = 100_000;

  /** The frame that a callee may add to its caller's without a special gain. */
  static final int FRAME = 1024;

  private static final int BYTES_PER_UNIT = 64;

  private Costs() {}

  static int of(Function function) {
    int total = 0;
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        total += of(instruction);
        for (Value operand : instruction.operands) {
          total +=
              operand instanceof Constant.Bytes(String text) ? text.length() / BYTES_PER_UNIT : 0;
        }
      }
    }
    return total;
  }

  static int of(Instruction instruction) {
    return switch (instruction.op) {
      case Op.Offset _, Op.Jump _, Op.Return _, Op.Unreachable _ -> 0;
      case Op.Hint _, Op.Slot _, Op.Scratch _, Op.Spare _, Op.View _, Op.Convert _ -> 0;
      case Op.Call _ -> 3 + (instruction.operands.length + instruction.results.length) / 2;
      case Op.Alloc _ -> 6;
      case Op.Copy _, Op.Zero _, Op.MemoryEqual _ -> 3;
      case Op.Switch _ -> instruction.targets.length;
      default -> 1;
    };
  }
}
