package lathe.link.elf;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Decodes a relocatable object. */
final class ElfReader {
  private record Header(
      int name,
      int type,
      long flags,
      int offset,
      long size,
      int link,
      int info,
      long alignment,
      long entrySize) {
    int end() {
      return Math.toIntExact(offset + size);
    }
  }

  private final byte[] bytes;
  private final ByteBuffer file;
  private final List<Header> headers = new ArrayList<>();
  private final Map<Integer, Section> sections = new HashMap<>();
  private final List<Symbol> symbols = new ArrayList<>();

  ElfReader(byte[] bytes) {
    this.bytes = bytes;
    file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  ElfObject read() {
    if (file.limit() < Elf.HEADER_SIZE
        || file.getInt(0) != Elf.MAGIC
        || file.get(4) != Elf.ELFCLASS64
        || file.get(5) != Elf.ELFDATA2LSB
        || file.getChar(16) != Elf.ET_REL) {
      throw new IllegalArgumentException("not a 64-bit little-endian relocatable ELF object");
    }
    try {
      ElfObject object = new ElfObject(Machine.of(bytes));
      readHeaders();
      readSections(object);
      readSymbols(object);
      connectSections();
      return object;
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      throw new IllegalArgumentException("truncated or damaged ELF object", e);
    }
  }

  private void readHeaders() {
    int start = Math.toIntExact(file.getLong(40));
    long count = file.getChar(60) != 0 ? file.getChar(60) : header(start).size();
    for (int i = 0; i < count; i++) {
      headers.add(header(start + i * Elf.SECTION_HEADER_SIZE));
    }
  }

  private Header header(int at) {
    return new Header(
        file.getInt(at),
        file.getInt(at + 4),
        file.getLong(at + 8),
        Math.toIntExact(file.getLong(at + 24)),
        file.getLong(at + 32),
        file.getInt(at + 40),
        file.getInt(at + 44),
        file.getLong(at + 48),
        file.getLong(at + 56));
  }

  private void readSections(ElfObject object) {
    int namesIndex = file.getChar(62);
    Header names = headers.get(namesIndex == Elf.SHN_XINDEX ? headers.get(0).link() : namesIndex);
    for (int i = 1; i < headers.size(); i++) {
      Header header = headers.get(i);
      if (isBookkeeping(header.type())) {
        continue;
      }
      long flags = header.flags() & ~(Elf.SHF_GROUP | Elf.SHF_LINK_ORDER);
      Section section =
          object.addSection(string(names, header.name()), header.type(), flags, header.alignment());
      section.entrySize = header.entrySize();
      if (header.type() == Elf.SHT_NOBITS) {
        section.zeroSize = header.size();
      } else if (header.end() > file.limit()) {
        throw new IndexOutOfBoundsException(header.end());
      } else {
        section.data = Arrays.copyOfRange(file.array(), header.offset(), header.end());
      }
      sections.put(i, section);
    }
  }

  /** LLVM's two tables are optional hints that hold symbol indices, which writing changes. */
  private static boolean isBookkeeping(int type) {
    return switch (type) {
      case Elf.SHT_NULL,
          Elf.SHT_SYMTAB,
          Elf.SHT_STRTAB,
          Elf.SHT_RELA,
          Elf.SHT_REL,
          Elf.SHT_GROUP,
          Elf.SHT_SYMTAB_SHNDX,
          Elf.SHT_LLVM_ADDRSIG,
          Elf.SHT_LLVM_CALL_GRAPH_PROFILE ->
          true;
      default -> false;
    };
  }

  private void readSymbols(ElfObject object) {
    int wideIndices = -1;
    for (Header header : headers) {
      if (header.type() == Elf.SHT_SYMTAB_SHNDX) {
        wideIndices = header.offset();
      }
    }
    for (Header table : headers) {
      if (table.type() != Elf.SHT_SYMTAB) {
        continue;
      }
      Header names = headers.get(table.link());
      symbols.add(new Symbol("", Elf.STB_LOCAL));
      for (int i = 1; i < table.size() / Elf.SYMBOL_SIZE; i++) {
        int at = table.offset() + i * Elf.SYMBOL_SIZE;
        Symbol symbol = readSymbol(object, names, at);
        int index = file.getChar(at + 6);
        if (index == Elf.SHN_XINDEX) {
          symbol.section = section(file.getInt(wideIndices + 4 * i));
        } else if (index >= Elf.SHN_LORESERVE) {
          symbol.reservedIndex = index;
        } else {
          symbol.section = sections.get(index);
        }
        if (symbol.type == Elf.STT_SECTION && symbol.section != null) {
          symbol.section.start = symbol;
        }
        symbols.add(symbol);
      }
    }
  }

  private Symbol readSymbol(ElfObject object, Header names, int at) {
    String name = string(names, file.getInt(at));
    int binding = (file.get(at + 4) >> 4) & 0xf;
    Symbol symbol = binding == Elf.STB_LOCAL ? object.local(name) : object.symbol(name);
    symbol.binding = binding;
    symbol.type = file.get(at + 4) & 0xf;
    symbol.visibility = file.get(at + 5);
    symbol.value = file.getLong(at + 8);
    symbol.size = file.getLong(at + 16);
    return symbol;
  }

  private void connectSections() {
    for (int i = 1; i < headers.size(); i++) {
      Header header = headers.get(i);
      if (header.type() == Elf.SHT_RELA) {
        readRelocations(header);
      } else if (header.type() == Elf.SHT_GROUP) {
        readGroup(header);
      } else if (header.type() == Elf.SHT_REL && sections.containsKey(header.info())) {
        throw new IllegalArgumentException("ELF relocations without addends are not supported");
      } else if ((header.flags() & Elf.SHF_LINK_ORDER) != 0) {
        section(i).linkedTo = sections.get(header.link());
      }
    }
  }

  private void readRelocations(Header table) {
    Section target = section(table.info());
    for (int at = table.offset(); at < table.end(); at += Elf.RELOCATION_SIZE) {
      Symbol symbol = symbols.get(file.getInt(at + 12));
      target.relocate(file.getLong(at), file.getInt(at + 8), symbol, file.getLong(at + 16));
    }
  }

  private void readGroup(Header table) {
    boolean comdat = (file.getInt(table.offset()) & Elf.GRP_COMDAT) != 0;
    Group group = new Group(symbols.get(table.info()), comdat);
    for (int at = table.offset() + 4; at < table.end(); at += 4) {
      Section member = sections.get(file.getInt(at));
      if (member != null) {
        member.group = group;
      }
    }
  }

  private Section section(int index) {
    Section section = sections.get(index);
    if (section == null) {
      throw new IndexOutOfBoundsException(index);
    }
    return section;
  }

  private String string(Header table, int offset) {
    int start = table.offset() + offset;
    int end = start;
    while (file.get(end) != 0) {
      end++;
    }
    return new String(file.array(), start, end - start, StandardCharsets.UTF_8);
  }
}
