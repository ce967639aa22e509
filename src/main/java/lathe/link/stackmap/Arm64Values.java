package lathe.link.stackmap;

import static lathe.link.stackmap.Arm64Instruction.FRAME_POINTER;
import static lathe.link.stackmap.Arm64Instruction.NONE;
import static lathe.link.stackmap.Arm64Instruction.SIZE;
import static lathe.link.stackmap.Arm64Instruction.STACK_POINTER;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.link.elf.Elf;
import lathe.link.elf.Relocation;
import lathe.link.stackmap.Step.Control;
import org.jspecify.annotations.Nullable;

/**
 * Finds what each register is sure to hold before each instruction. A64 has short displacements, so
 * LLVM reaches the frame through SP and through any other register that it has pointed there.
 *
 * <p>A value is an address in the frame, as its distance from the stack pointer at the entry, or
 * one of the constants here. Instructions are known by their index.
 */
final class Arm64Values {
  private static final int UNKNOWN = Integer.MIN_VALUE;

  /** What a register held at the entry. */
  static final int CALLERS = UNKNOWN + 1;

  /** An address in the frame, but for a path through a call that perhaps does not return. */
  static final int DOUBTFUL = UNKNOWN + 2;

  /** Plus an index, the result of that instruction. */
  private static final int RESULT = 1 << 30;

  private static final int REGISTERS = 32;
  private static final int LOST_IN_CALLS = ((1 << 18) - 1) | (1 << 30);

  private final List<Arm64Instruction> code;
  private final int start;
  private final References references;
  private final Callees callees;
  private final int[][] before;
  private final BitSet stale = new BitSet();
  private final Map<Integer, List<Integer>> jumpTargets = new HashMap<>();

  /** Takes a function's instructions, and the offset of the first in its section. */
  Arm64Values(List<Arm64Instruction> code, int start, References references, Callees callees) {
    this.code = code;
    this.start = start;
    this.references = references;
    this.callees = callees;
    before = new int[code.size()][];
    int[] entry = new int[REGISTERS];
    Arrays.fill(entry, CALLERS);
    entry[STACK_POINTER] = 0;
    reach(0, entry);
    for (int index = 0; index >= 0; index = stale.nextSetBit(0)) {
      stale.clear(index);
      visit(index);
    }
  }

  static boolean isAddress(int value) {
    return value > DOUBTFUL && value < RESULT;
  }

  boolean isReached(int index) {
    return index >= 0 && index < code.size() && before[index] != null;
  }

  int before(int index, int register) {
    return register != NONE && isReached(index) ? before[index][register] : UNKNOWN;
  }

  int after(int index, int register) {
    return isReached(index) ? after(index)[register] : UNKNOWN;
  }

  /** Returns the indices to which an indirect jump may lead, or none if its table is unknown. */
  List<Integer> jumpTargets(int index) {
    return jumpTargets.getOrDefault(index, List.of());
  }

  /** Returns the index of the label whose address an instruction completes, or else NONE. */
  int labelTakenBy(int index) {
    if (relocation(index) instanceof Relocation relocation
        && relocation.type() == Elf.R_AARCH64_ADD_ABS_LO12_NC
        && references.leadsToCode(relocation)) {
      long label = (relocation.symbol().value + relocation.addend() - start) / SIZE;
      return label > 0 && label < code.size() ? (int) label : NONE;
    }
    return NONE;
  }

  private @Nullable Relocation relocation(int index) {
    return references.in(start + index * SIZE, start + (index + 1) * SIZE);
  }

  private String callee(int index) {
    return references.callee(start + index * SIZE, start + (index + 1) * SIZE);
  }

