package lathe.link.dwarf;

import java.util.ArrayDeque;
import java.util.Deque;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Machine;

/**
 * Reads the shape of the frame at each instruction from call frame information (DWARF 5, section
 * 6.4). It takes the common entries to be those that LLVM writes.
 */
final class CallFrames {
  private static final int WORD = 8;

  // These have an operand in their low six bits.
  private static final int OPERAND_MASK = 0x3f;
  private static final int ADVANCE_LOC = 0x40;
  private static final int OFFSET = 0x80;
  private static final int RESTORE = 0xc0;

  private static final int NOP = 0x00;
  private static final int ADVANCE_LOC1 = 0x02;
  private static final int ADVANCE_LOC2 = 0x03;
  private static final int ADVANCE_LOC4 = 0x04;
  private static final int OFFSET_EXTENDED = 0x05;
  private static final int RESTORE_EXTENDED = 0x06;
  private static final int UNDEFINED = 0x07;
  private static final int SAME_VALUE = 0x08;
  private static final int REMEMBER_STATE = 0x0a;
  private static final int RESTORE_STATE = 0x0b;
  private static final int DEF_CFA = 0x0c;
  private static final int DEF_CFA_REGISTER = 0x0d;
  private static final int DEF_CFA_OFFSET = 0x0e;
  private static final int GNU_ARGS_SIZE = 0x2e;

  /**
   * The caller's stack pointer is a register plus an offset. Its frame pointer and the link
   * register are saved so far below that, or else have the distance 0.
   */
  private record State(long register, long offset, long framePointer, long link) {
    State from(long newRegister, long newOffset) {
      return new State(newRegister, newOffset, framePointer, link);
    }
  }

  private final boolean pushesReturnAddress;
  private final int stackPointer;
  private final int framePointer;
  private final int linkRegister;
  private final int offsetUnit;

  private CallFrames(Machine machine) {
    pushesReturnAddress = machine == Machine.AMD64;
    stackPointer = pushesReturnAddress ? 7 : 31;
    framePointer = pushesReturnAddress ? 6 : 29;
    linkRegister = pushesReturnAddress ? -1 : 30;
    offsetUnit = pushesReturnAddress ? WORD : Integer.BYTES;
  }

  private FrameShape shape(State state) {
    if (state.register != stackPointer) {
      return FrameShape.LINKED;
    }
    if (pushesReturnAddress) {
      int distance = Math.toIntExact(Math.max(state.offset - WORD, 0));
      return FrameShape.fixed(distance, state.framePointer == 2 * WORD);
    }
    // An epilogue may pop the registers before it says that they are restored.
    return state.link == 0 || state.link > state.offset
        ? FrameShape.EMPTY
        : FrameShape.spilled(
            Math.toIntExact(state.offset - state.link), state.framePointer == state.link + WORD);
  }

  private State saving(State state, long register, long units) {
    return new State(
        state.register,
        state.offset,
        register == framePointer ? units * offsetUnit : state.framePointer,
        register == linkRegister ? units * offsetUnit : state.link);
  }

  static Timeline<FrameShape> read(ElfObject object) {
    CallFrames frames = new CallFrames(object.machine);
    Timeline<FrameShape> shapes = new Timeline<>();
    for (boolean loaded : new boolean[] {false, true}) {
      Reader in = new Reader(object, loaded ? ".eh_frame" : ".debug_frame");
      int width = loaded ? Integer.BYTES : WORD;
      while (in.hasMore()) {
        int end = in.unitEnd();
        boolean common = in.fixed(Integer.BYTES) == (loaded ? 0 : 0xffff_ffffL);
        Place start = common ? null : in.address(width);
        if (start != null) {
          in.skip(width);
          in.skip(loaded ? in.unsigned() : 0);
          frames.run(in, end, start, shapes);
        }
        in.at(end);
      }
    }
    return shapes;
  }

  private void run(Reader in, int end, Place start, Timeline<FrameShape> shapes) {
    Place place = start;
    State state = new State(stackPointer, pushesReturnAddress ? WORD : 0, 0, 0);
    Deque<State> remembered = new ArrayDeque<>();
    shapes.put(place, shape(state));
    while (in.position < end) {
      int code = in.u8();
      int operand = code & OPERAND_MASK;
      switch (code > OPERAND_MASK ? code - operand : code) {
        case NOP -> {}
        case ADVANCE_LOC -> place = place.plus(operand);
        case ADVANCE_LOC1 -> place = place.plus(in.fixed(1));
        case ADVANCE_LOC2 -> place = place.plus(in.fixed(2));
        case ADVANCE_LOC4 -> place = place.plus(in.fixed(4));
        case OFFSET -> state = saving(state, operand, in.unsigned());
        case OFFSET_EXTENDED -> state = saving(state, in.unsigned(), in.unsigned());
        case RESTORE -> state = saving(state, operand, 0);
        case RESTORE_EXTENDED, SAME_VALUE -> state = saving(state, in.unsigned(), 0);
        case UNDEFINED, GNU_ARGS_SIZE -> in.unsigned();
        case REMEMBER_STATE -> remembered.push(state);
        case RESTORE_STATE -> state = remembered.pop();
        case DEF_CFA -> state = state.from(in.unsigned(), in.unsigned());
        case DEF_CFA_REGISTER -> state = state.from(in.unsigned(), state.offset());
        case DEF_CFA_OFFSET -> state = state.from(state.register(), in.unsigned());
        default -> {
          // Only code that switches stacks needs more, and that keeps the frame pointers linked.
          shapes.put(place, FrameShape.LINKED);
          return;
        }
      }
      shapes.put(place, shape(state));
    }
  }
}
