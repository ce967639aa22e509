package lathe.link.stackmap;

/** The fields of one x86-64 instruction, as chapter 2 of Intel's second volume lays them out. */
final class Amd64Instruction {
  static final int NONE = -1;

  // Opcodes have the number of their map above their last byte.
  static final int MAP_0F = 0x100;
  static final int MAP_0F38 = 0x200;
  static final int MAP_0F3A = 0x300;

  private static final int[] IMPLIED_PREFIXES = {0, 0x66, 0xf3, 0xf2};

  final int start;
  int end;
  int opcode;

  /** The prefix that selects among the forms of the opcode: 0x66, 0xf2, 0xf3 or 0. */
  int prefix;

  boolean wide;
  int vectorSize = 16;
  boolean evex;

  /** The further register of a VEX or EVEX prefix. */
  int extra = NONE;

  /** The middle field of the ModR/M byte, or the register in the opcode. */
  int reg = NONE;

  /** The other operand, if it is a register. */
  int rm = NONE;

  int base = NONE;
  int index = NONE;
  boolean relative;
  int displacement;
  int immediate;

  private final byte[] code;

  /** The bits that extend the register, the index and the base, as REX has them. */
  private int extensions;

  Amd64Instruction(byte[] code, int start) {
    this.code = code;
    this.start = start;
    end = start;
    readOpcode(readPrefixes());
    if (hasOperandByte()) {
      readOperands();
    } else if (isIn(0x50, 0x5f) || isIn(0x90, 0x97) || isIn(0xb0, 0xbf) || isIn(0x1c8, 0x1cf)) {
      reg = (opcode & 7) | ((extensions & 1) << 3);
    }
    if (isUnknown()) {
      throw new UnmappableException("unknown instruction");
    }
    immediate = signed(immediateSize());
  }

  /** Returns the part of the opcode that stands in the place of a register. */
  int variant() {
    return reg & 7;
  }

  boolean isIn(int first, int last) {
    return opcode >= first && opcode <= last;
  }

  private int readPrefixes() {
    while (true) {
      int next = next();
      switch (next) {
        case 0x66 -> prefix = prefix == 0 ? next : prefix;
        case 0xf2, 0xf3 -> prefix = next;
        case 0x26, 0x2e, 0x36, 0x3e, 0x64, 0x65, 0x67, 0xf0 -> {}
        default -> {
          if ((next & 0xf0) != 0x40) {
            return next;
          }
          wide = (next & 8) != 0;
          extensions = next & 7;
          return next();
        }
      }
    }
  }

  private void readOpcode(int first) {
    switch (first) {
      case 0x0f -> {
        int second = next();
        opcode =
            second == 0x38
                ? MAP_0F38 | next()
                : second == 0x3a ? MAP_0F3A | next() : MAP_0F | second;
      }
      case 0xc5 -> {
        int fields = next();
        extensions = (~fields >> 5) & 4;
        readVectorFields(fields & 0x7f);
        opcode = MAP_0F | next();
      }
      case 0xc4, 0x62 -> {
        int fields = next();
        extensions = (~fields >> 5) & 7;
        readVectorFields(next());
        evex = first == 0x62;
        if (evex) {
          next();
        }
        int map = fields & (evex ? 0x0f : 0x1f);
        if (map < 1 || map > 3) {
          throw new UnmappableException("unknown opcode map");
        }
        opcode = (map << 8) | next();
      }
      default -> opcode = first;
    }
  }

  private void readVectorFields(int fields) {
    wide = (fields & 0x80) != 0;
    extra = (~fields >> 3) & 15;
    vectorSize = (fields & 4) == 0 ? 16 : 32;
    prefix = IMPLIED_PREFIXES[fields & 3];
  }

  private void readOperands() {
    int fields = next();
    int mode = fields >> 6;
    int low = fields & 7;
    reg = ((fields >> 3) & 7) | ((extensions & 4) << 1);
    if (mode == 3) {
      rm = low | ((extensions & 1) << 3);
      return;
    }
    relative = mode == 0 && low == 5;
    if (low == 4) {
      int scaled = next();
      int register = ((scaled >> 3) & 7) | ((extensions & 2) << 2);
      index = register == 4 ? NONE : register;
      low = scaled & 7;
    }
    base = mode == 0 && low == 5 ? NONE : low | ((extensions & 1) << 3);
    displacement = signed(mode == 1 ? 1 : mode == 2 || base == NONE ? 4 : 0);
  }

  private boolean hasOperandByte() {
    if (opcode < 0x40) {
      return (opcode & 7) < 4;
    }
    return switch (opcode) {
      case 0x63, 0x69, 0x6b, 0xc0, 0xc1, 0xc6, 0xc7, 0xf6, 0xf7, 0xfe, 0xff -> true;
      case 0x105, 0x10b, 0x131, 0x177, 0x1a2 -> false;
      default ->
          opcode < MAP_0F
              ? isIn(0x80, 0x8f) || isIn(0xd0, 0xd3)
              : !isIn(0x180, 0x18f) && !isIn(0x1c8, 0x1cf);
    };
  }

  /** Tells whether this is of a kind that LLVM does not generate, with a layout of its own. */
  private boolean isUnknown() {
    return switch (opcode) {
      case 0x60, 0x61, 0x82, 0x8f, 0x9a, 0xc8, 0xca, 0xd4, 0xd5, 0xd6, 0xea -> true;
      case 0x1a0, 0x1a1, 0x1a8, 0x1a9, 0x1aa -> true;
      case 0x178 -> extra == NONE;
      default ->
          (opcode < 0x40 && (opcode & 7) >= 6)
              || isIn(0xd8, 0xe7)
              || isIn(0x106, 0x109)
              || isIn(0x10e, 0x10f)
              || isIn(0x132, 0x137);
    };
  }

  private int immediateSize() {
    int full = prefix == 0x66 && !wide ? 2 : 4;
    if (opcode < 0x40) {
      return (opcode & 7) == 4 ? 1 : (opcode & 7) == 5 ? full : 0;
    }
    return switch (opcode) {
      case 0x6a, 0x6b, 0x80, 0x83, 0xa8, 0xc0, 0xc1, 0xc6, 0xcd, 0xeb -> 1;
      case 0x170, 0x171, 0x172, 0x173, 0x1a4, 0x1ac, 0x1ba, 0x1c2, 0x1c4, 0x1c5, 0x1c6 -> 1;
      case 0x68, 0x69, 0x81, 0xa9, 0xc7 -> full;
      case 0xc2 -> 2;
      case 0xe8, 0xe9 -> 4;
      case 0xa0, 0xa1, 0xa2, 0xa3 -> 8;
      case 0xf6 -> variant() < 2 ? 1 : 0;
      case 0xf7 -> variant() < 2 ? full : 0;
      default -> {
        if (isIn(0xb8, 0xbf)) {
          yield wide ? 8 : full;
        }
        boolean small = isIn(0x70, 0x7f) || isIn(0xb0, 0xb7) || opcode >= MAP_0F3A;
        yield small ? 1 : isIn(0x180, 0x18f) ? 4 : 0;
      }
    };
  }

  private int signed(int size) {
    long value = 0;
    for (int i = 0; i < size; i++) {
      value |= (long) next() << (8 * i);
    }
    return size == 1 ? (byte) value : (int) value;
  }

  private int next() {
    if (end == code.length) {
      throw new UnmappableException("incomplete instruction");
    }
    return code[end++] & 0xff;
  }
}
