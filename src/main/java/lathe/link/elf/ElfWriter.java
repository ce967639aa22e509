package lathe.link.elf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Encodes a relocatable object. The order of its sections is: the null one, strings, symbols, wide
 * section indices, groups, then each of the object's own, followed by its relocations.
 */
final class ElfWriter {
  private static final int STRINGS_INDEX = 1;
  private static final int SYMBOLS_INDEX = 2;
  private static final int FIRST_GROUP_INDEX = 4;

  /** File offsets need no more alignment than the tables that tools read in place. */
  private static final int FILE_ALIGNMENT = 8;

  private record Placement(int offset, long size, long alignment, long entrySize) {}

  private final ElfObject object;
  private final Bytes body = new Bytes(1 << 16);
  private final Bytes headers = new Bytes(1 << 12);
  private final Bytes strings = new Bytes(1 << 12);
  private final Map<String, Integer> stringOffsets = new HashMap<>();
  private final Map<Group, List<Section>> groups = new LinkedHashMap<>();
  private final List<Symbol> symbols = new ArrayList<>();

  ElfWriter(ElfObject object) {
    this.object = object;
  }

  byte[] write() {
    string("");
    int sectionCount = numberSections();
    int firstGlobal = numberSymbols();
    writeSymbols(firstGlobal);
    groups.forEach(this::writeGroup);
    object.sections().forEach(this::writeSection);

    // The string table is complete only now, although its header comes first.
    byte[] laterHeaders = headers.toArray();
    boolean wide = sectionCount >= Elf.SHN_LORESERVE;
    string(".strtab");
    Placement stringTable = place(strings.toArray(), 1, 0);
    body.align(FILE_ALIGNMENT);
    Bytes file = new Bytes(body.size() + (sectionCount + 1) * Elf.SECTION_HEADER_SIZE);
    writeFileHeader(file, wide ? 0 : sectionCount);
    file.append(body.toArray());
    header(file, "", Elf.SHT_NULL, 0, new Placement(0, wide ? sectionCount : 0, 0, 0), 0, 0);
    header(file, ".strtab", Elf.SHT_STRTAB, 0, stringTable, 0, 0);
    file.append(laterHeaders);
    return file.toArray();
  }

  private int numberSections() {
    for (Section section : object.sections()) {
      if (section.group != null) {
        groups.computeIfAbsent(section.group, _ -> new ArrayList<>()).add(section);
      }
    }
    int next = FIRST_GROUP_INDEX + groups.size();
    for (Section section : object.sections()) {
      section.index = next;
      next += section.relocations.isEmpty() ? 1 : 2;
    }
    return next;
  }

  /** Returns the index of the first symbol that is not local; the format puts those last. */
  private int numberSymbols() {
    symbols.add(new Symbol("", Elf.STB_LOCAL));
    object.symbols().stream().filter(s -> s.binding == Elf.STB_LOCAL).forEach(symbols::add);
    int firstGlobal = symbols.size();
    object.symbols().stream().filter(s -> s.binding != Elf.STB_LOCAL).forEach(symbols::add);
    for (int i = 0; i < symbols.size(); i++) {
      symbols.get(i).index = i;
    }
    return firstGlobal;
  }

  private void writeSymbols(int firstGlobal) {
    Bytes table = new Bytes(symbols.size() * Elf.SYMBOL_SIZE);
    Bytes wideIndices = new Bytes(symbols.size() * 4);
    for (Symbol symbol : symbols) {
      int index = symbol.section == null ? symbol.reservedIndex : symbol.section.index;
      boolean wide = symbol.section != null && index >= Elf.SHN_LORESERVE;
      table.u32(string(symbol.name));
      table.u8((symbol.binding << 4) | symbol.type);
      table.u8(symbol.visibility);
      table.u16(wide ? Elf.SHN_XINDEX : index);
      table.u64(symbol.value);
      table.u64(symbol.size);
      wideIndices.u32(wide ? index : 0);
    }
    Placement placement = place(table.toArray(), 8, Elf.SYMBOL_SIZE);
    header(headers, ".symtab", Elf.SHT_SYMTAB, 0, placement, STRINGS_INDEX, firstGlobal);
    placement = place(wideIndices.toArray(), 4, 4);
    header(headers, ".symtab_shndx", Elf.SHT_SYMTAB_SHNDX, 0, placement, SYMBOLS_INDEX, 0);
  }

