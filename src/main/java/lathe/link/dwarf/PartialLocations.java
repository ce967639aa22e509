package lathe.link.dwarf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.link.elf.Bytes;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Section;

/**
 * Completes the locations of variables that are in pieces. When the last pieces of one are gone,
 * LLVM just leaves them out, and gdb then shows zeros: a slice seems empty. An empty piece in their
 * place makes it say that they are optimised out.
 */
final class PartialLocations {
  private static final int AT_LOCATION = 0x02;
  private static final int AT_BYTE_SIZE = 0x0b;
  private static final int AT_TYPE = 0x49;
  private static final int TAG_TYPEDEF = 0x16;

  private static final int LIST_END = 0;
  private static final int LIST_BASE_INDEX = 1;
  private static final int LIST_START_INDEX_LENGTH = 3;
  private static final int LIST_OFFSET_PAIR = 4;
  private static final int LISTS_HEADER_SIZE = 12;

  private static final int OP_PIECE = 0x93;
  private static final byte OP_NOP = (byte) 0x96;

  /** A variable in pieces has no more bytes than this, so its size takes one byte to write. */
  private static final int LARGEST_VARIABLE = 127;

  /** A location in an entry itself, which holds for the variable's whole scope. */
  private record Fixed(int start, int end, long type) {}

  private final Map<Long, Long> sizes = new HashMap<>();
  private final Map<Long, Long> aliases = new HashMap<>();
  private final Map<Long, Long> typesOfLists = new HashMap<>();
  private final List<Fixed> fixed = new ArrayList<>();

  private PartialLocations() {}

  /** Takes an object from LLVM, which has at most one unit. */
  static void complete(ElfObject object) {
    Section entries = object.findSection(".debug_info");
    if (entries == null) {
      return;
    }
    PartialLocations pass = new PartialLocations();
    Reader in = new Reader(object, entries.name);
    pass.readEntries(in, new Reader(object, ".debug_abbrev"));
    pass.fixed.forEach(location -> pass.eraseIfPartial(location, in, entries.data));
    if (object.findSection(".debug_loclists") instanceof Section lists) {
      lists.data = pass.completeLists(new Reader(object, lists.name), lists.data);
    }
  }

  private void readEntries(Reader in, Reader abbreviations) {
    int end = in.unitEnd();
    in.requireVersion5();
    in.skip(2); // kind of unit, size of an address
    Map<Long, Abbreviation> table = Abbreviation.readTable(abbreviations.at(in.offset()));
    while (in.position < end) {
      long offset = in.position;
      if (table.get(in.unsigned()) instanceof Abbreviation abbreviation) {
        readEntry(in, offset, abbreviation);
      }
    }
  }

  private void readEntry(Reader in, long offset, Abbreviation abbreviation) {
    long type = -1;
    long list = -1;
    int start = 0;
    int end = 0;
    for (Abbreviation.Attribute attribute : abbreviation.attributes()) {
      if (attribute.name() == AT_LOCATION && attribute.form() == Forms.EXPRLOC) {
        long length = in.unsigned();
        start = in.position;
        in.skip(length);
        end = in.position;
        continue;
      }
      long value = attribute.read(in);
      switch (attribute.name()) {
        case AT_LOCATION -> list = value;
        case AT_TYPE -> type = value;
        case AT_BYTE_SIZE -> sizes.put(offset, value);
        default -> {}
      }
    }
    if (abbreviation.tag() == TAG_TYPEDEF) {
      aliases.put(offset, type);
    } else if (list >= 0) {
      typesOfLists.put(list, type);
    } else if (end > start) {
      fixed.add(new Fixed(start, end, type));
    }
  }

  /** There is no room for another piece, so the whole variable becomes one empty piece. */
  private void eraseIfPartial(Fixed location, Reader in, byte[] data) {
    if (missing(in.at(location.start), location.end, location.type) > 0) {
      Arrays.fill(data, location.start, location.end, OP_NOP);
      data[location.end - 2] = (byte) OP_PIECE;
      data[location.end - 1] = (byte) sizeOf(location.type);
    }
  }

  private byte[] completeLists(Reader in, byte[] data) {
    int count = (int) in.at(LISTS_HEADER_SIZE - Integer.BYTES).fixed(Integer.BYTES);
    Bytes offsets = new Bytes();
    Bytes lists = new Bytes(data.length);
    for (long index = 0; index < count; index++) {
      offsets.u32(count * Integer.BYTES + lists.size());
      in.at(LISTS_HEADER_SIZE + in.at(LISTS_HEADER_SIZE + index * Integer.BYTES).offset());
      completeList(in, data, typesOfLists.getOrDefault(index, -1L), lists);
    }
    Bytes section = new Bytes();
    section.u32(LISTS_HEADER_SIZE - Integer.BYTES + offsets.size() + lists.size());
    section.append(Arrays.copyOfRange(data, Integer.BYTES, LISTS_HEADER_SIZE));
    section.append(offsets.toArray());
    section.append(lists.toArray());
    return section.toArray();
  }

  private void completeList(Reader in, byte[] data, long type, Bytes out) {
    for (int kind = in.u8(); kind != LIST_END; kind = in.u8()) {
      out.u8(kind);
      out.varint(in.unsigned());
      if (kind == LIST_BASE_INDEX) {
        continue;
      }
      if (kind != LIST_START_INDEX_LENGTH && kind != LIST_OFFSET_PAIR) {
        throw new IllegalArgumentException("unknown kind of DWARF location " + kind);
      }
      out.varint(in.unsigned());
      int length = (int) in.unsigned();
      int start = in.position;
      long missing = missing(in, start + length, type);
      in.at(start + length);
      out.varint(missing > 0 ? length + 2L : length);
      out.append(Arrays.copyOfRange(data, start, start + length));
      if (missing > 0) {
        out.u8(OP_PIECE);
        out.varint(missing);
      }
    }
    out.u8(LIST_END);
  }

  /** Returns how many bytes of a variable an expression with pieces leaves out; else 0 or less. */
  private long missing(Reader in, int end, long type) {
    long covered = 0;
    while (in.position < end) {
      int operation = in.u8();
      if (operation == OP_PIECE) {
        covered += in.unsigned();
      } else if (!skipOperands(in, operation)) {
        return 0;
      }
    }
    return covered == 0 || sizeOf(type) > LARGEST_VARIABLE ? 0 : sizeOf(type) - covered;
  }

  /** Returns 0 for a type that another object describes. */
  private long sizeOf(long type) {
    Long target = aliases.get(type);
    return target == null ? sizes.getOrDefault(type, 0L) : sizeOf(target);
  }

  /** Tells whether the operation is known (DWARF 5, section 7.7.1). */
  private static boolean skipOperands(Reader in, int operation) {
    switch (operation) {
      case 0x08, 0x09, 0x15, 0x94 -> in.skip(1); // const1u, const1s, pick, deref_size
      // constu, consts, plus_uconst, regx, fbreg, addrx, convert
      case 0x10, 0x11, 0x23, 0x90, 0x91, 0xa1, 0xa8 -> in.unsigned();
      case 0x9e, 0xa3 -> in.skip(in.unsigned()); // implicit_value, entry_value
      case 0x06, 0x9f -> {} // deref, stack_value
      default -> {
        if (operation >= 0x70 && operation <= 0x8f) { // breg0 to breg31
          in.unsigned();
          return true;
        }
        // The stack, arithmetic, comparisons, literals and registers; but not the two branches.
        return operation >= 0x12 && operation < 0x70 && operation != 0x28 && operation != 0x2f;
      }
    }
    return true;
  }
}
