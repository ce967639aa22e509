package lathe.target;

import java.util.List;
import java.util.Optional;
import lathe.ir.Op;
import lathe.ir.Scalar;
import org.jspecify.annotations.Nullable;

/** A machine and operating system to generate code for. Its string form identifies it in full. */
public sealed interface Target permits Amd64 {
  /** Inline assembly in LLVM's notation. */
  record Assembly(String template, String constraints) {}

  /** An instruction that may be used when the byte at the symbol {@code flag} is not zero. */
  record OptionalInstruction(String flag, Assembly assembly) {}

  /**
   * Machine code that continues a call on another stack segment when the current one is too full.
   *
   * @param stub precedes the function. It ends in the opcode of a jump, whose four-byte distance to
   *     {@link #STACK_SWITCH} is to follow.
   * @param test starts the function
   */
  record EntryCheck(byte[] stub, byte[] test) {}

  /** The runtime's routine that calls a function on another stack segment. */
  String STACK_SWITCH = "runtime.moreStack";

  /** The most words that one write barrier covers. */
  int MOST_BARRIER_WORDS = 8;

  /** Finds a target by Go's names; an empty level is the lowest. */
  static Optional<Target> of(String os, String architecture, String level) {
    if (!os.equals("linux") || !architecture.equals("amd64") || !level.matches("(v[1-4])?")) {
      return Optional.empty();
    }
    return Optional.of(new Amd64(level.isEmpty() ? 1 : level.charAt(1) - '0', null, false));
  }

  /** Returns this target for one processor, by LLVM's name or as {@code native}. */
  Target withCpu(String cpu);

  /** Returns this target for code that can be loaded at any address. */
  Target positionIndependent();

  boolean isPositionIndependent();

  /** Returns the name of the folder that holds the runtime's assembly. */
  String name();

  /** Returns the name in LLVM's initialisation functions. */
  String llvmName();

  String triple();

  String dataLayout();

  String cpu();

  /** Returns the number of registers that pass arguments of one class. */
  int argumentRegisters(boolean floating);

  /** Returns the number of registers that return results of one class. */
  int resultRegisters(boolean floating);

  /** Returns the address space in which the running thread's block starts at zero. */
  int threadAddressSpace();

  /** Takes a word of the block and an amount, adds in one instruction, and gives the old word. */
  Assembly threadAdd();

  /** Stores the frame pointer, the stack pointer and a label, and clobbers every register. */
  Assembly resumePoint();

  /**
   * Takes addresses, the lowest first, and then a value for each, of a word or a 16-byte vector.
   * Stores them after a write barrier for some words from the first address.
   */
  Assembly storesWithBarrier(int words, List<Integer> sizes);

  /**
   * Takes an address and a pointer, exchanges atomically after a barrier, and gives the old one.
   */
  Assembly exchangeWithBarrier();

  /** Takes a pointer that is about to be overwritten, and tells the collector. */
  Assembly barrierForValue();

  /** Takes the high word, the low word and the divisor, and gives quotient and remainder. */
  Assembly divideWide();

  /** Returns the intrinsic that takes a carry byte and two words, and gives a carry and a word. */
  String carryIntrinsic(boolean subtract);

  /**
   * Returns the signed type through which a float becomes the given integer. This choice and {@link
   * #conversionIntrinsic} decide the result when the float is out of range.
   */
  Scalar conversionType(Scalar integer, boolean signed);

  /** Returns the intrinsic that converts the first lane of a 16-byte vector of floats. */
  String conversionIntrinsic(Scalar from, Scalar to);

  /** Returns a faster form of an operation that only some of the target's processors have. */
  @Nullable OptionalInstruction optionalInstruction(Op.Intrinsic op, Scalar type);

  /**
   * Returns a check that {@code reserve} bytes lie between the stack pointer and the limit.
   *
   * @param argumentBytes the size of the arguments on the stack
   */
  EntryCheck entryCheck(long reserve, long argumentBytes);
}
