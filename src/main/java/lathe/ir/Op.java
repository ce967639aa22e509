package lathe.ir;

import java.util.List;

/**
 * What an instruction does. Each comment gives the operands in order, then the results after an
 * arrow. Nothing traps: a front end guards an operation with {@link Check}.
 */
public sealed interface Op {
  /**
   * {@code a, b -> r}, all of one type. Integers wrap. Undefined: a shift by the width or more,
   * division by zero, and the signed division of the least integer by -1.
   */
  enum Binary implements Op {
    ADD,
    SUB,
    MUL,
    SDIV,
    UDIV,
    SREM,
    UREM,
    AND,
    OR,
    XOR,
    SHL,
    LSHR,
    ASHR,
    FADD,
    FSUB,
    FMUL,
    FDIV
  }

  /** {@code a, b -> i1}. Pointers take EQ and NE. Of the float forms only FNE holds for a NaN. */
  enum Compare implements Op {
    EQ,
    NE,
    SLT,
    SLE,
    ULT,
    ULE,
    FEQ,
    FNE,
    FLT,
    FLE
  }

  /**
   * {@code a -> r}. A float that is out of the integer's range gives what the target's description
   * says. Escape analysis does not follow an address through an integer.
   */
  enum Convert implements Op {
    TRUNCATE,
    ZERO_EXTEND,
    SIGN_EXTEND,
    FLOAT_RESIZE,
    SIGNED_TO_FLOAT,
    UNSIGNED_TO_FLOAT,
    FLOAT_TO_SIGNED,
    FLOAT_TO_UNSIGNED,
    BITCAST,
    POINTER_TO_INTEGER,
    INTEGER_TO_POINTER
  }

  /** Pure functions that machines have instructions for. Results have the first operand's type. */
  enum Intrinsic implements Op {
    /** {@code a -> r}. */
    FNEG,
    FABS,
    SQRT,
    FLOOR,
    CEIL,
    FTRUNC,
    ROUND_EVEN,
    /** {@code a, b -> r}. FMIN and FMAX propagate NaN and put -0 below +0. */
    COPYSIGN,
    FMIN,
    FMAX,
    /** {@code a, b, c -> a * b + c}, rounded once. */
    FMA,
    /** {@code a -> r}. The counts of zeros give the width for zero. */
    COUNT_ONES,
    LEADING_ZEROS,
    TRAILING_ZEROS,
    SWAP_BYTES,
    REVERSE_BITS,
    /** {@code a, count -> r}, with the count taken modulo the width. */
    ROTATE_LEFT,
    /** {@code a, b -> high, low}, unsigned. */
    MULTIPLY_WIDE,
    /** {@code a, b, carry -> r, carry}, where each carry is 0 or 1. */
    ADD_CARRY,
    SUBTRACT_BORROW,
    /** {@code high, low, divisor -> quotient, remainder}; undefined unless high < divisor. */
    DIVIDE_WIDE,
    /** {@code a, b} of i64 {@code -> i64} whose bit i tells whether byte i of both is equal. */
    MATCH_BYTES
  }

  /** {@code i1, a, b -> r}. */
  record Select() implements Op {}

  /**
   * {@code ptr, i64 -> ptr}: adds bytes. With {@code inBounds}, both lie in one object or just past
   * its end, unless the distance is zero.
   */
  record Offset(boolean inBounds) implements Op {}

  /** What is known of a load. */
  enum Access {
    PLAIN,
    /** The integer loaded is not negative. */
    LENGTH,
    /** The memory never changes while the pointer is usable. */
    INVARIANT
  }

  /** {@code ptr -> r}. The address need not be aligned. */
  record Load(Access access) implements Op {}

  /**
   * {@code ptr, value}. The only plain way to write one pointer. An {@code untracked} store does
   * not make the value escape: the front end removes it in time.
   */
  record Store(boolean untracked) implements Op {}

  /** {@code to, from, count}: copies elements, which may overlap. */
  record Copy(Layout element) implements Op {}

  /** {@code ptr, count}: clears elements. */
  record Zero(Layout element) implements Op {}

  /** {@code a, b, size -> i1}: compares bytes. */
  record MemoryEqual() implements Op {}

  /** Sequentially consistent accesses to aligned integers or pointers. */
  enum Atomic implements Op {
    /** {@code ptr -> r}. */
    LOAD,
    /** {@code ptr, value}. */
    STORE,
    /** {@code ptr, value -> old}. */
    SWAP,
    ADD,
    AND,
    OR,
    /** {@code ptr, expected, value -> i1}. */
    COMPARE_AND_SWAP
  }

  /**
   * {@code -> ptr}: memory in the frame, with undefined contents each time that this executes. The
   * front end vouches that the address outlives neither the call nor the next execution, even when
   * it is handed to unknown code; only what the slot holds can escape.
   */
  record Slot(Layout layout) implements Op {}

