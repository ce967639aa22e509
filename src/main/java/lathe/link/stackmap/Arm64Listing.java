package lathe.link.stackmap;

import static lathe.link.stackmap.Arm64Instruction.FRAME_POINTER;
import static lathe.link.stackmap.Arm64Instruction.NONE;
import static lathe.link.stackmap.Arm64Instruction.SIZE;
import static lathe.link.stackmap.Arm64Instruction.STACK_POINTER;
import static lathe.link.stackmap.Arm64Values.isAddress;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import lathe.link.stackmap.Step.Access;
import lathe.link.stackmap.Step.Control;

/**
 * A function for AArch64. Only X19 to X28 count as preserved: the runtime takes D8 to D15 to be
 * live, and the words where a frame saves them are cells like any other.
 */
final class Arm64Listing implements Listing {
  private static final int WORD = 8;
  private static final int FIRST_PRESERVED = 19;
  private static final int PRESERVED = 10;
  private static final int FRAME_BASES = (1 << FRAME_POINTER) | (1 << STACK_POINTER);

  /** The word of the first saved register, above the frame pointer and the return address. */
  private static final int FIRST_SAVED = 2;

  private final int start;
  private final References references;
  private final List<Arm64Instruction> code = new ArrayList<>();
  private final Arm64Values values;
  private final List<Step> steps = new ArrayList<>();

  /** From the stack pointer at the entry. */
  private final int framePointer;

  /** The word in which each preserved register is saved. */
  private final TreeMap<Integer, Integer> savedAt = new TreeMap<>();

  /** Where in the frame an address in the frame is stored. */
  private final List<Integer> storedAddresses = new ArrayList<>();

  private boolean hasDoubtfulAccess;

  Arm64Listing(byte[] section, int start, int end, References references, Callees callees) {
    this.start = start;
    this.references = references;
    ByteBuffer words = ByteBuffer.wrap(section).order(ByteOrder.LITTLE_ENDIAN);
    for (int offset = start; offset < end; offset += SIZE) {
      code.add(new Arm64Instruction(words.getInt(offset)));
    }
    values = new Arm64Values(code, start, references, callees);
    int[] links =
        IntStream.range(0, code.size())
            .filter(index -> code.get(index).sum == FRAME_POINTER)
            .map(index -> values.after(index, FRAME_POINTER))
            .distinct()
            .toArray();
    if (links.length != 1 || !isAddress(links[0])) {
      throw new UnmappableException("unknown prologue");
    }
    framePointer = links[0];
    for (int index = 0; index < code.size(); index++) {
      steps.add(step(index));
    }
  }

  private static int preserved(int registers) {
    return (registers >>> FIRST_PRESERVED) & ((1 << PRESERVED) - 1);
  }

  private static int setOf(int register) {
    return register == NONE ? 0 : 1 << register;
  }

  private int offsetOf(int index) {
    return start + index * SIZE;
  }

  private Step step(int index) {
    Arm64Instruction at = code.get(index);
    int base = values.before(index, at.base);
    requireKnownFrameUse(index, base);
    Access access = Access.NONE;
    int displacement = 0;
    int reads = at.reads | setOf(at.base);
    if (isAddress(base) && at.width > 0 && !at.indexed) {
      // The access tells all that is read. The base may point to an object that is dead by now.
      if (at.sum == NONE && (at.writes & setOf(at.base)) == 0) {
        reads = at.reads;
      }
      access = at.stores ? Access.WRITE : at.loadsWords ? Access.READ : Access.NONE;
      displacement = base + at.offset - framePointer;
      noteStore(index, at.stored, displacement);
      noteStore(index, at.storedNext, displacement + WORD);
    } else if (isAddress(base) && at.sum != NONE && (setOf(at.sum) & FRAME_BASES) == 0) {
      access = Access.ADDRESS;
      displacement = base + at.increment - framePointer;
    }
    hasDoubtfulAccess |= base == Arm64Values.DOUBTFUL && at.loadsWords;

    Control control = at.control;
    int target = offsetOf(index) + at.distance;
    if (at.sum == FRAME_POINTER) {
      control = Control.LINKS;
    } else if ((at.writes & setOf(FRAME_POINTER)) != 0) {
      control = Control.UNLINKS;
    } else if (values.labelTakenBy(index) != NONE) {
      control = Control.TAKES_LABEL;
      target = offsetOf(values.labelTakenBy(index));
    }
    int writes = preserved(at.writes | setOf(at.sum));
    return new Step(
        offsetOf(index),
        offsetOf(index + 1),
        control,
        target,
        preserved(reads),
        writes,
        writes,
        access,
        displacement,
        at.width);
  }

