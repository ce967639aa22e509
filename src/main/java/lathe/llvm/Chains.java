package lathe.llvm;

import lathe.ir.Block;
import lathe.ir.ControlFlow;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;

/**
 * Finds where to anchor long chains of arithmetic that cross branches, such as a sum of a thousand
 * checked elements. LLVM would sink the whole chain one block at a time, in quadratic time, and
 * keep every term alive until the end.
 */
final class Chains {
  /** The number of times that a chain may cross a branch between two anchors. */
  private static final int LONGEST = 64;

  private final boolean[] anchored;

  Chains(Function function, ControlFlow flow) {
    anchored = new boolean[function.registerCount()];
    int[] stretchOf = new int[anchored.length];
    int[] crossings = new int[anchored.length];
    int stretch = 0;
    for (Block block : flow.order()) {
      for (Instruction instruction : block.instructions) {
        Op op = instruction.op;
        if (op instanceof Op.Check || op instanceof Op.Terminator) {
          stretch++;
        } else if (op instanceof Op.Binary || op instanceof Op.Convert) {
          int length = 0;
          for (Value operand : instruction.operands) {
            if (operand instanceof Register input) {
              int crossing = stretchOf[input.id()] == stretch ? 0 : 1;
              length = Math.max(length, crossings[input.id()] + crossing);
            }
          }
          int id = instruction.result().id();
          stretchOf[id] = stretch;
          anchored[id] = length >= LONGEST;
          crossings[id] = anchored[id] ? 0 : length;
        }
      }
    }
  }

  /** Tells whether an instruction must compute its result where it stands. */
  boolean isAnchor(Instruction instruction) {
    return instruction.results.length == 1 && anchored[instruction.result().id()];
  }
}
