package lathe.link.elf;

import org.jspecify.annotations.Nullable;

/** A name for an address. Make one with {@link ElfObject#symbol} or {@link ElfObject#local}. */
public final class Symbol {
  public final String name;
  public int binding;
  public int type = Elf.STT_NOTYPE;
  public int visibility;

  /** Null if the symbol is undefined, absolute or common. */
  public @Nullable Section section;

  public long value;
  public long size;

  /** The reserved section index of an absolute or common symbol, and otherwise zero. */
  int reservedIndex;

  /** Its place in the symbol table, while the object is being written. */
  int index;

  Symbol(String name, int binding) {
    this.name = name;
    this.binding = binding;
  }

  /** Makes this the name of {@code size} bytes at {@code offset} in {@code section}. */
  public void define(int type, Section section, long offset, long size) {
    this.type = type;
    this.section = section;
    this.value = offset;
    this.size = size;
  }

  @Override
  public String toString() {
    return name;
  }
}
