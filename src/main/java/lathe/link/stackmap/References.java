package lathe.link.stackmap;

import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import lathe.link.elf.Elf;
import lathe.link.elf.Relocation;
import lathe.link.elf.Section;
import org.jspecify.annotations.Nullable;

/** What the relocations of a section of code tell: its callees and its jump tables. */
final class References {
  private static final int FIELD_SIZE = 4;

  private final Section code;
  private final TreeMap<Long, Relocation> relocations = new TreeMap<>();

  /** The targets in each table, by the table's section and start. */
  private final Map<Section, TreeMap<Long, List<Integer>>> tables = new HashMap<>();

  References(Section code) {
    this.code = code;
    for (Relocation relocation : code.relocations) {
      relocations.put(relocation.offset(), relocation);
      // LLVM puts jump tables in their function's group, which holds no other data.
      if (relocation.symbol().section instanceof Section data
          && data != code
          && data.group != null
          && data.group == code.group) {
        tables
            .computeIfAbsent(data, _ -> new TreeMap<>())
            .putIfAbsent(address(relocation), new ArrayList<>());
      }
    }
    tables.forEach(this::readTables);
  }

  /** Returns the relocation within an instruction, if there is one. */
  @Nullable Relocation in(int start, int end) {
    Map.Entry<Long, Relocation> entry = relocations.ceilingEntry((long) start);
    return entry != null && entry.getKey() < end ? entry.getValue() : null;
  }

  /** Returns the name of what a call refers to, or nothing if that has none. */
  String callee(int start, int end) {
    return in(start, end) instanceof Relocation relocation
            && (relocation.type() == Elf.R_X86_64_PLT32
                || relocation.type() == Elf.R_AARCH64_CALL26)
        ? relocation.symbol().name
        : "";
  }

  boolean leadsToCode(Relocation relocation) {
    return relocation.symbol().section == code;
  }

  /** Returns the table that a relocation names, or else the only one, or else no bytes. */
  ByteBuffer tableBytes(@Nullable Relocation relocation) {
    for (var entry : tables.entrySet()) {
      Section data = entry.getKey();
      TreeMap<Long, List<Integer>> starts = entry.getValue();
      if (relocation != null && relocation.symbol().section == data) {
        int start = Math.toIntExact(address(relocation));
        long end = requireNonNullElse(starts.higherKey((long) start), (long) data.data.length);
        return ByteBuffer.wrap(data.data, start, Math.toIntExact(end - start));
      }
      if (tables.size() == 1 && starts.size() == 1) {
        return ByteBuffer.wrap(data.data);
      }
    }
    return ByteBuffer.allocate(0);
  }

  /** Returns where an indirect jump may lead: through its own table if it names one, or any. */
  List<Integer> targets(Step jump) {
    if (in(jump.start(), jump.end()) instanceof Relocation relocation
        && tables.get(relocation.symbol().section) instanceof TreeMap<Long, List<Integer>> starts) {
      return starts.getOrDefault(address(relocation), List.of());
    }
    return tables.values().stream()
        .flatMap(starts -> starts.values().stream())
        .flatMap(Collection::stream)
        .toList();
  }

  private static long address(Relocation relocation) {
    boolean fromEnd = relocation.type() == Elf.R_X86_64_PC32;
    return relocation.symbol().value + relocation.addend() + (fromEnd ? FIELD_SIZE : 0);
  }

  private void readTables(Section data, NavigableMap<Long, List<Integer>> starts) {
    for (Relocation entry : data.relocations) {
      Map.Entry<Long, List<Integer>> table = starts.floorEntry(entry.offset());
      if (table == null || entry.symbol().section != code) {
        throw new UnmappableException("unknown jump table");
      }
      // A relative entry counts from the start of its table.
      long bias = entry.type() == Elf.R_X86_64_PC32 ? entry.offset() - table.getKey() : 0;
      table.getValue().add(Math.toIntExact(entry.symbol().value + entry.addend() - bias));
    }
  }
}
