package lathe.link.stackmap;

import lathe.link.stackmap.Step.Control;

/**
 * What one A64 instruction does to the general registers, to memory and to control. Reads may be
 * overstated, but the registers that it sets are exact. A set has a bit for each register.
 */
final class Arm64Instruction {
  static final int SIZE = 4;
  static final int NONE = -1;
  static final int FRAME_POINTER = 29;
  static final int STACK_POINTER = 31;

  private static final int WORD = 8;

  /** The registers of which all 64 bits may be read, apart from {@link #base}. */
  int reads;

  /** The registers that it sets, apart from {@link #sum}. */
  int writes;

  /** The register that becomes {@link #base} plus {@link #increment}. */
  int sum = NONE;

  int base = NONE;
  int increment;

  /** The access of {@link #width} bytes lies so far from {@link #base}, unless it is indexed. */
  int offset;

  int width;
  boolean indexed;

  /** Whether the access may move a pointer out of memory. */
  boolean loadsWords;

  /** Whether the access is sure to overwrite. */
  boolean stores;

  /** The general registers that are stored whole, at the offset and after that. */
  int stored = NONE;

  int storedNext = NONE;

  Control control = Control.NEXT;

  /** From the instruction to its target. */
  int distance;

  private final int bits;

  Arm64Instruction(int bits) {
    this.bits = bits;
    switch (field(25, 4)) {
      case 0b1000, 0b1001 -> withImmediate();
      case 0b1010, 0b1011 -> branchOrSystem();
      case 0b0101, 0b1101 -> withRegisters();
      case 0b0111, 0b1111 -> floatOrVector();
      case 0b0100, 0b0110, 0b1100, 0b1110 -> loadOrStore();
      default -> throw unknown();
    }
  }

  int field(int low, int length) {
    return (bits >>> low) & ((1 << length) - 1);
  }

  boolean matches(int mask, int pattern) {
    return (bits & mask) == pattern;
  }

  private int signed(int low, int length) {
    return (bits << (Integer.SIZE - low - length)) >> (Integer.SIZE - length);
  }

  private boolean has(int bit) {
    return field(bit, 1) != 0;
  }

  private boolean isWide() {
    return has(31);
  }

  /** Returns the set of the register in a field where 31 stands for zero. */
  private int register(int low) {
    return registerOrStack(low) & ~(1 << STACK_POINTER);
  }

  private int registerOrStack(int low) {
    return 1 << field(low, 5);
  }

  /** Returns the distance to the address that ADR takes. */
  int labelDistance() {
    return (signed(5, 19) << 2) | field(29, 2);
  }

  private static UnmappableException unknown() {
    return new UnmappableException("unknown instruction");
  }

  private void withImmediate() {
    writes = register(0);
    int operands =
        switch (field(23, 3)) {
          case 0b000, 0b001 -> 0;
          case 0b010 -> addImmediate();
          case 0b100 -> {
            writes = field(29, 2) == 0b11 ? register(0) : registerOrStack(0);
            yield register(5);
          }
          case 0b101 -> field(29, 2) == 0b11 ? register(0) : 0; // MOVK keeps the rest
          case 0b110 -> register(5) | (field(29, 2) == 0b01 ? register(0) : 0); // and so does BFM
          case 0b111 -> register(5) | register(16);
          default -> throw unknown();
        };
    reads = isWide() ? operands : 0;
  }

  private int addImmediate() {
    if (!isWide() || has(29)) {
      return registerOrStack(5);
    }
    int amount = field(10, 12) << (has(22) ? 12 : 0);
    add(field(0, 5), field(5, 5), has(30) ? -amount : amount);
    return 0;
  }

  private void add(int result, int source, int amount) {
    writes = 0;
    sum = result;
    base = source;
    increment = amount;
  }

  private void withRegisters() {
    if (matches(0xffe0ffe0, 0xaa0003e0) && register(0) != 0 && register(16) != 0) { // MOV
      add(field(0, 5), field(16, 5), 0);
      return;
    }
    int operands = register(5) | register(16);
    writes = register(0);
    if (matches(0x1f200000, 0x0b200000)) { // ADD and SUB that extend
      operands = registerOrStack(5) | register(16);
      writes = has(29) ? register(0) : registerOrStack(0);
    } else if (matches(0x1fe00000, 0x1a400000)) { // CCMP and CCMN
      operands = has(11) ? register(5) : operands;
      writes = 0;
    } else if (matches(0x1f000000, 0x1b000000)) { // MADD and the like
      operands |= register(10);
    }
    reads = isWide() ? operands : 0;
  }

