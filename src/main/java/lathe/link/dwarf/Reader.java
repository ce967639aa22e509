package lathe.link.dwarf;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Relocation;
import lathe.link.elf.Section;
import org.jspecify.annotations.Nullable;

/** Reads a section of 32-bit DWARF, applying its relocations. */
final class Reader {
  private final byte[] data;
  private final Map<Integer, Relocation> relocations = new HashMap<>();
  int position;

  /** A missing section reads as an empty one. */
  Reader(ElfObject object, String name) {
    Section section = object.findSection(name);
    data = section == null ? new byte[0] : section.data;
    if (section != null) {
      section.relocations.forEach(r -> relocations.put(Math.toIntExact(r.offset()), r));
    }
  }

  Reader at(long offset) {
    position = Math.toIntExact(offset);
    return this;
  }

  boolean hasMore() {
    return position < data.length;
  }

  void skip(long count) {
    at(position + count);
  }

  int u8() {
    return data[position++] & 0xff;
  }

  long fixed(int width) {
    long value = 0;
    for (int i = 0; i < width; i++) {
      value |= (long) u8() << (Byte.SIZE * i);
    }
    return value;
  }

  long unsigned() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      int next = u8();
      value |= (long) (next & 0x7f) << shift;
      if (next < 0x80) {
        return value;
      }
    }
  }

  long signed() {
    int start = position;
    long value = unsigned();
    int unused = Math.max(Long.SIZE - 7 * (position - start), 0);
    return (value << unused) >> unused;
  }

  /** Reads the length that begins a unit, and returns where the unit ends. */
  int unitEnd() {
    long length = fixed(Integer.BYTES);
    return Math.toIntExact(position + length);
  }

  /** Reads the version of a unit, and refuses all but the one that Lathe writes. */
  void requireVersion5() {
    long version = fixed(2);
    if (version != 5) {
      throw new IllegalArgumentException("DWARF version " + version + " is not supported");
    }
  }

  /** Reads an offset into another section. */
  long offset() {
    Relocation relocation = relocations.get(position);
    long stored = fixed(Integer.BYTES);
    return relocation == null ? stored : relocation.symbol().value + relocation.addend();
  }

  /** Reads an address, which is null unless it lies in this object. */
  @Nullable Place address(int width) {
    Relocation relocation = relocations.get(position);
    skip(width);
    Section section = relocation == null ? null : relocation.symbol().section;
    return relocation == null || section == null
        ? null
        : new Place(section, Math.toIntExact(relocation.symbol().value + relocation.addend()));
  }

  String string() {
    int start = position;
    while (data[position] != 0) {
      position++;
    }
    return new String(data, start, position++ - start, StandardCharsets.UTF_8);
  }
}
