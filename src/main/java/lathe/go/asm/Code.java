package lathe.go.asm;

import static lathe.ir.Scalar.F32;
import static lathe.ir.Scalar.F64;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I16;
import static lathe.ir.Scalar.I32;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.I8;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lathe.ir.Scalar;
import lathe.ir.Scope;
import lathe.link.PcTables;
import lathe.link.dwarf.CodeRow;
import lathe.link.dwarf.FrameShape;
import lathe.link.elf.Bytes;
import lathe.link.elf.Elf;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Section;
import lathe.link.elf.Symbol;

/** Encodes one function of the few amd64 instructions that adapters need. */
final class Code {
  static final int RAX = 0;
  static final int RCX = 1;
  static final int RDX = 2;
  static final int RBX = 3;
  static final int RSP = 4;
  static final int RBP = 5;
  static final int RSI = 6;
  static final int RDI = 7;
  static final int R8 = 8;
  static final int R9 = 9;
  static final int R10 = 10;
  static final int R11 = 11;
  static final int R12 = 12;
  static final int R13 = 13;
  static final int R14 = 14;
  static final int R15 = 15;

  static final int WORD = 8;
  static final int STACK_ALIGNMENT = 16;

  /** The prefix that addresses the thread block, and the offsets in that block. */
  static final int GS = 0x65;

  static final int CURRENT_GOROUTINE = 0;
  static final int STACK_LIMIT = 8;

  private static final int NO_PREFIX = 0;
  private static final int ALIGNMENT = 16;

  private record Reference(int offset, Symbol target) {}

  private final Bytes bytes = new Bytes();
  private final List<Reference> references = new ArrayList<>();

  /** How the frame looks from each offset on. */
  private final Map<Integer, FrameShape> shapes = new TreeMap<>(Map.of(0, FrameShape.EMPTY));

  /** How far the stack pointer is below the return address. */
  private int depth;

  byte[] toArray() {
    return bytes.toArray();
  }

  /** Makes the code the definition of a symbol, which tracebacks pass over. */
  void define(Symbol symbol, Scope scope, ElfObject object, PcTables tables) {
    long flags = Elf.SHF_ALLOC | Elf.SHF_EXECINSTR;
    Section section = object.addSection(".text." + symbol.name, Elf.SHT_PROGBITS, flags, ALIGNMENT);
    section.data = toArray();
    for (Reference reference : references) {
      section.relocate(reference.offset(), Elf.R_X86_64_PC32, reference.target(), -Integer.BYTES);
    }
    symbol.define(Elf.STT_FUNC, section, 0, bytes.size());
    List<CodeRow> rows = new ArrayList<>();
    shapes.forEach((offset, shape) -> rows.add(new CodeRow(offset, scope.start(), shape)));
    tables.addAssembly(symbol, rows);
  }

  /** Starts a frame. */
  void enter() {
    push(RBP);
    move(RBP, RSP);
  }

  /** Ends a frame whose stack pointer may be anywhere. */
  void leave() {
    bytes.u8(0xc9);
    moveStack(-depth);
  }

  void push(int register) {
    opcode(NO_PREFIX, false, 0x50 + (register & 7), 0, register, false);
    moveStack(WORD);
  }

  void pop(int register) {
    opcode(NO_PREFIX, false, 0x58 + (register & 7), 0, register, false);
    moveStack(-WORD);
  }

  /** Lowers the stack pointer, or raises it for a negative size. */
  void reserve(long size) {
    if (size != 0) {
      loadAddress(RSP, RSP, -size);
      moveStack(Math.toIntExact(size));
    }
  }

  /** Lowers the stack pointer by at least {@code size} to an aligned address; ends with leave. */
  void reserveAligned(long size) {
    shapes.put(bytes.size(), FrameShape.LINKED);
    loadAddress(RSP, RSP, -size);
    registers(true, 0x83, 4, RSP); // and
    bytes.u8(-STACK_ALIGNMENT);
  }

  private void moveStack(int size) {
    depth += size;
    shapes.put(bytes.size(), FrameShape.fixed(depth, true));
  }

  void move(int to, int from) {
    if (to != from) {
      registers(true, 0x8b, to, from);
    }
  }

  void exchange(int a, int b) {
    registers(true, 0x87, a, b);
  }

  /** Sets a register to a number below 2^32. */
  void set(int register, long value) {
    opcode(NO_PREFIX, false, 0xb8 + (register & 7), 0, register, false);
    bytes.u32((int) value);
  }

