package lathe.go.asm;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import lathe.go.asm.GoObject.Reloc;
import lathe.ir.Scope;
import lathe.link.PcTables;
import lathe.link.dwarf.CodeRow;
import lathe.link.dwarf.FrameShape;
import lathe.link.elf.Bytes;
import lathe.link.elf.Elf;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Machine;
import lathe.link.elf.Section;
import lathe.link.elf.Symbol;
import org.jspecify.annotations.Nullable;

/** Fits the assembler's code for arm64 to Lathe. A stack check starts by loading gc's limit. */
final class Arm64Patches implements Patches {
  private static final int INSTRUCTION = 4;

  private static final int LOAD_GOROUTINE_LIMIT = 0xf9400b90; // ldr x16, [x28, 16]
  private static final int LOAD_THREAD_LIMIT = 0xf9400650; // ldr x16, [x18, 8]
  private static final int NO_LIMIT = 0xd2800010; // mov x16, 0
  private static final int PASS_RETURN_ADDRESS = 0xaa1e03e3; // mov x3, x30
  private static final int JUMP = 0x14000000;

  // The instruction that opens a frame in which the return address is saved, less its operand.
  private static final int PUSH_RETURN_ADDRESS = 0xf8000ffe; // str x30, [sp, -size]!
  private static final int PUSH_MASK = 0xffe00fff;
  private static final int OPEN_LARGE_FRAME = 0x9100029f; // mov sp, x20

  // The assembler's relocations. All but the call cover an ADRP and the instruction after it.
  private static final int R_ADDRARM64 = 3;
  private static final int R_ARM64_PCREL_LDST8 = 37;
  private static final int R_ARM64_PCREL_LDST16 = 38;
  private static final int R_ARM64_PCREL_LDST32 = 39;
  private static final int R_ARM64_PCREL_LDST64 = 40;

  @Override
  public int instructionUnit() {
    return INSTRUCTION;
  }

  @Override
  public @Nullable Check takeCheck(byte[] code, List<Reloc> relocations) {
    ByteBuffer words = words(code);
    for (Reloc reloc : relocations) {
      // gc's morestack is among the symbols that the object knows by number.
      if (reloc.type() == GoObject.R_CALLARM64
          && reloc.target() == null
          && words.getInt(0) == LOAD_GOROUTINE_LIMIT
          && words.getInt(reloc.offset() - INSTRUCTION) == PASS_RETURN_ADDRESS) {
        relocations.remove(reloc);
        return new Check(0, reloc);
      }
    }
    return null;
  }

  @Override
  public void removeCheck(byte[] code, Check check) {
    words(code).putInt(check.start(), NO_LIMIT);
  }

  @Override
  public void retargetCheck(Section code, Check check, long frameSize, Symbol growth) {
    words(code.data).putInt(check.start(), LOAD_THREAD_LIMIT).putInt(check.call().offset(), JUMP);
    code.relocate(check.call().offset(), Elf.R_AARCH64_JUMP26, growth, 0);
  }

  @Override
  public void defineGrowth(
      Symbol growth,
      Scope scope,
      Symbol function,
      long frameSize,
      long argumentSize,
      ElfObject object,
      PcTables tables) {
    Section section =
        object.addSection(
            ".text." + growth.name,
            Elf.SHT_PROGBITS,
            Elf.SHF_ALLOC | Elf.SHF_EXECINSTR,
            INSTRUCTION);
    Bytes code = new Bytes();
    code.u32(0x52800009 | StackChecks.request(frameSize + argumentSize, 0) << 5); // mov w9
    code.u32(0x52800002 | (int) (argumentSize & 0xffff) << 5); // mov w2
    code.u32(0x72a00002 | (int) (argumentSize >> 16) << 5); // movk w2, lsl 16
    section.relocate(code.size(), Elf.R_AARCH64_ADR_PREL_PG_HI21, function, 0);
    code.u32(0x90000001); // adrp x1
    section.relocate(code.size(), Elf.R_AARCH64_ADD_ABS_LO12_NC, function, 0);
    code.u32(0x91000021); // add x1, x1
    section.relocate(
        code.size(), Elf.R_AARCH64_JUMP26, object.symbol("runtime.growForAssembly"), 0);
    code.u32(JUMP);
    section.data = code.toArray();
    growth.define(Elf.STT_FUNC, section, 0, code.size());
    tables.addAssembly(growth, List.of(new CodeRow(0, scope.start(), FrameShape.EMPTY)));
  }

  @Override
  public boolean settle(byte[] code, Reloc reloc) {
    return false;
  }

  @Override
  public List<Mapping> map(Reloc reloc) {
    return switch (reloc.type()) {
      // The linker treats a jump like a call.
      case GoObject.R_CALLARM64 -> List.of(new Mapping(0, Elf.R_AARCH64_CALL26, 0));
      case GoObject.R_ADDR ->
          reloc.size() == Long.BYTES
              ? List.of(new Mapping(0, Machine.ARM64.address, 0))
              : List.of();
      case R_ADDRARM64 -> withinPage(Elf.R_AARCH64_ADD_ABS_LO12_NC);
      case R_ARM64_PCREL_LDST8 -> withinPage(Elf.R_AARCH64_LDST8_ABS_LO12_NC);
      case R_ARM64_PCREL_LDST16 -> withinPage(Elf.R_AARCH64_LDST16_ABS_LO12_NC);
      case R_ARM64_PCREL_LDST32 -> withinPage(Elf.R_AARCH64_LDST32_ABS_LO12_NC);
      case R_ARM64_PCREL_LDST64 -> withinPage(Elf.R_AARCH64_LDST64_ABS_LO12_NC);
      default -> List.of();
    };
  }

  private static List<Mapping> withinPage(int type) {
    return List.of(
        new Mapping(0, Elf.R_AARCH64_ADR_PREL_PG_HI21, 0), new Mapping(INSTRUCTION, type, 0));
  }

  /**
   * A frame has the return address at the stack pointer. From the second instruction on, it has the
   * caller's frame pointer below that.
   */
  @Override
  public NavigableMap<Integer, FrameShape> shapes(
      byte[] code, NavigableMap<Integer, Integer> depths) {
    NavigableMap<Integer, FrameShape> shapes = new TreeMap<>(Map.of(0, FrameShape.EMPTY));
    Integer opened = depths.higherKey(0);
    int opening = opened == null ? 0 : words(code).getInt(opened - INSTRUCTION);
    if (opened != null
        && ((opening & PUSH_MASK) == PUSH_RETURN_ADDRESS || opening == OPEN_LARGE_FRAME)) {
      int frame = depths.getOrDefault(opened, 0);
      depths.forEach(
          (offset, depth) ->
              shapes.put(
                  offset,
                  depth < frame ? FrameShape.EMPTY : FrameShape.spilled(depth - frame, true)));
      shapes.putIfAbsent(opened + INSTRUCTION, FrameShape.spilled(0, true));
      shapes.put(opened, FrameShape.spilled(0, false));
      shapes.tailMap(code.length).clear();
    }
    return shapes;
  }

  private static ByteBuffer words(byte[] code) {
    return ByteBuffer.wrap(code).order(ByteOrder.LITTLE_ENDIAN);
  }
}
