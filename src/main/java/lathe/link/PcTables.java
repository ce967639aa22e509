package lathe.link;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import lathe.ir.Scope;
import lathe.link.dwarf.CodeRow;
import lathe.link.dwarf.DebugInfo;
import lathe.link.elf.Bytes;
import lathe.link.elf.Elf;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Section;
import lathe.link.elf.Symbol;
import lathe.link.stackmap.StackMaps;

/**
 * Adds to an object the tables by which the runtime maps a pc to functions, lines and roots. Each
 * section of code gets an index and records of its own, which the linker drops with it and sorts
 * like it.
 */
public final class PcTables {
  private static final int PREEMPTIBLE = 1;
  private static final int ASSEMBLY = 2;

  private final ElfObject object;
  private final Section nameSection;
  private final Bytes names = new Bytes();
  private final Map<String, Integer> nameOffsets = new HashMap<>();

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Described(
      Symbol function, Scope scope, List<CodeRow> rows, int flags, byte[] stackMap) {}

  /** Prepares to describe the functions of an object. */
  public PcTables(ElfObject object) {
    this.object = object;
    long flags = Elf.SHF_ALLOC | Elf.SHF_MERGE | Elf.SHF_STRINGS;
    nameSection = object.addSection(".lathe.names", Elf.SHT_PROGBITS, flags, 1);
    nameSection.entrySize = 1;
  }

  /**
   * Returns the object with tables made from its DWARF. A function that this does not declare
   * counts as assembly, and as a wrapper.
   *
   * @param source the file to name for a function without lines
   * @param preemptible whether a signal may switch goroutines inside its compiled functions
   */
  public static byte[] add(byte[] file, String source, boolean preemptible) {
    ElfObject object = ElfObject.read(file);
    DebugInfo debugInfo = new DebugInfo(object);
    Map<Section, TreeMap<Long, Symbol>> functions = new LinkedHashMap<>();
    // A link that makes another object leaves the tables in this order, which must be the code's.
    object.sections().forEach(section -> functions.put(section, new TreeMap<>()));
    for (Symbol symbol : object.symbols()) {
      if (symbol.type == Elf.STT_FUNC && symbol.section != null && symbol.size > 0) {
        functions
            .computeIfAbsent(symbol.section, _ -> new TreeMap<>())
            .putIfAbsent(symbol.value, symbol);
      }
    }
    functions.values().removeIf(TreeMap::isEmpty);
    PcTables tables = new PcTables(object);
    // Only the runtime is not preemptible, and its wait queues link records on stacks.
    StackMaps maps = new StackMaps(object, !preemptible);
    functions.forEach(
        (code, symbols) -> {
          List<Described> described = new ArrayList<>();
          for (Symbol symbol : symbols.values()) {
            DebugInfo.Function function = debugInfo.describe(code, symbol, source);
            int flags = !function.compiled() ? ASSEMBLY : preemptible ? PREEMPTIBLE : 0;
            byte[] map = function.compiled() ? maps.of(code, symbol) : new byte[0];
            described.add(new Described(symbol, function.scope(), function.rows(), flags, map));
          }
          tables.describe(code, described);
        });
    tables.nameSection.data = tables.names.toArray();
    debugInfo.mend(object);
    return object.write();
  }

  /** Describes a function that is alone in its section. The first row has offset zero. */
  public void addAssembly(Symbol function, List<CodeRow> rows) {
    if (function.size > 0) {
      Scope scope = rows.getFirst().location().scope();
      describe(
          Objects.requireNonNull(function.section),
          List.of(new Described(function, scope, rows, ASSEMBLY, new byte[0])));
      nameSection.data = names.toArray();
    }
  }

  private void describe(Section code, List<Described> functions) {
    // The return address of a final call must not be taken for the entry of the next function.
    code.data = object.machine.withTrap(code.data);
    Section indexSection = companion(".lathe.index", code);
    Section recordSection = companion(".lathe.pctab", code);
    Bytes index = new Bytes();
    Bytes records = new Bytes();
    for (Described described : functions) {
      long entry = described.function().value;
      int size = Math.toIntExact(described.function().size);
      int start = records.size();
      refer(indexSection, index.size(), code, entry);
      index.u32(0);
      refer(indexSection, index.size(), recordSection, start);
      index.u32(0);
      refer(recordSection, start, code, entry);
      new FunctionRecord(
              described.scope(),
              described.rows(),
              size,
              (name, offset) -> refer(recordSection, start + offset, nameSection, offsetOf(name)))
          .appendTo(records, size, described.flags(), described.stackMap());
    }
    indexSection.data = index.toArray();
    recordSection.data = records.toArray();
  }

  private Section companion(String name, Section code) {
    Section section = object.addSection(name, Elf.SHT_PROGBITS, Elf.SHF_ALLOC, Integer.BYTES);
    section.linkedTo = code;
    section.group = code.group;
    return section;
  }

  /** Makes four bytes hold the distance from themselves to a place. */
  private void refer(Section from, int at, Section to, long offset) {
    from.relocate(at, object.machine.distance, object.startOf(to), offset);
  }

  private int offsetOf(String name) {
    return nameOffsets.computeIfAbsent(
        name,
        _ -> {
          int offset = names.size();
          names.terminated(name);
          return offset;
        });
  }
}