  private void floatOrVector() {
    if (matches(0x7f20fc00, 0x1e200000) || matches(0x7f200000, 0x1e000000)) { // conversions
      int opcode = field(16, 3);
      if (opcode == 0b010 || opcode == 0b011 || opcode == 0b111) {
        reads = isWide() ? register(5) : 0;
      } else {
        writes = register(0);
      }
    } else if (matches(0xbfe08400, 0x0e000400)) {
      switch (field(11, 4)) {
        case 0b0001, 0b0011 -> reads = register(5); // DUP and INS
        case 0b0101, 0b0111 -> writes = register(0); // SMOV and UMOV
        default -> {}
      }
    }
  }

  private void branchOrSystem() {
    if (matches(0x7c000000, 0x14000000)) {
      branch(has(31) ? Control.CALL : Control.JUMP, signed(0, 26));
    } else if (matches(0x7c000000, 0x34000000)) { // CBZ and TBZ
      branch(Control.BRANCH, has(25) ? signed(5, 14) : signed(5, 19));
      reads = isWide() ? register(0) : 0;
    } else if (matches(0xff000000, 0x54000000)) {
      branch(Control.BRANCH, signed(5, 19));
    } else if (matches(0xffdffc1f, 0xd61f0000)) {
      control = has(21) ? Control.CALL : Control.INDIRECT_JUMP;
      reads = register(5);
    } else if (matches(0xfffffc1f, 0xd65f0000) || matches(0xffe0001f, 0xd4200000)) { // RET, BRK
      control = Control.STOP;
    } else if (!matches(0xfffff01f, 0xd503201f) && !matches(0xfffff01f, 0xd503301f)) {
      throw unknown(); // neither a hint nor a barrier
    }
  }

  private void branch(Control kind, int instructions) {
    control = kind;
    distance = instructions * SIZE;
  }

  private void loadOrStore() {
    base = field(5, 5);
    if (matches(0x3f000000, 0x08000000)) {
      exclusiveOrOrdered();
    } else if (matches(0xbe000000, 0x0c000000)) {
      structures();
    } else if (matches(0x3a000000, 0x28000000)) {
      pair();
    } else if (matches(0x3f200c00, 0x38200000)) { // the atomic operations of Armv8.1
      atomic(register(16), register(0));
    } else if (matches(0x3a000000, 0x38000000)) {
      single();
    } else {
      throw unknown();
    }
  }

  private void exclusiveOrOrdered() {
    if (has(21) && !has(23)) {
      throw unknown();
    } else if (has(21)) { // CAS
      atomic(register(16) | register(0), register(16));
    } else if (has(22)) {
      atomic(0, register(0));
    } else {
      atomic(register(0), has(23) ? 0 : register(16));
    }
  }

  private void atomic(int operands, int results) {
    width = 1 << field(30, 2);
    loadsWords = width == WORD;
    reads = operands;
    writes = results;
  }

  private void structures() {
    int opcode = field(12, 4);
    if (has(24)) { // one lane of each register, or a copy in all
      int scale =
          switch (opcode >> 2) {
            case 2 -> 2 + field(10, 1);
            case 3 -> field(10, 2);
            default -> opcode >> 2;
          };
      width = ((opcode & 2) + field(21, 1) + 1) << scale;
    } else {
      int registers = opcode == 0b0111 ? 1 : 4 - (opcode >> 2);
      width = (registers * WORD) << field(30, 1);
    }
    loadsWords = has(22) && width >= WORD;
    if (has(23)) {
      reads = register(16);
      writes = registerOrStack(5);
    }
  }

  private void pair() {
    int size = has(26) ? Integer.BYTES << field(30, 2) : isWide() ? WORD : Integer.BYTES;
    transfer(has(22), size, true);
    address(signed(15, 7) * size, field(23, 2));
  }

  private void single() {
    int scale = field(30, 2) + (has(26) && has(23) ? 4 : 0);
    boolean prefetches = !has(26) && scale == 3 && has(23);
    if (!prefetches) {
      transfer(has(22) || (!has(26) && has(23)), 1 << scale, false);
    }
    if (has(24)) {
      offset = field(10, 12) << scale;
    } else if (!has(21)) {
      address(signed(12, 9), field(10, 2));
    } else if (field(10, 2) == 0b10) {
      indexed = true;
      reads |= register(16);
    } else {
      throw unknown();
    }
  }

  private void transfer(boolean loads, int size, boolean two) {
    width = two ? 2 * size : size;
    loadsWords = loads && size >= WORD;
    stores = !loads;
    int registers = has(26) ? 0 : register(0) | (two ? register(10) : 0);
    if (loads) {
      writes = registers;
    } else if (size == WORD && !has(26)) {
      reads = registers;
      stored = register(0) == 0 ? NONE : field(0, 5);
      storedNext = !two || register(10) == 0 ? NONE : field(10, 5);
    }
  }

  /** Mode 1 adds to the base after the access, and mode 3 before it. */
  private void address(int amount, int mode) {
    offset = mode == 1 ? 0 : amount;
    if (mode % 2 == 1) {
      sum = base;
      increment = amount;
    }
  }
}
