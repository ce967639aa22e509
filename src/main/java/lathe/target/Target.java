package lathe.target;

import java.util.List;
import java.util.Optional;
import lathe.ir.Op;
import lathe.ir.Scalar;
import org.jspecify.annotations.Nullable;

/** A machine and operating system to generate code for. Its string form identifies it in full. */
public sealed interface Target permits Amd64, Arm64 {
  /** Inline assembly in LLVM's notation. */
  record Assembly(String template, String constraints) {}

  /** An instruction that may be used when the byte at the symbol {@code flag} is not zero. */
  record OptionalInstruction(String flag, Assembly assembly) {}

  /**
   * Machine code that continues a call on another stack segment when the current one is too full.
   *
   * @param stub precedes the function. The four-byte distance from the function to {@link
   *     #STACK_SWITCH} is to follow it.
   * @param test starts the function
   */
  record EntryCheck(byte[] stub, byte[] test) {}

  /**
   * An intrinsic that converts a float as the machine does, even when that is out of range.
   *
   * @param takesVector whether the float is the first lane of a 16-byte vector
   * @param result the type that it gives, which may be wider than the one wanted
   */
  record Conversion(String intrinsic, boolean takesVector, Scalar result) {}

  /** The runtime's routine that calls a function on another stack segment. */
  String STACK_SWITCH = "runtime.moreStack";

  /** The most words that one write barrier covers. */
  int MOST_BARRIER_WORDS = 8;

  /** Finds a target by Go's names; an empty level is the lowest. */
  static Optional<Target> of(String os, String architecture, String level) {
    return switch (os + "/" + architecture) {
      case "linux/amd64" -> Amd64.of(level);
      case "linux/arm64" -> Arm64.of(level);
      default -> Optional.empty();
    };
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

  /** Returns LLVM's features beyond those of the processor. */
  String features();

  /**
   * Tells whether LLVM's call frame information holds at every instruction, without being asked.
   */
  boolean describesEveryFrame();

  /** Returns the number of registers that pass arguments of one class. */
  int argumentRegisters(boolean floating);

  /** Returns the number of registers that return results of one class. */
  int resultRegisters(boolean floating);

  ThreadBlock threadBlock();

  /** Stores the frame pointer, the stack pointer and a label, and clobbers every register. */
  Assembly resumePoint();

  /**
   * Takes addresses, the lowest first, and then a value for each, of a word or a 16-byte vector.
   * Stores them after a write barrier for some words from the first address. The addresses are
   * memory operands if any constraint says so, and otherwise registers.
   */
  Assembly storesWithBarrier(int words, List<Integer> sizes);

  /**
   * Takes an address and a pointer, exchanges atomically after a barrier, and gives the old one.
   */
  Assembly exchangeWithBarrier();

  /** Takes a pointer that is about to be overwritten, and tells the collector. */
  Assembly barrierForValue();

  /**
   * Takes the high word, the low word and the divisor, and gives quotient and remainder, if the
   * machine can.
   */
  @Nullable Assembly divideWide();

  /**
   * Returns the intrinsic that takes a carry byte and two words, and gives a carry and a word, if
   * any.
   */
  @Nullable String carryIntrinsic(boolean subtract);

  /** Returns how a float becomes an integer, or null if no one instruction does that. */
  @Nullable Conversion conversion(Scalar from, Scalar to, boolean signed);

  /** Returns a faster form of an operation that only some of the target's processors have. */
  @Nullable OptionalInstruction optionalInstruction(Op.Intrinsic op, Scalar type);

  /**
   * Returns a check that {@code reserve} bytes lie between the stack pointer and the limit.
   *
   * @param argumentBytes the size of the arguments on the stack
   */
  EntryCheck entryCheck(long reserve, long argumentBytes);
}
