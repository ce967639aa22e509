package lathe.link.elf;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Code or data that the linker places as a whole. Make one with {@link ElfObject#addSection}. */
public final class Section {
  /** Need not be unique. */
  public String name;

  public final int type;

  /** Without the flags that follow from {@link #group} and {@link #linkedTo}. */
  public final long flags;

  public long alignment;
  public long entrySize;
  public byte[] data = new byte[0];

  /** The size of a section of type SHT_NOBITS, which has no data. */
  public long zeroSize;

  public final List<Relocation> relocations = new ArrayList<>(0);
  public @Nullable Group group;

  /** The section that this one lives and dies with, and is sorted by (SHF_LINK_ORDER). */
  public @Nullable Section linkedTo;

  @Nullable Symbol start;

  /** Its place among the section headers, while the object is being written. */
  int index;

  Section(String name, int type, long flags, long alignment) {
    this.name = name;
    this.type = type;
    this.flags = flags;
    this.alignment = alignment;
  }

  public long size() {
    return type == Elf.SHT_NOBITS ? zeroSize : data.length;
  }

  public void relocate(long offset, int type, Symbol symbol, long addend) {
    relocations.add(new Relocation(offset, type, symbol, addend));
  }

  @Override
  public String toString() {
    return name;
  }
}
