package lathe.opt;

import lathe.ir.Block;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Location;
import lathe.ir.Op;
import lathe.ir.Signature;
import org.jspecify.annotations.Nullable;

/** What callers may rely on about a function, be it in this module or in another. */
final class Callee {
  final String symbol;
  final Signature signature;

  /** Whether it may end an unwinding when it runs as a cleanup; see {@link Op.Resumable}. */
  boolean mayRecover;

  boolean neverReturns;

  /** How many calls of it the module has before large callees are inlined. */
  int calls;

  /** What becomes of its arguments, or null if anything may. */
  @Nullable Leaks leaks;

  /** What to inline, or null if it is not inlined. */
  @Nullable Template template;

  Callee(String symbol, Signature signature) {
    this.symbol = symbol;
    this.signature = signature;
  }

  /** Starts with what holds whatever the body is. */
  Callee(Function function) {
    this(function.symbol, function.signature);
    mayRecover =
        function.attributes.contains(Function.Attribute.RECOVERS) || function.scope.wrapper();
  }

  /** Refines the facts about control from the function's body. */
  void learnControl(Program program, Function function) {
    boolean returns = false;
    boolean recovers = function.attributes.contains(Function.Attribute.RECOVERS);
    for (Block block : function.blocks) {
      returns |= block.terminator().op instanceof Op.Return;
      for (Instruction instruction : block.instructions) {
        if (instruction.op instanceof Op.Call && isInWrappersOnly(instruction.location)) {
          Callee wrapped = program.calleeOf(instruction);
          recovers |= wrapped == null || wrapped.mayRecover;
        }
      }
    }
    mayRecover = recovers;
    neverReturns = !returns;
  }

  private static boolean isInWrappersOnly(Location location) {
    for (Location at = location; at != null; at = at.inlinedAt()) {
      if (!at.scope().wrapper()) {
        return false;
      }
    }
    return true;
  }
}
