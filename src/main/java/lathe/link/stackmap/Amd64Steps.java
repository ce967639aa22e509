package lathe.link.stackmap;

import static lathe.link.stackmap.Amd64Instruction.MAP_0F;
import static lathe.link.stackmap.Amd64Instruction.NONE;

import lathe.link.stackmap.Step.Access;
import lathe.link.stackmap.Step.Control;

/**
 * Reads x86-64 code as steps. An instruction that is not singled out here reads each operand of 64
 * bits or more that it names, and writes nothing.
 */
final class Amd64Steps {
  private static final int WORD = 8;
  private static final int RBX = 3;
  private static final int RSP = 4;
  private static final int RBP = 5;
  private static final int R12 = 12;
  private static final int LEA = 0x8d;

  private final Amd64Instruction at;

  private Amd64Steps(Amd64Instruction at) {
    this.at = at;
  }

  static Step of(Amd64Instruction instruction) {
    return new Amd64Steps(instruction).step();
  }

  /** Returns the bit of a register, or 0 if calls do not preserve it. */
  static int bit(int register) {
    return register == RBX ? 1 : register >= R12 ? 2 << (register - R12) : 0;
  }

  private Step step() {
    if (at.isIn(0x81, 0x83) && at.variant() == 4 && at.rm == RSP) {
      throw new UnmappableException("an aligned frame is addressed from the stack pointer");
    }
    Control control = control();
    int target = at.end + (control == Control.TAKES_LABEL ? at.displacement : at.immediate);
    int written = writtenRegister();
    int reads = 0;
    boolean readsFramePointer = at.index == RBP;
    for (int register : readRegisters()) {
      reads |= bit(register);
      readsFramePointer |= register == RBP;
    }
    if (at.opcode != 0x11f) { // a long no-operation
      reads |= bit(at.base) | bit(at.index);
    }
    Access access = Access.NONE;
    int width = 0;
    if (at.base == RBP ? at.index != NONE : readsFramePointer) {
      access = Access.INDEXED;
    } else if (at.base == RBP && at.opcode == LEA) {
      access = Access.ADDRESS;
    } else if (at.base == RBP) {
      if (at.evex) {
        throw new UnmappableException("the scale of a displacement is unknown");
      }
      int stored = storeWidth();
      width = stored >= 0 ? stored : readWidth();
      access = width == 0 ? Access.NONE : stored >= 0 ? Access.WRITE : Access.READ;
    }
    return new Step(
        at.start,
        at.end,
        control,
        target,
        reads,
        bit(written),
        changes(),
        access,
        at.displacement,
        width);
  }

  private int changes() {
    int reg = namesReg() ? bit(at.reg) : 0;
    return switch (at.opcode) {
      case 0x39, 0x3b, 0x85 -> 0;
      case 0x89 -> bit(at.rm);
      case 0x8b -> reg;
      default -> at.isIn(0x50, 0x57) ? 0 : reg | bit(at.rm) | bit(at.extra);
    };
  }

  /**
   * Tells whether the field for a register may name a general one, and is not part of the opcode.
   */
  private boolean namesReg() {
    return switch (at.opcode) {
      case 0x80, 0x81, 0x83, 0xc0, 0xc1, 0xc6, 0xc7, 0xf6, 0xf7, 0xfe, 0xff, 0x1ba -> false;
      case 0x110, 0x111, 0x128, 0x129, 0x12a, 0x16e, 0x17e, 0x316, 0x322 -> false;
      default -> !at.isIn(0xd0, 0xd3);
    };
  }

  private Control control() {
    return switch (at.opcode) {
      case 0xe8 -> Control.CALL;
      case 0xe9, 0xeb -> Control.JUMP;
      case 0xc2, 0xc3, 0x10b -> Control.STOP;
      case 0xff ->
          at.variant() == 2
              ? Control.CALL
              : at.variant() == 4 ? Control.INDIRECT_JUMP : Control.NEXT;
      case LEA -> at.relative ? Control.TAKES_LABEL : Control.NEXT;
      case 0x89 -> at.reg == RSP && at.rm == RBP ? Control.LINKS : Control.NEXT;
      case 0x5d -> at.reg == RBP ? Control.UNLINKS : Control.NEXT;
      default -> at.isIn(0x70, 0x7f) || at.isIn(0x180, 0x18f) ? Control.BRANCH : Control.NEXT;
    };
  }