  /** The frame's own registers may be compared or stored, and otherwise take only constants. */
  private void requireKnownFrameUse(int index, int base) {
    Arm64Instruction at = code.get(index);
    boolean known;
    if (!values.isReached(index)) {
      known = at.base == NONE && at.writes == 0 && at.control != Control.CALL;
    } else if ((setOf(at.base) & FRAME_BASES) != 0) {
      known = isAddress(base) && !at.indexed;
    } else {
      known = at.sum != STACK_POINTER;
    }
    boolean computes = (at.reads & FRAME_BASES) != 0 && (at.writes != 0 || at.indexed);
    if (!known || computes || (at.writes & setOf(STACK_POINTER)) != 0) {
      throw new UnmappableException("an address in the frame is unknown");
    }
  }

  private void noteStore(int index, int register, int displacement) {
    int value = values.before(index, register);
    if (value == Arm64Values.CALLERS && preserved(setOf(register)) != 0) {
      if (savedAt.computeIfAbsent(register, _ -> displacement / WORD) != displacement / WORD) {
        throw new UnmappableException("unknown prologue");
      }
    } else if (isAddress(value) || value == Arm64Values.DOUBTFUL) {
      storedAddresses.add(displacement);
    }
  }

  @Override
  public List<Step> steps() {
    return steps;
  }

  /** The saved registers ascend from the highest. One without a partner may leave a gap above. */
  @Override
  public Linkage linkage() {
    int spare = -framePointer / WORD - FIRST_SAVED - savedAt.size();
    if (spare != 0 && (spare != 1 || savedAt.isEmpty())) {
      throw new UnmappableException("unknown prologue");
    }
    Set<Integer> words = new HashSet<>(List.of(0, 1));
    int saved = 0;
    int expected = FIRST_SAVED;
    for (var entry : savedAt.descendingMap().entrySet()) {
      if (entry.getValue() != expected) {
        throw new UnmappableException("unknown prologue");
      }
      words.add(expected);
      expected += saved == 0 ? 1 + spare : 1;
      saved |= preserved(setOf(entry.getKey()));
    }
    int head = (spare << PRESERVED) | saved;
    return new Linkage(PRESERVED, saved, words, spare * (FIRST_SAVED + 2), head, PRESERVED + 1);
  }

  @Override
  public boolean hasLocalTarget(Step step) {
    return step.control() == Control.TAKES_LABEL || references.in(step.start(), step.end()) == null;
  }

  @Override
  public List<Integer> targets(Step jump) {
    return values.jumpTargets((jump.start() - start) / SIZE).stream().map(this::offsetOf).toList();
  }

  @Override
  public boolean namesMemory(Marked mark) {
    return mark.subject().startsWith("[");
  }

  @Override
  public int register(Marked mark) {
    return preserved(setOf(number(mark.subject())));
  }

  private static int number(String register) {
    if (register.matches("x\\d+")) {
      return Integer.parseInt(register.substring(1));
    }
    return register.equals("sp") ? STACK_POINTER : NONE;
  }

  @Override
  public int displacement(Marked mark) {
    int register = number(mark.subject().replaceAll("[\\[\\]]", ""));
    int index = (mark.offset() - start) / SIZE;
    int address = values.before(index, register);
    // A mark without an instruction may belong to the end of the block before.
    if (!isAddress(address) && !mark.isObject() && register != NONE && fallsInto(index)) {
      address = values.after(index - 1, register);
    }
    if (!isAddress(address)) {
      throw new UnmappableException("an object's address is unknown");
    }
    return address - framePointer;
  }

  private boolean fallsInto(int index) {
    return index > 0
        && switch (code.get(index - 1).control) {
          case NEXT, BRANCH -> true;
          default -> false;
        };
  }

  /**
   * LLVM lets one register serve as the base of several objects. Once that is spilled, or is lost
   * from sight, nothing tells which of them a load reads.
   */
  @Override
  public boolean hidesReads(Frame frame) {
    return hasDoubtfulAccess || !storedAddresses.stream().allMatch(frame::hasObjectAt);
  }
}
