package lathe.link.dwarf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Location;
import lathe.ir.Scope;
import lathe.link.elf.ElfObject;
import org.jspecify.annotations.Nullable;

/** Finds in .debug_info which function, inlined or not, each instruction belongs to. */
final class Subprograms {
  private static final int TAG_COMPILE_UNIT = 0x11;
  private static final int TAG_INLINED_SUBROUTINE = 0x1d;
  private static final int TAG_SUBPROGRAM = 0x2e;

  private static final int AT_NAME = 0x03;
  private static final int AT_STMT_LIST = 0x10;
  private static final int AT_LOW_PC = 0x11;
  private static final int AT_HIGH_PC = 0x12;
  private static final int AT_ABSTRACT_ORIGIN = 0x31;
  private static final int AT_ARTIFICIAL = 0x34;
  private static final int AT_DECL_FILE = 0x3a;
  private static final int AT_DECL_LINE = 0x3b;
  private static final int AT_RANGES = 0x55;
  private static final int AT_CALL_FILE = 0x58;
  private static final int AT_CALL_LINE = 0x59;
  private static final int AT_STR_OFFSETS_BASE = 0x72;
  private static final int AT_ADDR_BASE = 0x73;
  private static final int AT_RNGLISTS_BASE = 0x74;

  private static final int RANGE_END = 0;
  private static final int RANGE_BASE_INDEX = 1;
  private static final int RANGE_START_INDEX_LENGTH = 3;
  private static final int RANGE_OFFSET_PAIR = 4;

  /** A function's own code, or a copy of it that is inlined at a call. */
  record Activation(Scope scope, @Nullable Location inlinedAt) {}

  private record Range(Place start, long length) {}

  /** What is needed of an entry. Its file and line are those of the call if it is inlined. */
  private static final class Entry {
    @Nullable Entry outer;
    @Nullable Activation activation;
    @Nullable Place low;
    String name = "";
    String file = "";
    int line;
    boolean artificial;
    long origin = -1;
    final List<Range> ranges = new ArrayList<>(1);
  }

  final Timeline<Activation> activations = new Timeline<>();

  /** The scopes of the functions that start at each place. */
  final Map<Place, Scope> functions = new HashMap<>();

  private final Map<Long, Entry> entries = new LinkedHashMap<>();
  private final LineTables lineTables;
  private final Reader in;
  private final Reader abbreviations;
  private final Reader strings;
  private final Reader stringOffsets;
  private final Reader addresses;
  private final Reader rangeLists;

  // Of the unit being read.
  private long unitStart;
  private long stringBase;
  private long addressBase;
  private long rangeBase;
  private List<String> files = List.of();

  Subprograms(ElfObject object, LineTables lineTables) {
    this.lineTables = lineTables;
    in = new Reader(object, ".debug_info");
    abbreviations = new Reader(object, ".debug_abbrev");
    strings = new Reader(object, ".debug_str");
    stringOffsets = new Reader(object, ".debug_str_offsets");
    addresses = new Reader(object, ".debug_addr");
    rangeLists = new Reader(object, ".debug_rnglists");
    while (in.hasMore()) {
      readUnit();
    }
    // An origin may follow its use; an entry always follows the one that it is inlined in.
    entries.values().forEach(this::place);
  }

  private void readUnit() {
    unitStart = in.position;
    int end = in.unitEnd();
    in.requireVersion5();
    in.skip(2); // kind of unit, size of an address
    Map<Long, Abbreviation> table = Abbreviation.readTable(abbreviations.at(in.offset()));
    Entry none = new Entry();
    Deque<Entry> enclosing = new ArrayDeque<>(List.of(none));
    Place unitBase = null;
    while (in.position < end) {
      long offset = in.position;
      Abbreviation abbreviation = table.get(in.unsigned());
      if (abbreviation == null) {
        enclosing.pop();
        continue;
      }
      Entry entry = enclosing.element();
      switch (abbreviation.tag()) {
        case TAG_COMPILE_UNIT -> unitBase = readUnitEntry(abbreviation);
        case TAG_SUBPROGRAM, TAG_INLINED_SUBROUTINE -> {
          Entry outer = abbreviation.tag() == TAG_SUBPROGRAM ? null : entry;
          entry = readFunctionEntry(abbreviation, unitBase);
          entry.outer = outer;
          entries.put(offset, entry);
        }
        default -> abbreviation.attributes().forEach(each -> each.read(in));
      }
      if (abbreviation.hasChildren()) {
        enclosing.push(entry);
      }
    }
  }