  private void writeGroup(Group group, List<Section> members) {
    Bytes table = new Bytes();
    table.u32(group.comdat() ? Elf.GRP_COMDAT : 0);
    for (Section member : members) {
      table.u32(member.index);
      if (!member.relocations.isEmpty()) {
        table.u32(member.index + 1);
      }
    }
    Placement placement = place(table.toArray(), 4, 4);
    header(headers, ".group", Elf.SHT_GROUP, 0, placement, SYMBOLS_INDEX, group.signature().index);
  }

  private void writeSection(Section section) {
    long grouped = section.group == null ? 0 : Elf.SHF_GROUP;
    long flags = section.flags | grouped | (section.linkedTo == null ? 0 : Elf.SHF_LINK_ORDER);
    int offset = place(section.data, section.alignment, section.entrySize).offset();
    Placement placement =
        new Placement(offset, section.size(), section.alignment, section.entrySize);
    int link = section.linkedTo == null ? 0 : section.linkedTo.index;
    header(headers, section.name, section.type, flags, placement, link, 0);
    if (section.relocations.isEmpty()) {
      return;
    }
    Bytes table = new Bytes(section.relocations.size() * Elf.RELOCATION_SIZE);
    for (Relocation relocation : section.relocations) {
      table.u64(relocation.offset());
      table.u32(relocation.type());
      table.u32(relocation.symbol().index);
      table.u64(relocation.addend());
    }
    header(
        headers,
        ".rela" + section.name,
        Elf.SHT_RELA,
        Elf.SHF_INFO_LINK | grouped,
        place(table.toArray(), 8, Elf.RELOCATION_SIZE),
        SYMBOLS_INDEX,
        section.index);
  }

  private Placement place(byte[] data, long alignment, long entrySize) {
    body.align(Math.clamp(alignment, 1, FILE_ALIGNMENT));
    int offset = Elf.HEADER_SIZE + body.size();
    body.append(data);
    return new Placement(offset, data.length, alignment, entrySize);
  }

  private void header(
      Bytes out, String name, int type, long flags, Placement placement, int link, int info) {
    out.u32(string(name));
    out.u32(type);
    out.u64(flags);
    out.u64(0);
    out.u64(placement.offset());
    out.u64(placement.size());
    out.u32(link);
    out.u32(info);
    out.u64(placement.alignment());
    out.u64(placement.entrySize());
  }

  private void writeFileHeader(Bytes out, int sectionCount) {
    int version = 1;
    out.u32(Elf.MAGIC);
    out.u8(Elf.ELFCLASS64);
    out.u8(Elf.ELFDATA2LSB);
    out.u8(version);
    out.align(16);
    out.u16(Elf.ET_REL);
    out.u16(object.machine.number);
    out.u32(version);
    out.u64(0); // entry point
    out.u64(0); // program headers
    out.u64((long) Elf.HEADER_SIZE + body.size());
    out.u32(0); // processor flags
    out.u16(Elf.HEADER_SIZE);
    out.u32(0); // size and number of program headers
    out.u16(Elf.SECTION_HEADER_SIZE);
    out.u16(sectionCount);
    out.u16(STRINGS_INDEX);
  }

  private int string(String text) {
    return stringOffsets.computeIfAbsent(
        text,
        _ -> {
          int offset = strings.size();
          strings.terminated(text);
          return offset;
        });
  }
}