  /**
   * {@code count, descriptor -> ptr}: fresh memory for {@code count} elements, which lives while it
   * is reachable. The front end has checked that the size is sane. The descriptor is the element's
   * constant description for the runtime, and may be null if the element has no pointers or is one
   * object of at most 64 words. Empty allocations may share an address, which is never null. Unless
   * {@code zeroed}, the front end writes all of it before anything reads it.
   */
  record Alloc(Layout element, boolean zeroed) implements Op {}

  /**
   * {@code -> ptr}: uninitialised memory in the frame if it does not escape, and otherwise null.
   */
  record Scratch(Layout layout) implements Op {}

  /**
   * {@code i1 -> ptr}: cleared memory in the frame, or null. It is null unless the condition holds
   * and the memory does not escape. Unlike {@link Scratch} it may outlive an iteration of a loop,
   * and is then null in the later ones. What it holds escapes.
   */
  record Spare(Layout layout) implements Op {}

  /**
   * {@code ptr -> ptr, i1}: the operand, and whether that result neither escapes nor is written
   * through, so that it can stand in for a copy. Otherwise the result must not be used.
   */
  record View() implements Op {}

  /**
   * {@code callee, arguments..., [context] -> results...}. Calling does not make the context
   * escape; {@link Hint#BIND} accounts for what it holds. A call that never returns is followed by
   * {@link Unreachable}.
   *
   * @param borrows whether the callee retains and returns nothing reachable from the arguments,
   *     other than what escapes anyway
   */
  record Call(Signature signature, boolean borrows) implements Op {}

  /**
   * {@code i1, callee, arguments...}: unless the condition holds, calls a function of plain values
   * that never returns, and whose arguments do not escape.
   */
  record Check() implements Op {}

  /**
   * {@code ptr, cleanups... -> i1}: records this point in three words, and gives false. When a
   * cleanup ends an unwinding, execution resumes here with true, and may then rely only on the
   * addresses of slots and on {@linkplain Hint#EXPOSE exposed} memory. The other operands are the
   * code addresses of the cleanups, with null for an unknown one. If none of them {@linkplain
   * Function.Attribute#RECOVERS recovers}, itself or as a wrapper around a function that might, the
   * result is always false. A function that keeps this operation is not inlined.
   */
  record Resumable() implements Op {}

  /** Facts for the optimiser, which generate no instructions. */
  enum Hint implements Op {
    /** {@code ptr}: the object, and so all that it reaches, escapes. */
    ESCAPE,
    /** {@code ptr}: what the object holds escapes. */
    ESCAPE_CONTENTS,
    /** {@code ptr, others... -> ptr}: the first operand, which may point into any of the others. */
    ALIAS,
    /**
     * {@code ptr -> ptr}: the operand, which is not null, and the only way to its memory. That
     * holds no pointer yet.
     */
    FRESH,
    /**
     * {@code context, function}: unknown code may call the function with this context, whose first
     * word is the function. Each part of a context is written once, before anything reads it.
     */
    BIND,
    /** {@code context, function}: the context was bound to this function, perhaps elsewhere. */
    CODE,
    /** {@code ptr}: any call may read or write this memory, although it does not escape. */
    EXPOSE,
    /** {@code ptr}: the object is reachable up to here. */
    KEEP_ALIVE
  }

  /** {@code offset -> r}: reads the running thread's block. The word at 0 is fixed for a call. */
  record ThreadLoad() implements Op {}

  /** {@code offset, value}: writes the running thread's block. */
  record ThreadStore() implements Op {}

  /** {@code offset, i64 -> old}: adds to the thread's block in a way that no signal can split. */
  record ThreadAdd() implements Op {}

  /** Access to the machine. A function that asks for an address here is not inlined. */
  enum Machine implements Op {
    /** {@code -> i64}. */
    FRAME_ADDRESS,
    RETURN_ADDRESS,
    STACK_POINTER,
    /** {@code ptr}. */
    PREFETCH,
    /** Raises the signal for an illegal instruction. */
    TRAP
  }

  /** The last instruction of a block. */
  sealed interface Terminator extends Op {}

  /** {@code arguments...}, for the parameters of the one target. */
  record Jump() implements Terminator {}

  /** {@code i1}: goes to the first target if it holds, else to the second. */
  record Branch(Expectation expectation) implements Terminator {}

  /** Which way a branch nearly always goes. */
  enum Expectation {
    NONE,
    TRUE,
    FALSE
  }

  /**
   * {@code integer}: goes to the target after the first that belongs to the equal case, or else to
   * the first. Cases are distinct, and written as {@link Constant.Int} keeps them.
   */
  record Switch(List<Long> cases) implements Terminator {}

  /** {@code results...}. */
  record Return() implements Terminator {}

  /** Never executed. */
  record Unreachable() implements Terminator {}
}