  private void visit(int index) {
    Arm64Instruction at = code.get(index);
    int[] values = after(index);
    if ((at.control == Control.JUMP || at.control == Control.BRANCH) && relocation(index) == null) {
      reach(index + at.distance / SIZE, values);
    } else if (at.control == Control.INDIRECT_JUMP) {
      if (jumpTargets(index).isEmpty()) {
        jumpTargets.put(index, readTable(before(index, at.field(5, 5))));
      }
      jumpTargets(index).forEach(target -> reach(target, values));
    } else if (labelTakenBy(index) != NONE) {
      int[] resumed = values.clone();
      Arrays.fill(resumed, 0, FRAME_POINTER, UNKNOWN);
      resumed[FRAME_POINTER + 1] = UNKNOWN;
      reach(labelTakenBy(index), resumed);
    }
    boolean continues =
        switch (at.control) {
          case JUMP, INDIRECT_JUMP, STOP -> false;
          case CALL -> callees.returns(callee(index));
          default -> true;
        };
    if (continues) {
      reach(index + 1, values);
    }
  }

  private int[] after(int index) {
    Arm64Instruction at = code.get(index);
    int lost = at.control == Control.CALL && !Callees.isBarrier(callee(index)) ? LOST_IN_CALLS : 0;
    if ((at.writes | lost) == 0 && at.sum == NONE) {
      return before[index];
    }
    int[] values = before[index].clone();
    for (int rest = at.writes | lost; rest != 0; rest &= rest - 1) {
      values[Integer.numberOfTrailingZeros(rest)] = RESULT + index;
    }
    if (at.sum != NONE) {
      int source = before[index][at.base];
      if (isAddress(source)) {
        values[at.sum] = source + at.increment;
      } else if (source == DOUBTFUL || (source >= RESULT && isCopy(index))) {
        values[at.sum] = source;
      } else {
        values[at.sum] = RESULT + index;
      }
    }
    return values;
  }

  private boolean isCopy(int index) {
    return code.get(index).increment == 0 && relocation(index) == null;
  }

  private void reach(int index, int[] values) {
    if (index < 0 || index >= code.size()) {
      return;
    }
    int[] known = before[index];
    int[] merged = values;
    if (known != null) {
      boolean afterCall = index > 0 && code.get(index - 1).control == Control.CALL;
      merged = new int[REGISTERS];
      Arrays.setAll(merged, register -> meet(known[register], values[register], afterCall));
    }
    if (!Arrays.equals(known, merged)) {
      before[index] = merged;
      stale.set(index);
    }
  }

  private static int meet(int a, int b, boolean afterCall) {
    if (a == b) {
      return a;
    }
    return a == DOUBTFUL || b == DOUBTFUL || (afterCall && (isAddress(a) || isAddress(b)))
        ? DOUBTFUL
        : UNKNOWN;
  }

  /**
   * Takes the destination of a jump. LLVM computes it in three adjacent instructions: ADR for a
   * base, a load from the table, and ADD. Entries of four bytes count bytes, and shorter ones
   * words.
   */
  private List<Integer> readTable(int destination) {
    int index = destination < RESULT ? NONE : destination - RESULT;
    if (index < 2
        || !code.get(index).matches(0xffe00000, 0x8b000000)
        || !code.get(index - 1).indexed
        || !code.get(index - 2).matches(0x9f000000, 0x10000000)) {
      return List.of();
    }
    Arm64Instruction load = code.get(index - 1);
    int table = before(index - 1, load.base);
    ByteBuffer entries =
        references
            .tableBytes(table < RESULT ? null : relocation(table - RESULT))
            .order(ByteOrder.LITTLE_ENDIAN);
    int base = index - 2 + code.get(index - 2).labelDistance() / SIZE;
    List<Integer> targets = new ArrayList<>();
    while (entries.remaining() >= load.width) {
      targets.add(
          base
              + switch (load.width) {
                case Byte.BYTES -> Byte.toUnsignedInt(entries.get());
                case Short.BYTES -> Short.toUnsignedInt(entries.getShort());
                default -> entries.getInt() / SIZE;
              });
    }
    return targets;
  }
}
