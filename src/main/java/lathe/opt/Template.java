package lathe.opt;

import java.util.Set;
import java.util.function.Supplier;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;

/**
 * A body to inline, as it was when only its small callees had been inlined. Whether to inline the
 * rest is decided anew in each caller, so that a thin function around a large one stays thin.
 *
 * @param cost includes the closures that it does not return, as they are inlined next
 * @param freshResults a bit for each result that may be memory which it allocates; the bit after
 *     them stands for the results in memory
 * @param dispatchers a bit for each argument by which it chooses code
 */
record Template(
    Supplier<Function> body, int cost, Set<Trait> traits, long freshResults, long dispatchers) {
  /** What else bears on the gain from inlining it. */
  enum Trait {
    ALWAYS,
    /** It has a loop, or so has a callee that it passes a dispatcher to. */
    LOOPS,
    /** It makes an indirect call, or so does such a callee. */
    CALLS_BACK,
    /** It calls itself directly. */
    RECURSIVE,
    /** It makes several calls, next to which its own matters little. */
    DELEGATES,
    /** Its frame is large or linked into a list. */
    HEAVY_FRAME,
    /** Inlined with an unknown context, it would hide which of its captures escape. */
    MIXES_CAPTURES,
    /** It exists only because of the profile, and only hot calls may know of it. */
    ONLY_IF_HOT
  }

  boolean is(Trait trait) {
    return traits.contains(trait);
  }

  /** Tells whether escape analysis would know less with a call inlined than from its summary. */
  boolean hidesEscapes(Instruction call) {
    return is(Trait.MIXES_CAPTURES)
        && Instructions.context(call) instanceof Register context
        && !(context.definition() instanceof Instruction source && source.op instanceof Op.Alloc);
  }

  /** Tells whether another module may have a use for it. */
  boolean isWorthExporting() {
    return is(Trait.ALWAYS) || cost <= Costs.PRIVATE_CLOSURE;
  }

  static boolean has(long bits, int index) {
    return (bits & bit(index)) != 0;
  }

  static long bit(int index) {
    return index < Long.SIZE ? 1L << index : 0;
  }
}
