package lathe.go.asm;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import lathe.go.asm.GoObject.Reloc;
import lathe.ir.Scope;
import lathe.link.PcTables;
import lathe.link.dwarf.FrameShape;
import lathe.link.elf.Elf;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Section;
import lathe.link.elf.Symbol;
import org.jspecify.annotations.Nullable;

/** Fits the assembler's code for amd64 to Lathe. */
final class Amd64Patches implements Patches {
  private static final byte FS = 0x64;
  private static final byte JUMP = (byte) 0xe9;

  /** How far a segment prefix may stand before the displacement of its instruction. */
  private static final int LONGEST_OPCODE = 7;

  /** {@code PUSHQ BP; MOVQ SP, BP}. */
  private static final byte[] FRAME_LINK = {0x55, 0x48, (byte) 0x89, (byte) 0xe5};

  @Override
  public int instructionUnit() {
    return 1;
  }

  @Override
  public @Nullable Check takeCheck(byte[] code, List<Reloc> relocations) {
    Reloc last = relocations.stream().max(Comparator.comparingInt(Reloc::offset)).orElse(null);
    int jump = StackChecks.findJump(code);
    // gc's morestack is among the symbols that the object knows by number.
    if (last == null || last.type() != GoObject.R_CALL || last.target() != null || jump < 0) {
      return null;
    }
    relocations.removeIf(reloc -> reloc.offset() < jump || reloc.equals(last));
    return new Check(jump, last);
  }

  @Override
  public void removeCheck(byte[] code, Check check) {
    StackChecks.remove(code, check.start());
  }

  @Override
  public void retargetCheck(Section code, Check check, long frameSize, Symbol growth) {
    StackChecks.retarget(code.data, check.start(), frameSize);
    code.data[check.call().offset() - 1] = JUMP;
    code.relocate(check.call().offset(), Elf.R_X86_64_PC32, growth, -Integer.BYTES);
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
    StackChecks.growth(function, frameSize, argumentSize, object)
        .define(growth, scope, object, tables);
  }

  /** Makes an access to gc's thread-local word, the goroutine, one to the thread block. */
  @Override
  public boolean settle(byte[] code, Reloc reloc) {
    if (reloc.type() != GoObject.R_TLS_LE) {
      return false;
    }
    for (int at = reloc.offset() - 1; at >= Math.max(reloc.offset() - LONGEST_OPCODE, 0); at--) {
      if (code[at] == FS && reloc.addend() == 0) {
        code[at] = Code.GS;
        ByteBuffer.wrap(code)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(reloc.offset(), Code.CURRENT_GOROUTINE);
        return true;
      }
    }
    return false;
  }

  @Override
  public List<Mapping> map(Reloc reloc) {
    return switch (reloc.type()) {
      case GoObject.R_CALL, GoObject.R_PCREL ->
          List.of(new Mapping(0, Elf.R_X86_64_PC32, -reloc.size()));
      case GoObject.R_ADDR ->
          List.of(
              new Mapping(0, reloc.size() == Long.BYTES ? Elf.R_X86_64_64 : Elf.R_X86_64_32S, 0));
      default -> List.of();
    };
  }

  @Override
  public NavigableMap<Integer, FrameShape> shapes(
      byte[] code, NavigableMap<Integer, Integer> depths) {
    boolean linked = linksFrame(code, depths.higherKey(0));
    NavigableMap<Integer, FrameShape> shapes = new TreeMap<>();
    depths.forEach(
        (offset, depth) -> shapes.put(offset, FrameShape.fixed(Math.max(depth, 0), linked)));
    return shapes;
  }

  /** Tells whether the first thing that the function does to the stack is to save BP. */
  private static boolean linksFrame(byte[] code, @Nullable Integer afterPush) {
    if (afterPush == null || afterPush - 1 + FRAME_LINK.length > code.length) {
      return false;
    }
    return Arrays.equals(
        code, afterPush - 1, afterPush - 1 + FRAME_LINK.length, FRAME_LINK, 0, FRAME_LINK.length);
  }
}
