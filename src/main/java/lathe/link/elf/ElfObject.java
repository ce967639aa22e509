package lathe.link.elf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A relocatable object. Its string, symbol, relocation and group tables are not among its sections:
 * they are made anew when it is written.
 */
public final class ElfObject {
  public final Machine machine;
  private final List<Section> sections = new ArrayList<>();
  private final List<Symbol> symbols = new ArrayList<>();
  private final Map<String, Symbol> globals = new HashMap<>();

  public ElfObject(Machine machine) {
    this.machine = machine;
  }

  /** Decodes a file, or throws {@link IllegalArgumentException} if it is no relocatable object. */
  public static ElfObject read(byte[] file) {
    return new ElfReader(file).read();
  }

  /** Returns whether a file begins as ELF files do. */
  public static boolean isElf(byte[] file) {
    return file.length >= 4
        && file[0] == 0x7f
        && file[1] == 'E'
        && file[2] == 'L'
        && file[3] == 'F';
  }

  public byte[] write() {
    return new ElfWriter(this).write();
  }

  public List<Section> sections() {
    return Collections.unmodifiableList(sections);
  }

  public List<Symbol> symbols() {
    return Collections.unmodifiableList(symbols);
  }

  public Section addSection(String name, int type, long flags, long alignment) {
    Section section = new Section(name, type, flags, alignment);
    sections.add(section);
    return section;
  }

  /** Returns the first section of a name. */
  public @Nullable Section findSection(String name) {
    for (Section section : sections) {
      if (section.name.equals(name)) {
        return section;
      }
    }
    return null;
  }

  /** Returns the symbol that other objects know by a name; a new one is global and undefined. */
  public Symbol symbol(String name) {
    return globals.computeIfAbsent(name, _ -> add(new Symbol(name, Elf.STB_GLOBAL)));
  }

  /** Returns the symbol that other objects know by a name, if this one defines or uses it. */
  public @Nullable Symbol findSymbol(String name) {
    return globals.get(name);
  }

  /** Returns a new symbol that other objects cannot see, which the caller must define. */
  public Symbol local(String name) {
    return add(new Symbol(name, Elf.STB_LOCAL));
  }

  /** Removes and returns the local symbols that pass a test. No relocation may refer to them. */
  public List<Symbol> removeLocals(Predicate<Symbol> test) {
    Predicate<Symbol> unwanted = symbol -> symbol.binding == Elf.STB_LOCAL && test.test(symbol);
    List<Symbol> removed = symbols.stream().filter(unwanted).toList();
    symbols.removeIf(unwanted);
    return removed;
  }

  /** Returns the nameless symbol for the start of a section. */
  public Symbol startOf(Section section) {
    Symbol start = section.start;
    if (start == null) {
      start = local("");
      start.define(Elf.STT_SECTION, section, 0, 0);
      section.start = start;
    }
    return start;
  }

  private Symbol add(Symbol symbol) {
    symbols.add(symbol);
    return symbol;
  }
}
