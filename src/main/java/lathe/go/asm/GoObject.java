package lathe.go.asm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An object file of GOROOT's assembler, in the format that {@code cmd/internal/goobj} documents.
 */
final class GoObject {
  /** The kinds of symbol that hold a part of the program. */
  enum Kind {
    TEXT,
    RODATA,
    NOPTRDATA,
    DATA,
    BSS,
    NOPTRBSS,
    UNDEFINED,
    OTHER
  }

  /**
   * A symbol that the object defines or refers to.
   *
   * @param index its place among all symbols
   * @param abi null if the symbol is local to the file
   * @param duplicable whether other objects may define it too
   */
  record Sym(
      int index,
      String name,
      @Nullable Abi abi,
      Kind kind,
      boolean duplicable,
      int size,
      int alignment) {}

  /**
   * A place in a symbol's data that depends on another symbol.
   *
   * @param target null for none, and for the symbols of gc's runtime that have only a number
   */
  record Reloc(int offset, int size, int type, long addend, @Nullable Sym target) {
    boolean isCall() {
      return type == R_CALL || type == R_CALLARM64;
    }
  }

  static final int R_ADDR = 1;
  static final int R_CALL = 7;
  static final int R_CALLARM64 = 9;
  static final int R_CALLIND = 10;
  static final int R_PCREL = 14;
  static final int R_TLS_LE = 15;

  static final int AUX_FUNC_INFO = 1;
  static final int AUX_PC_SP = 7;
  static final int AUX_PC_FILE = 8;
  static final int AUX_PC_LINE = 9;

  private static final String MAGIC = "\0go120ld";
  private static final int BLOCK_OFFSETS_AT = 20;
  private static final int FILES = 2;
  private static final int PACKAGE_DEFINITIONS = 3;
  private static final int SHORT_HASHED_DEFINITIONS = 4;
  private static final int HASHED_DEFINITIONS = 5;
  private static final int NAMED_DEFINITIONS = 6;
  private static final int NAMED_REFERENCES = 7;
  private static final int RELOC_INDEX = 11;
  private static final int AUX_INDEX = 12;
  private static final int DATA_INDEX = 13;
  private static final int RELOCS = 14;
  private static final int AUXES = 15;
  private static final int DATA = 16;

  private static final int STRING_SIZE = 8;
  private static final int SYM_SIZE = 21;
  private static final int RELOC_SIZE = 23;
  private static final int AUX_SIZE = 9;
  private static final int LOCAL_ABI = -1;

  private final ByteBuffer bytes;
  private final List<Sym> symbols = new ArrayList<>();

  private GoObject(ByteBuffer bytes) {
    this.bytes = bytes;
    // The blocks of definitions and references are adjacent, and alike.
    for (int at = block(PACKAGE_DEFINITIONS); at < block(NAMED_REFERENCES + 1); at += SYM_SIZE) {
      symbols.add(readSymbol(at));
    }
  }

  /** Reads a file; returns null if it has another format. */
  static @Nullable GoObject read(byte[] file) {
    int start = new String(file, ISO_8859_1).indexOf(MAGIC);
    if (start < 0) {
      return null;
    }
    return new GoObject(
        ByteBuffer.wrap(file).slice(start, file.length - start).order(ByteOrder.LITTLE_ENDIAN));
  }

  private Sym readSymbol(int at) {
    short abi = bytes.getShort(at + 8);
    boolean local = abi == LOCAL_ABI || at < block(NAMED_DEFINITIONS);
    int index = symbols.size();
    return new Sym(
        index,
        string(at),
        local ? null : abi == 0 ? Abi.ABI0 : Abi.INTERNAL,
        at >= block(NAMED_REFERENCES) ? Kind.UNDEFINED : kind(bytes.get(at + 10)),
        (bytes.get(at + 11) & 1) != 0,
        bytes.getInt(at + 13),
        bytes.getInt(at + 17));
  }

  /** The first four kinds have twins, for what belongs to the FIPS module. */
  private static Kind kind(int number) {
    return switch (number) {
      case 1, 2 -> Kind.TEXT;
      case 3, 4 -> Kind.RODATA;
      case 5, 6 -> Kind.NOPTRDATA;
      case 7, 8 -> Kind.DATA;
      case 9 -> Kind.BSS;
      case 10 -> Kind.NOPTRBSS;
      default -> Kind.OTHER;
    };
  }

  List<Sym> symbols() {
    return symbols;
  }

  String file(int index) {
    return string(block(FILES) + index * STRING_SIZE);
  }

  /** Returns the contents of a definition, which may lack trailing zeros. */
  byte[] data(Sym symbol) {
    int start = indexed(DATA_INDEX, symbol.index());
    return slice(block(DATA) + start, indexed(DATA_INDEX, symbol.index() + 1) - start);
  }

  List<Reloc> relocations(Sym symbol) {
    List<Reloc> relocations = new ArrayList<>();
    for (int i = indexed(RELOC_INDEX, symbol.index());
        i < indexed(RELOC_INDEX, symbol.index() + 1);
        i++) {
      int at = block(RELOCS) + i * RELOC_SIZE;
      relocations.add(
          new Reloc(
              bytes.getInt(at),
              bytes.get(at + 4),
              bytes.getShort(at + 5),
              bytes.getLong(at + 7),
              reference(at + 15)));
    }
    return relocations;
  }

  /** Returns the contents of a symbol's auxiliary symbol of some type; empty if there is none. */
  byte[] auxiliary(Sym symbol, int type) {
    for (int i = indexed(AUX_INDEX, symbol.index());
        i < indexed(AUX_INDEX, symbol.index() + 1);
        i++) {
      int at = block(AUXES) + i * AUX_SIZE;
      if (bytes.get(at) == type && reference(at + 1) instanceof Sym auxiliary) {
        return data(auxiliary);
      }
    }
    return new byte[0];
  }

  /** Follows a pair of a package's number and a symbol's. The greatest numbers stand for blocks. */
  private @Nullable Sym reference(int at) {
    int block =
        switch (Integer.MAX_VALUE - bytes.getInt(at)) {
          case 0 -> NAMED_DEFINITIONS;
          case 1 -> SHORT_HASHED_DEFINITIONS;
          case 2 -> HASHED_DEFINITIONS;
          case 4 -> PACKAGE_DEFINITIONS;
          default -> -1;
        };
    if (block < 0) {
      return null;
    }
    return symbols.get(
        (block(block) - block(PACKAGE_DEFINITIONS)) / SYM_SIZE + bytes.getInt(at + 4));
  }

  private int block(int number) {
    return bytes.getInt(BLOCK_OFFSETS_AT + number * Integer.BYTES);
  }

  private int indexed(int block, int index) {
    return bytes.getInt(block(block) + index * Integer.BYTES);
  }

  private String string(int at) {
    return new String(slice(bytes.getInt(at + Integer.BYTES), bytes.getInt(at)), UTF_8);
  }

  private byte[] slice(int start, int length) {
    byte[] slice = new byte[length];
    bytes.get(start, slice);
    return slice;
  }
}
