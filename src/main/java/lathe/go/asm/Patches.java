package lathe.go.asm;

import java.util.List;
import java.util.NavigableMap;
import lathe.go.asm.GoObject.Reloc;
import lathe.ir.Scope;
import lathe.link.PcTables;
import lathe.link.dwarf.FrameShape;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Machine;
import lathe.link.elf.Section;
import lathe.link.elf.Symbol;
import org.jspecify.annotations.Nullable;

/** What must change in the assembler's code for one machine, and how its relocations map to ELF. */
interface Patches {
  /**
   * A stack check of gc's.
   *
   * @param start where {@link #removeCheck} and {@link #retargetCheck} find the comparison
   * @param call the call that would move the stack
   */
  record Check(int start, Reloc call) {}

  /** One relocation of ELF, at a distance from the assembler's, and with more to its addend. */
  record Mapping(int distance, int type, long addend) {}

  static Patches of(Machine machine) {
    return switch (machine) {
      case AMD64 -> new Amd64Patches();
      case ARM64 -> new Arm64Patches();
    };
  }

  /** Returns the unit in which the assembler's tables count code. */
  int instructionUnit();

  /** Returns a function's check if it has one, and takes its relocations out of the list. */
  @Nullable Check takeCheck(byte[] code, List<Reloc> relocations);

  void removeCheck(byte[] code, Check check);

  /** Makes a check use the thread's limit, and go to {@code growth} when it fails. */
  void retargetCheck(Section code, Check check, long frameSize, Symbol growth);

  /** Defines {@code growth}, which runs an ABI0 function on a larger segment. */
  void defineGrowth(
      Symbol growth,
      Scope scope,
      Symbol function,
      long frameSize,
      long argumentSize,
      ElfObject object,
      PcTables tables);

  /** Settles a relocation that has no symbol in Lathe, and tells whether it did. */
  boolean settle(byte[] code, Reloc reloc);

  /** Returns nothing for a relocation that is not supported. */
  List<Mapping> map(Reloc reloc);

  /** Returns the frame's shapes by offset, given the depths of the stack pointer. */
  NavigableMap<Integer, FrameShape> shapes(byte[] code, NavigableMap<Integer, Integer> depths);
}
