package lathe.go.asm;

import static lathe.go.asm.Code.R11;
import static lathe.go.asm.Code.R12;
import static lathe.go.asm.Code.R13;
import static lathe.go.asm.Code.RAX;
import static lathe.go.asm.Code.RSP;
import static lathe.go.asm.Code.STACK_ALIGNMENT;
import static lathe.go.asm.Code.WORD;

import java.util.Arrays;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Symbol;

/**
 * Fits assembly to Lathe's stacks.
 *
 * <p>The assembler starts each function that is not NOSPLIT by comparing the stack pointer with a
 * field of gc's goroutine, and ends it with a call that would move the stack. The comparison is
 * rewritten to use the thread's limit, and the call becomes a jump to code that runs the function
 * on a larger segment.
 */
final class StackChecks {
  /** What an adapter and a leaf function may each take of the room below the limit. */
  static final int UNCHECKED_BYTES = 4096;

  static final long LARGEST_FRAME = 1L << 30;

  /** The comparison of RSP or R12 with the word at 16(R14), after its REX prefix. */
  private static final byte[] COMPARISON = {0x3b, 0x66, 0x10};

  private static final int LONGEST_PROLOGUE = 40;
  private static final int SHORT_JUMP_IF_NOT_ABOVE = 0x76;
  private static final int SMALL_FRAME = 128;

  /**
   * Where runtime.moreStack expects the logarithm of the size, in the same word as the arguments.
   */
  private static final int SIZE_SHIFT = 11;

  private StackChecks() {}

  /** Returns the offset of the jump that ends a function's check, or -1 if none is in sight. */
  static int findJump(byte[] code) {
    for (int end = COMPARISON.length; end < Math.min(code.length, LONGEST_PROLOGUE); end++) {
      if (Arrays.equals(code, end - COMPARISON.length, end, COMPARISON, 0, COMPARISON.length)) {
        return end;
      }
    }
    return -1;
  }

  /** Overwrites a check with instructions that do nothing. */
  static void remove(byte[] code, int jump) {
    overwrite(code, new Code(), jump + (code[jump] == SHORT_JUMP_IF_NOT_ABOVE ? 2 : 6));
  }

  /** Rewrites what precedes the jump. The assembler's version is never shorter. */
  static void retarget(byte[] code, int jump, long frameSize) {
    Code check = new Code();
    if (frameSize <= SMALL_FRAME) {
      check.compareWithStackLimit(RSP);
    } else {
      check.loadAddress(R12, RSP, -frameSize);
      check.compareWithStackLimit(R12);
    }
    overwrite(code, check, jump);
  }

  private static void overwrite(byte[] code, Code replacement, int size) {
    replacement.padTo(size);
    System.arraycopy(replacement.toArray(), 0, code, 0, size);
  }

  /** Returns the code that an ABI0 function jumps to when its check fails. */
  static Code growth(Symbol function, long frameSize, long argumentSize, ElfObject object) {
    Code code = new Code();
    code.loadAddress(R12, function);
    code.set(R13, argumentSize);
    code.set(RAX, request(frameSize + argumentSize, 0));
    code.jump(object.symbol("runtime.growForAssembly"));
    return code;
  }

  /** Returns a check before a function of Lathe's convention. */
  static Code guard(Symbol body, long frameSize, int stackWords, ElfObject object) {
    Code code = new Code();
    code.loadAddress(R11, RSP, -frameSize);
    code.compareWithStackLimit(R11);
    code.jumpIfAbove(body);
    code.loadAddress(R11, body);
    code.set(RAX, request(frameSize, stackWords));
    code.jump(object.symbol("runtime.moreStack"));
    return code;
  }

  /** Returns what runtime.moreStack is told of a frame and of the arguments on the stack. */
  static int request(long size, int stackWords) {
    int logarithm = Long.SIZE - Long.numberOfLeadingZeros(size + UNCHECKED_BYTES);
    return (logarithm << SIZE_SHIFT) | Math.ceilDiv(stackWords * WORD, STACK_ALIGNMENT);
  }
}
