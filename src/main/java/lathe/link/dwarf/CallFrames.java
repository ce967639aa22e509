package lathe.link.dwarf;

import java.util.ArrayDeque;
import java.util.Deque;
import lathe.link.elf.ElfObject;

/**
 * Reads the shape of the frame at each instruction from call frame information (DWARF 5, section
 * 6.4). It takes the common entries to be those of the x86-64 ABI.
 */
final class CallFrames {
  private static final int WORD = 8;
  private static final int FRAME_POINTER = 6;
  private static final int STACK_POINTER = 7;

  // These have an operand in their low six bits.
  private static final int OPERAND_MASK = 0x3f;
  private static final int ADVANCE_LOC = 0x40;
  private static final int OFFSET = 0x80;
  private static final int RESTORE = 0xc0;

  private static final int NOP = 0x00;
  private static final int ADVANCE_LOC1 = 0x02;
  private static final int ADVANCE_LOC2 = 0x03;
  private static final int ADVANCE_LOC4 = 0x04;
  private static final int UNDEFINED = 0x07;
  private static final int SAME_VALUE = 0x08;
  private static final int REMEMBER_STATE = 0x0a;
  private static final int RESTORE_STATE = 0x0b;
  private static final int DEF_CFA = 0x0c;
  private static final int DEF_CFA_REGISTER = 0x0d;
  private static final int DEF_CFA_OFFSET = 0x0e;
  private static final int GNU_ARGS_SIZE = 0x2e;

  /** The caller's stack pointer is a register plus an offset. */
  private record State(long register, long offset, boolean saved) {
    FrameShape shape() {
      return register == STACK_POINTER
          ? FrameShape.fixed(Math.toIntExact(Math.max(offset - WORD, 0)), saved)
          : FrameShape.LINKED;
    }
  }

  private CallFrames() {}

  static Timeline<FrameShape> read(ElfObject object) {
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
          run(in, end, start, shapes);
        }
        in.at(end);
      }
    }
    return shapes;
  }

  private static void run(Reader in, int end, Place start, Timeline<FrameShape> shapes) {
    Place place = start;
    State state = new State(STACK_POINTER, WORD, false);
    Deque<State> remembered = new ArrayDeque<>();
    shapes.put(place, state.shape());
    while (in.position < end) {
      int code = in.u8();
      int operand = code & OPERAND_MASK;
      switch (code > OPERAND_MASK ? code - operand : code) {
        case NOP -> {}
        case ADVANCE_LOC -> place = place.plus(operand);
        case ADVANCE_LOC1 -> place = place.plus(in.fixed(1));
        case ADVANCE_LOC2 -> place = place.plus(in.fixed(2));
        case ADVANCE_LOC4 -> place = place.plus(in.fixed(4));
        case OFFSET, RESTORE -> {
          boolean belowReturnAddress = code < RESTORE && in.unsigned() == 2;
          if (operand == FRAME_POINTER) {
            state = new State(state.register(), state.offset(), belowReturnAddress);
          }
        }
        case UNDEFINED, SAME_VALUE, GNU_ARGS_SIZE -> in.unsigned();
        case REMEMBER_STATE -> remembered.push(state);
        case RESTORE_STATE -> state = remembered.pop();
        case DEF_CFA -> state = new State(in.unsigned(), in.unsigned(), state.saved());
        case DEF_CFA_REGISTER -> state = new State(in.unsigned(), state.offset(), state.saved());
        case DEF_CFA_OFFSET -> state = new State(state.register(), in.unsigned(), state.saved());
        default -> {
          // Only code that switches stacks needs more, and that keeps the frame pointers linked.
          shapes.put(place, FrameShape.LINKED);
          return;
        }
      }
      shapes.put(place, state.shape());
    }
  }
}