  /** Loads a scalar into a register of its class, with zeros above it. */
  void load(Scalar type, int register, int base, long offset) {
    switch (type) {
      case I1, I8 -> memory(NO_PREFIX, false, 0x0fb6, register, base, offset);
      case I16 -> memory(NO_PREFIX, false, 0x0fb7, register, base, offset);
      case I32 -> memory(NO_PREFIX, false, 0x8b, register, base, offset);
      case I64, PTR -> memory(NO_PREFIX, true, 0x8b, register, base, offset);
      case F32 -> memory(0xf3, false, 0x0f10, register, base, offset);
      case F64 -> memory(0xf2, false, 0x0f10, register, base, offset);
    }
  }

  void store(Scalar type, int register, int base, long offset) {
    switch (type) {
      case I1, I8 -> {
        // Without a REX prefix, the numbers of SIL and DIL would mean DH and BH.
        opcode(NO_PREFIX, false, 0x88, register, base, true);
        address(register, base, offset);
      }
      case I16 -> memory(0x66, false, 0x89, register, base, offset);
      case I32 -> memory(NO_PREFIX, false, 0x89, register, base, offset);
      case I64, PTR -> memory(NO_PREFIX, true, 0x89, register, base, offset);
      case F32 -> memory(0xf3, false, 0x0f11, register, base, offset);
      case F64 -> memory(0xf2, false, 0x0f11, register, base, offset);
    }
  }

  void loadAddress(int register, int base, long offset) {
    memory(NO_PREFIX, true, 0x8d, register, base, offset);
  }

  void loadAddress(int register, Symbol target) {
    opcode(NO_PREFIX, true, 0x8d, register, 0, false);
    bytes.u8(((register & 7) << 3) | 5);
    refer(target);
  }

  /** Copies bytes from where RSI points to where RDI points, and overwrites those and RCX. */
  void copyBytes(long count) {
    set(RCX, count);
    opcode(0xf3, false, 0xa4, 0, 0, false);
  }

  /** Gives R14 and X15 the values that they have in gc's code: the goroutine, and zero. */
  void loadFixedRegisters() {
    threadBlock(0x8b, R14, CURRENT_GOROUTINE);
    registers(false, 0x0f57, 15, 15); // xorps
  }

  void compareWithStackLimit(int register) {
    threadBlock(0x3b, register, STACK_LIMIT);
  }

  void call(Symbol target) {
    bytes.u8(0xe8);
    refer(target);
  }

  void jump(Symbol target) {
    bytes.u8(0xe9);
    refer(target);
  }

  void jumpIfAbove(Symbol target) {
    opcode(NO_PREFIX, false, 0x0f87, 0, 0, false);
    refer(target);
  }

  void ret() {
    bytes.u8(0xc3);
  }

  /** Fills the code up to a size with few instructions that do nothing. */
  void padTo(int size) {
    while (bytes.size() < size) {
      int length = Math.min(size - bytes.size(), 4);
      for (int i = 1; i < length; i++) {
        bytes.u8(0x66);
      }
      bytes.u8(0x90);
    }
  }

  private void refer(Symbol target) {
    references.add(new Reference(bytes.size(), target));
    bytes.u32(0);
  }

  private void threadBlock(int opcode, int register, int offset) {
    opcode(GS, true, opcode, register, 0, false);
    bytes.u8(((register & 7) << 3) | 4);
    bytes.u8(0x25);
    bytes.u32(offset);
  }

  private void registers(boolean wide, int opcode, int register, int other) {
    opcode(NO_PREFIX, wide, opcode, register, other, false);
    bytes.u8(0xc0 | ((register & 7) << 3) | (other & 7));
  }

  private void memory(int prefix, boolean wide, int opcode, int register, int base, long offset) {
    opcode(prefix, wide, opcode, register, base, false);
    address(register, base, offset);
  }

  private void opcode(int prefix, boolean wide, int opcode, int register, int base, boolean rex) {
    if (prefix != NO_PREFIX) {
      bytes.u8(prefix);
    }
    int extension = (wide ? 8 : 0) | ((register >> 3) << 2) | (base >> 3);
    if (rex || extension != 0) {
      bytes.u8(0x40 | extension);
    }
    if (opcode > 0xff) {
      bytes.u8(opcode >> 8);
    }
    bytes.u8(opcode);
  }

  private void address(int register, int base, long offset) {
    boolean near = offset == (byte) offset;
    bytes.u8((near ? 0x40 : 0x80) | ((register & 7) << 3) | (base & 7));
    if ((base & 7) == RSP) {
      bytes.u8(0x24);
    }
    if (near) {
      bytes.u8((int) offset);
    } else {
      bytes.u32(Math.toIntExact(offset));
    }
  }
}
