package lathe.link.elf;

/** Constants of the ELF format, under the names that its specification gives them. */
public final class Elf {
  public static final int SHT_PROGBITS = 1;
  public static final int SHT_NOTE = 7;
  public static final int SHT_NOBITS = 8;
  public static final int SHT_INIT_ARRAY = 14;

  public static final long SHF_WRITE = 0x1;
  public static final long SHF_ALLOC = 0x2;
  public static final long SHF_EXECINSTR = 0x4;
  public static final long SHF_MERGE = 0x10;
  public static final long SHF_STRINGS = 0x20;

  public static final int STB_LOCAL = 0;
  public static final int STB_GLOBAL = 1;
  public static final int STB_WEAK = 2;

  public static final int STV_HIDDEN = 2;

  public static final int STT_NOTYPE = 0;
  public static final int STT_OBJECT = 1;
  public static final int STT_FUNC = 2;
  public static final int STT_SECTION = 3;

  public static final int R_X86_64_64 = 1;
  public static final int R_X86_64_PC32 = 2;
  public static final int R_X86_64_PLT32 = 4;
  public static final int R_X86_64_32 = 10;
  public static final int R_X86_64_32S = 11;

  public static final int R_AARCH64_ADR_PREL_PG_HI21 = 275;
  public static final int R_AARCH64_ADD_ABS_LO12_NC = 277;
  public static final int R_AARCH64_LDST8_ABS_LO12_NC = 278;
  public static final int R_AARCH64_JUMP26 = 282;
  public static final int R_AARCH64_CALL26 = 283;
  public static final int R_AARCH64_LDST16_ABS_LO12_NC = 284;
  public static final int R_AARCH64_LDST32_ABS_LO12_NC = 285;
  public static final int R_AARCH64_LDST64_ABS_LO12_NC = 286;

  // The rest only concern the file's own bookkeeping, which the reader and the writer hide.
  static final int MAGIC = 0x464c457f;
  static final int ELFCLASS64 = 2;
  static final int ELFDATA2LSB = 1;
  static final int ET_REL = 1;
  static final int HEADER_SIZE = 64;
  static final int SECTION_HEADER_SIZE = 64;
  static final int SYMBOL_SIZE = 24;
  static final int RELOCATION_SIZE = 24;

  static final int SHT_NULL = 0;
  static final int SHT_SYMTAB = 2;
  static final int SHT_STRTAB = 3;
  static final int SHT_RELA = 4;
  static final int SHT_REL = 9;
  static final int SHT_GROUP = 17;
  static final int SHT_SYMTAB_SHNDX = 18;
  static final int SHT_LLVM_ADDRSIG = 0x6fff4c03;
  static final int SHT_LLVM_CALL_GRAPH_PROFILE = 0x6fff4c09;

  static final long SHF_INFO_LINK = 0x40;
  static final long SHF_LINK_ORDER = 0x80;
  static final long SHF_GROUP = 0x200;
  static final int GRP_COMDAT = 1;

  static final int SHN_LORESERVE = 0xff00;
  static final int SHN_XINDEX = 0xffff;

  private Elf() {}
}
