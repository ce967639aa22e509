package lathe.link.dwarf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Relocation;
import lathe.link.elf.Section;

/** Runs the programs of .debug_line (DWARF 5, section 6.2). */
final class LineTables {
  private static final int CONTENT_PATH = 1;
  private static final int CONTENT_DIRECTORY = 2;

  private static final int EXTENDED = 0;
  private static final int COPY = 1;
  private static final int ADVANCE_PC = 2;
  private static final int ADVANCE_LINE = 3;
  private static final int SET_FILE = 4;
  private static final int CONST_ADD_PC = 8;
  private static final int FIXED_ADVANCE_PC = 9;
  private static final int END_SEQUENCE = 1;
  private static final int SET_ADDRESS = 2;

  /** The line is zero for code that the optimiser made from several lines, or from none. */
  record Line(String file, int line) {}

  private record Entry(String path, int directory, int start, int end) {}

  private record Opcodes(
      int lineBase, int lineRange, int firstSpecial, List<Integer> operandCounts) {}

  final Timeline<Line> lines = new Timeline<>();
  private final Map<Long, List<String>> files = new HashMap<>();
  private final List<List<Entry>> fileEntries = new ArrayList<>();
  private final Reader in;
  private final Reader strings;

  LineTables(ElfObject object) {
    in = new Reader(object, ".debug_line");
    strings = new Reader(object, ".debug_line_str");
    while (in.hasMore()) {
      readUnit();
    }
  }

  /** Returns the names of the files of the table at an offset. */
  List<String> filesOf(long table) {
    return files.getOrDefault(table, List.of());
  }

  /**
   * Makes file 0 of each table, which is the module's name and has no lines, a copy of file 1. A
   * sequence starts in file 1, but GNU addr2line, and so perf, start it in file 0.
   */
  void repeatFirstFile(Section section) {
    for (List<Entry> table : fileEntries) {
      if (table.size() < 2) {
        continue;
      }
      Entry to = table.get(0);
      Entry from = table.get(1);
      int size = to.end - to.start;
      if (size == from.end - from.start) {
        System.arraycopy(section.data, from.start, section.data, to.start, size);
        section.relocations.removeIf(each -> to.start <= each.offset() && each.offset() < to.end);
        for (Relocation each : List.copyOf(section.relocations)) {
          if (from.start <= each.offset() && each.offset() < from.end) {
            section.relocate(each.offset() - size, each.type(), each.symbol(), each.addend());
          }
        }
        section.relocations.sort(Comparator.comparingLong(Relocation::offset));
      }
    }
  }

  private void readUnit() {
    long start = in.position;
    int end = in.unitEnd();
    in.requireVersion5();
    in.skip(2); // sizes of an address and of a segment
    int program = in.unitEnd();
    in.skip(3); // instruction length, operations per instruction, default is_stmt
    int lineBase = (byte) in.u8();
    int lineRange = in.u8();
    int firstSpecial = in.u8();
    List<Integer> operandCounts = new ArrayList<>();
    for (int opcode = 1; opcode < firstSpecial; opcode++) {
      operandCounts.add(in.u8());
    }
    List<Entry> directories = readEntries();
    fileEntries.add(readEntries());
    List<String> names =
        fileEntries.getLast().stream().map(file -> nameOf(file, directories)).toList();
    files.put(start, names);
    in.at(program);
    Opcodes opcodes = new Opcodes(lineBase, lineRange, firstSpecial, operandCounts);
    while (in.position < end) {
      runSequence(opcodes, names);
    }
  }

  /** Directory zero is where the compiler ran, which is no part of a name. */
  private static String nameOf(Entry file, List<Entry> directories) {
    if (file.directory() == 0 || file.path().startsWith("/")) {
      return file.path();
    }
    String directory = directories.get(file.directory()).path();
    return directory + (directory.endsWith("/") ? "" : "/") + file.path();
  }

  private List<Entry> readEntries() {
    int[] format = new int[2 * in.u8()];
    Arrays.setAll(format, _ -> (int) in.unsigned());
    List<Entry> entries = new ArrayList<>();
    for (long count = in.unsigned(); count > 0; count--) {
      int start = in.position;
      String path = "";
      int directory = 0;
      for (int i = 0; i < format.length; i += 2) {
        int form = format[i + 1];
        switch (format[i]) {
          case CONTENT_PATH ->
              path = form == Forms.STRING ? in.string() : strings.at(in.offset()).string();
          case CONTENT_DIRECTORY -> directory = (int) Forms.read(in, form);
          default -> Forms.read(in, form);
        }
      }
      entries.add(new Entry(path, directory, start, in.position));
    }
    return entries;
  }

  private void runSequence(Opcodes opcodes, List<String> names) {
    Place base = null;
    long offset = 0;
    int file = 1;
    int line = 1;
    while (true) {
      int opcode = in.u8();
      boolean special = opcode >= opcodes.firstSpecial();
      if (special) {
        offset += (opcode - opcodes.firstSpecial()) / opcodes.lineRange();
        line += opcodes.lineBase() + (opcode - opcodes.firstSpecial()) % opcodes.lineRange();
      }
      switch (special ? COPY : opcode) {
        case EXTENDED -> {
          long length = in.unsigned();
          int extended = in.u8();
          if (extended == END_SEQUENCE) {
            return;
          } else if (extended == SET_ADDRESS) {
            base = in.address(Long.BYTES);
            offset = 0;
          } else {
            in.skip(length - 1);
          }
        }
        case COPY -> {
          if (base != null) {
            lines.put(base.plus(offset), new Line(names.get(file), line));
          }
        }
        case ADVANCE_PC -> offset += in.unsigned();
        case ADVANCE_LINE -> line += (int) in.signed();
        case SET_FILE -> file = (int) in.unsigned();
        case CONST_ADD_PC -> offset += (255 - opcodes.firstSpecial()) / opcodes.lineRange();
        case FIXED_ADVANCE_PC -> offset += in.fixed(2);
        default -> {
          for (int i = 0; i < opcodes.operandCounts().get(opcode - 1); i++) {
            in.unsigned();
          }
        }
      }
    }
  }
}
