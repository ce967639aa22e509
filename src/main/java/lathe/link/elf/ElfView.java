package lathe.link.elf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;

/**
 * The sections, symbols and relocations of a well-formed relocatable object, by their indices and
 * in place. Unlike {@link ElfObject} it is quick enough to use on all the inputs of each link.
 */
public final class ElfView {
  private static final long SHF_GNU_RETAIN = 0x200000;

  // Offsets within a section header.
  private static final int TYPE = 4;
  private static final int FLAGS = 8;
  private static final int OFFSET = 24;
  private static final int SIZE = 32;
  private static final int LINK = 40;
  private static final int INFO = 44;

  public final Machine machine;
  public final int sectionCount;
  public final int symbolCount;
  public final int firstGlobal;

  private final byte[] file;
  private final int headers;
  private final int sectionNames;
  private final int symbols;
  private final int symbolNames;
  private final int wideIndices;
  private final int[] relocationTable;
  private final int[] firstDependent;
  private final int[] nextDependent;

  /** Shares the bytes, which {@link #cancel} changes. */
  public ElfView(byte[] file) {
    this.file = file;
    machine = Machine.of(file);
    headers = u32(40);
    sectionCount = u16(60) != 0 ? u16(60) : field(0, SIZE);
    sectionNames = field(u16(62) != Elf.SHN_XINDEX ? u16(62) : field(0, LINK), OFFSET);
    relocationTable = new int[sectionCount];
    firstDependent = new int[sectionCount];
    nextDependent = new int[sectionCount];
    int symbolTable = 0;
    int wideTable = 0;
    for (int i = 1; i < sectionCount; i++) {
      switch (field(i, TYPE)) {
        case Elf.SHT_SYMTAB -> symbolTable = i;
        case Elf.SHT_SYMTAB_SHNDX -> wideTable = i;
        case Elf.SHT_RELA -> relocationTable[field(i, INFO)] = i;
        default -> {
          if ((field(i, FLAGS) & Elf.SHF_LINK_ORDER) != 0) {
            nextDependent[i] = firstDependent[field(i, LINK)];
            firstDependent[field(i, LINK)] = i;
          }
        }
      }
    }
    symbols = field(symbolTable, OFFSET);
    symbolCount = symbolTable == 0 ? 0 : field(symbolTable, SIZE) / Elf.SYMBOL_SIZE;
    firstGlobal = field(symbolTable, INFO);
    symbolNames = field(field(symbolTable, LINK), OFFSET);
    wideIndices = field(wideTable, OFFSET);
  }

  public String sectionName(int section) {
    return string(sectionNames + field(section, 0));
  }

  public byte[] content(int section) {
    int start = field(section, OFFSET);
    return Arrays.copyOfRange(file, start, start + field(section, SIZE));
  }

  /** Tells whether a section is loaded, and is not code. */
  public boolean isData(int section) {
    return (field(section, FLAGS) & (Elf.SHF_ALLOC | Elf.SHF_EXECINSTR)) == Elf.SHF_ALLOC;
  }

  /** Tells whether a linker keeps a section although nothing refers to it. */
  public boolean isRetained(int section) {
    return field(section, TYPE) == Elf.SHT_INIT_ARRAY
        || (field(section, FLAGS) & SHF_GNU_RETAIN) != 0;
  }

  /** Returns the first of the sections that live and die with one, or zero. */
  public int firstDependent(int section) {
    return firstDependent[section];
  }

  public int nextDependent(int dependent) {
    return nextDependent[dependent];
  }

  /** Returns one char for each byte. */
  public String symbolName(int symbol) {
    return string(symbolNames + u32(symbols + symbol * Elf.SYMBOL_SIZE));
  }

  public boolean isWeak(int symbol) {
    return file[symbols + symbol * Elf.SYMBOL_SIZE + 4] >> 4 == Elf.STB_WEAK;
  }

  /** Returns the section that defines a symbol, or zero. */
  public int sectionOf(int symbol) {
    int index = u16(symbols + symbol * Elf.SYMBOL_SIZE + 6);
    return index == Elf.SHN_XINDEX
        ? u32(wideIndices + symbol * Integer.BYTES)
        : index < Elf.SHN_LORESERVE ? index : 0;
  }

  public int relocationCount(int section) {
    int table = relocationTable[section];
    return table == 0 ? 0 : field(table, SIZE) / Elf.RELOCATION_SIZE;
  }

  /** Returns the handle of a section's first relocation. */
  public int firstRelocation(int section) {
    return field(relocationTable[section], OFFSET);
  }

  public static int nextRelocation(int relocation) {
    return relocation + Elf.RELOCATION_SIZE;
  }

  public int offsetOf(int relocation) {
    return u32(relocation);
  }

  public int typeOf(int relocation) {
    return u32(relocation + 8);
  }

  public int symbolOf(int relocation) {
    return u32(relocation + 12);
  }

  /** Makes a relocation refer to nothing, and leave its place as it is. */
  public void cancel(int relocation) {
    Arrays.fill(file, relocation + 8, nextRelocation(relocation), (byte) 0);
  }

  private int field(int section, int offset) {
    return u32(headers + section * Elf.SECTION_HEADER_SIZE + offset);
  }

  private int u16(int at) {
    return (file[at] & 0xff) | ((file[at + 1] & 0xff) << 8);
  }

  private int u32(int at) {
    return (file[at] & 0xff)
        | ((file[at + 1] & 0xff) << 8)
        | ((file[at + 2] & 0xff) << 16)
        | (file[at + 3] << 24);
  }

  private String string(int start) {
    int end = start;
    while (file[end] != 0) {
      end++;
    }
    return new String(file, start, end - start, ISO_8859_1);
  }
}