  /** Returns the address that the unit's range lists are relative to. */
  private @Nullable Place readUnitEntry(Abbreviation abbreviation) {
    long low = -1;
    for (Abbreviation.Attribute attribute : abbreviation.attributes()) {
      long value = attribute.read(in);
      switch (attribute.name()) {
        case AT_STMT_LIST -> files = lineTables.filesOf(value);
        case AT_STR_OFFSETS_BASE -> stringBase = value;
        case AT_ADDR_BASE -> addressBase = value;
        case AT_RNGLISTS_BASE -> rangeBase = value;
        case AT_LOW_PC -> low = attribute.form() == Forms.ADDR ? -1 : value;
        default -> {}
      }
    }
    return low < 0 ? null : address(low);
  }

  private Entry readFunctionEntry(Abbreviation abbreviation, @Nullable Place unitBase) {
    Entry entry = new Entry();
    for (Abbreviation.Attribute attribute : abbreviation.attributes()) {
      long value = attribute.read(in);
      switch (attribute.name()) {
        case AT_NAME -> {
          long offset = stringOffsets.at(stringBase + Integer.BYTES * value).offset();
          entry.name = strings.at(offset).string();
        }
        case AT_LOW_PC -> entry.low = address(value);
        case AT_HIGH_PC -> addRange(entry, entry.low, 0, value);
        case AT_RANGES -> readRanges(entry, value, unitBase);
        case AT_ABSTRACT_ORIGIN ->
            entry.origin = attribute.form() == Forms.REF_ADDR ? value : unitStart + value;
        case AT_ARTIFICIAL -> entry.artificial = value != 0;
        case AT_DECL_FILE, AT_CALL_FILE -> entry.file = files.get((int) value);
        case AT_DECL_LINE, AT_CALL_LINE -> entry.line = (int) value;
        default -> {}
      }
    }
    return entry;
  }

  private @Nullable Place address(long index) {
    return addresses.at(addressBase + Long.BYTES * index).address(Long.BYTES);
  }

  private void readRanges(Entry entry, long index, @Nullable Place unitBase) {
    Reader list = rangeLists.at(rangeBase + Integer.BYTES * index);
    list.at(rangeBase + list.offset());
    Place base = unitBase;
    for (int kind = list.u8(); kind != RANGE_END; kind = list.u8()) {
      switch (kind) {
        case RANGE_BASE_INDEX -> base = address(list.unsigned());
        case RANGE_START_INDEX_LENGTH ->
            addRange(entry, address(list.unsigned()), 0, list.unsigned());
        case RANGE_OFFSET_PAIR -> {
          long start = list.unsigned();
          addRange(entry, base, start, list.unsigned() - start);
        }
        default -> throw new IllegalArgumentException("unknown kind of DWARF range " + kind);
      }
    }
  }

  private static void addRange(Entry entry, @Nullable Place base, long offset, long length) {
    if (base != null) {
      entry.ranges.add(new Range(base.plus(offset), length));
    }
  }

  private void place(Entry entry) {
    if (entry.ranges.isEmpty()) {
      return;
    }
    Entry declaration = entries.getOrDefault(entry.origin, entry);
    Scope scope =
        new Scope(declaration.name, declaration.file, declaration.line, declaration.artificial);
    Activation caller = entry.outer == null ? null : entry.outer.activation;
    if (caller == null) {
      entry.activation = new Activation(scope, null);
      functions.put(entry.ranges.getFirst().start(), scope);
    } else {
      Location call = new Location(caller.scope(), entry.file, entry.line, 0, caller.inlinedAt());
      entry.activation = new Activation(scope, call);
    }
    for (Range range : entry.ranges) {
      activations.cover(range.start(), range.length(), entry.activation);
    }
  }
}