  /** Returns the register that loses its old value unread, or all of that but an integer. */
  private int writtenRegister() {
    if (at.prefix == 0x66 && !at.wide && at.opcode != 0x17e && !isVectorToInteger()) {
      return NONE;
    }
    if (at.isIn(0x58, 0x5f) || at.isIn(0xb8, 0xbf) || writesRegOnly() || isClearing()) {
      return at.reg;
    }
    if (writesRmOnly()) {
      return at.rm;
    }
    if (at.wide) {
      return NONE;
    }
    // Arithmetic on 32 bits clears the upper half.
    if (at.opcode < 0x38) {
      return (at.opcode & 7) == 1 ? at.rm : (at.opcode & 7) == 3 ? at.reg : NONE;
    }
    return switch (at.opcode) {
      case 0x81, 0x83 -> at.variant() == 7 ? NONE : at.rm;
      case 0xc1, 0xd1, 0xd3 -> at.rm;
      default -> NONE;
    };
  }

  private boolean writesRegOnly() {
    return switch (at.opcode) {
      case 0x63, 0x69, 0x6b, 0x8b, LEA, 0x1b6, 0x1b7, 0x1b8, 0x1bc, 0x1bd, 0x1be, 0x1bf -> true;
      case 0x2f2, 0x2f5, 0x2f7, 0x3f0 -> at.extra != NONE && !at.evex;
      default -> isVectorToInteger();
    };
  }

  private boolean isVectorToInteger() {
    return switch (at.opcode) {
      case 0x12c, 0x12d -> at.prefix == 0xf2 || at.prefix == 0xf3;
      case 0x150, 0x1c5, 0x1d7 -> true;
      default -> false;
    };
  }

  private boolean writesRmOnly() {
    return at.opcode == 0x89 || at.opcode == 0xc7 || (at.opcode == 0x17e && at.prefix == 0x66);
  }

  /** Tells whether this subtracts a register from itself, in one way or another. */
  private boolean isClearing() {
    return at.reg == at.rm
        && switch (at.opcode) {
          case 0x19, 0x1b, 0x29, 0x2b, 0x31, 0x33 -> true;
          default -> false;
        };
  }

  private int[] readRegisters() {
    if (at.isIn(0x50, 0x57)) {
      return new int[] {at.reg};
    }
    if (takesWord()) {
      return new int[] {at.rm};
    }
    if (!at.wide || isClearing() || isExtension() || at.isIn(0xb8, 0xbf)) {
      return new int[0];
    }
    boolean readsReg = namesReg() && !writesRegOnly();
    boolean readsRm = !writesRmOnly() && !isVectorToInteger();
    return new int[] {readsReg ? at.reg : NONE, readsRm ? at.rm : NONE, at.extra};
  }

  /** Tells whether this calls, jumps to or pushes its operand. */
  private boolean takesWord() {
    return at.opcode == 0xff && (at.variant() == 2 || at.variant() == 4 || at.variant() == 6);
  }

  private boolean isExtension() {
    return at.opcode == 0x63 || at.isIn(0x1b6, 0x1b7) || at.isIn(0x1be, 0x1bf);
  }

  /** Returns how many bytes of whole words a plain store writes, or -1 if this is none. */
  private int storeWidth() {
    return switch (at.opcode) {
      case 0x89, 0xc7 -> at.wide ? WORD : 0;
      case 0x111 -> floatWidth();
      case 0x129 -> at.vectorSize;
      case 0x17f -> at.prefix == 0 ? WORD : at.vectorSize;
      case 0x113, 0x117, 0x1d6 -> WORD;
      case 0x17e -> at.prefix == 0xf3 ? -1 : at.wide ? WORD : 0;
      default -> -1;
    };
  }

  private int floatWidth() {
    return at.prefix == 0xf2 ? WORD : at.prefix == 0xf3 ? 0 : at.vectorSize;
  }

  private int readWidth() {
    if (isExtension() || isFloatArithmetic()) {
      return 0;
    }
    if (!isVector() || at.opcode == 0x16e || at.opcode == 0x322) {
      return at.wide || takesWord() ? WORD : 0;
    }
    if (at.opcode == 0x110) {
      return floatWidth();
    }
    if (at.opcode == 0x17e || ((at.opcode == 0x112 || at.opcode == 0x116) && at.prefix <= 0x66)) {
      return WORD;
    }
    if (at.displacement > 0 && at.opcode != 0x128 && at.opcode != 0x16f) {
      throw new UnmappableException("a read may seem to pass the last argument");
    }
    return at.vectorSize;
  }

  private boolean isFloatArithmetic() {
    return at.isIn(0x12a, 0x12f)
        || at.isIn(0x151, 0x153)
        || at.isIn(0x158, 0x15f)
        || at.opcode == 0x1c2
        || at.isIn(0x296, 0x2bf)
        || at.isIn(0x308, 0x30b);
  }

  private boolean isVector() {
    return at.opcode >= MAP_0F
        && !at.isIn(0x118, 0x11f)
        && !at.isIn(0x140, 0x14f)
        && !at.isIn(0x190, 0x1c1)
        && !at.isIn(0x2f0, 0x2ff)
        && at.opcode != 0x3f0;
  }
}
