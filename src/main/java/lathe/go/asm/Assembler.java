package lathe.go.asm;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Supplier;
import lathe.go.asm.GoObject.Kind;
import lathe.go.asm.GoObject.Reloc;
import lathe.go.asm.GoObject.Sym;
import lathe.ir.Scope;
import lathe.link.PcTables;
import lathe.link.elf.Elf;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Machine;
import lathe.link.elf.Section;
import lathe.link.elf.Symbol;
import lathe.source.Diagnostics;
import lathe.source.Position;

/** Converts an object of GOROOT's assembler to ELF, with one section for each symbol. */
public final class Assembler {
  private static final String GOROOT_PREFIX = "$GOROOT/";

  /** What gc's linker gives functions and large variables. Assembly relies on it. */
  private static final int ALIGNMENT = 32;

  private final GoObject input;
  private final Map<String, Long> functions;
  private final Set<String> namedByVariables;
  private final String goroot;
  private final Diagnostics diagnostics;
  private final ElfObject output;
  private final PcTables tables;
  private final Patches patches;
  private final Map<Sym, Symbol> converted = new HashMap<>();
  private final Queue<Sym> pending = new ArrayDeque<>();

  private Assembler(
      GoObject input, Machine machine, String header, String goroot, Diagnostics diagnostics) {
    this.input = input;
    output = new ElfObject(machine);
    tables = new PcTables(output);
    patches = Patches.of(machine);
    this.functions = AssemblyHeader.functionsIn(header);
    this.namedByVariables = AssemblyHeader.variablesIn(header);
    this.goroot = goroot;
    this.diagnostics = diagnostics;
  }

  /**
   * Returns the ELF object, which is meaningful only if no error is reported.
   *
   * @param header the package's {@link AssemblyHeader}
   * @param goroot the directory that the assembler's file names abbreviate
   */
  public static byte[] convert(
      byte[] goObject, Machine machine, String header, String goroot, Diagnostics diagnostics) {
    GoObject input = GoObject.read(goObject);
    if (input == null) {
      diagnostics.error(Position.NONE, "the object format of this Go release is not supported");
      return new byte[0];
    }
    return new Assembler(input, machine, header, goroot, diagnostics).convertAll();
  }

  private byte[] convertAll() {
    for (Sym symbol : input.symbols()) {
      boolean isDefinition = symbol.kind() != Kind.UNDEFINED && symbol.kind() != Kind.OTHER;
      if (isDefinition && symbol.abi() != null && !symbol.name().isEmpty()) {
        definition(symbol);
      }
    }
    while (!pending.isEmpty()) {
      Sym symbol = pending.remove();
      if (symbol.kind() == Kind.TEXT) {
        function(symbol, definition(symbol));
      } else {
        variable(symbol, definition(symbol));
      }
    }
    return output.write();
  }

  /** Returns the ELF symbol for a definition, and has it converted. */
  private Symbol definition(Sym symbol) {
    Symbol result = converted.get(symbol);
    if (result == null) {
      Abi abi = symbol.abi();
      if (abi == null) {
        result = output.local(symbol.name());
      } else {
        result =
            output.symbol(symbol.kind() == Kind.TEXT ? abi.entry(symbol.name()) : symbol.name());
        result.binding = symbol.duplicable() ? Elf.STB_WEAK : Elf.STB_GLOBAL;
      }
      converted.put(symbol, result);
      pending.add(symbol);
    }
    return result;
  }

  private void variable(Sym symbol, Symbol result) {
    String prefix =
        switch (symbol.kind()) {
          case RODATA -> ".rodata.";
          case NOPTRDATA -> ".noptrdata.";
          case BSS -> ".bss.";
          case NOPTRBSS -> ".noptrbss.";
          default -> ".data.";
        };
    boolean zero = symbol.kind() == Kind.BSS || symbol.kind() == Kind.NOPTRBSS;
    Section section =
        output.addSection(
            prefix + result.name,
            zero ? Elf.SHT_NOBITS : Elf.SHT_PROGBITS,
            Elf.SHF_ALLOC | (symbol.kind() == Kind.RODATA ? 0 : Elf.SHF_WRITE),
            Math.max(
                symbol.alignment(),
                Math.clamp(Integer.highestOneBit(symbol.size()), 1, ALIGNMENT)));
    if (zero) {
      section.zeroSize = symbol.size();
    } else {
      section.data = Arrays.copyOf(input.data(symbol), symbol.size());
    }
    result.define(Elf.STT_OBJECT, section, 0, symbol.size());
    input
        .relocations(symbol)
        .forEach(reloc -> relocate(symbol, section, reloc, () -> Position.NONE));
  }

  private void function(Sym symbol, Symbol result) {
    Section section =
        output.addSection(
            ".text." + result.name,
            Elf.SHT_PROGBITS,
            Elf.SHF_ALLOC | Elf.SHF_EXECINSTR,
            Math.max(symbol.alignment(), ALIGNMENT));
    section.data = input.data(symbol);
    result.define(Elf.STT_FUNC, section, 0, section.data.length);
    if (symbol.abi() != null && namedByVariables.contains(symbol.name())) {
      output.symbol(symbol.name()).define(Elf.STT_FUNC, section, 0, section.data.length);
    }
    if (section.data.length == 0) {
      return;
    }
    FunctionTables facts = new FunctionTables(input, symbol, patches, this::fileName);
    List<Reloc> relocations = input.relocations(symbol);
    adaptStackCheck(symbol, section, facts, relocations);
    for (Reloc reloc : relocations) {
      relocate(symbol, section, reloc, () -> facts.positionAt(reloc.offset()));
    }
    tables.addAssembly(result, facts.rows(section.data));
  }

  /** Adapts the function's check, if it has one, and takes its relocations out of the list. */
  private void adaptStackCheck(
      Sym symbol, Section section, FunctionTables facts, List<Reloc> relocations) {
    Patches.Check check = patches.takeCheck(section.data, relocations);
    if (check == null) {
      return;
    }
    boolean isLeaf =
        relocations.stream().noneMatch(r -> r.isCall() || r.type() == GoObject.R_CALLIND);
    boolean isInternal = symbol.abi() == Abi.INTERNAL;
    if ((isLeaf || isInternal) && facts.frameSize() <= StackChecks.UNCHECKED_BYTES) {
      patches.removeCheck(section.data, check);
    } else if (isInternal) {
      diagnostics.error(
          facts.positionAt(0), "unsupported: ABIInternal assembly with a large frame");
    } else {
      long argumentSize = Math.max(facts.argumentSize(), functions.getOrDefault(symbol.name(), 0L));
      Symbol function = definition(symbol);
      Symbol growth = output.local(function.name + ".grow");
      Scope scope = facts.scope();
      patches.defineGrowth(
          growth,
          new Scope(scope.name(), scope.file(), scope.line(), true),
          function,
          facts.frameSize(),
          CallLayout.roundUp(argumentSize, Code.WORD),
          output,
          tables);
      patches.retargetCheck(section, check, facts.frameSize(), growth);
    }
  }

  private void relocate(Sym holder, Section section, Reloc reloc, Supplier<Position> position) {
    if (reloc.size() == 0 || patches.settle(section.data, reloc)) {
      return;
    }
    Sym target = reloc.target();
    List<Patches.Mapping> mappings = patches.map(reloc);
    if (mappings.isEmpty()) {
      diagnostics.error(
          position.get(), holder.name() + ": unsupported relocation type " + reloc.type());
    } else if (target == null) {
      diagnostics.error(
          position.get(),
          holder.name() + ": unsupported reference to the internals of gc's runtime");
    } else if (target.kind() == Kind.UNDEFINED && target.abi() == null) {
      diagnostics.error(
          position.get(), holder.name() + ": relocation target " + target.name() + " not defined");
    } else {
      for (Patches.Mapping to : mappings) {
        section.relocate(
            (long) reloc.offset() + to.distance(),
            to.type(),
            resolve(target, reloc),
            reloc.addend() + to.addend());
      }
    }
  }

  private Symbol resolve(Sym target, Reloc reloc) {
    if (target.kind() != Kind.UNDEFINED) {
      return definition(target);
    }
    boolean isFunction = reloc.isCall() || functions.containsKey(target.name());
    return output.symbol(
        isFunction ? requireNonNull(target.abi()).entry(target.name()) : target.name());
  }

  private String fileName(String recorded) {
    return recorded.startsWith(GOROOT_PREFIX)
        ? goroot + "/" + recorded.substring(GOROOT_PREFIX.length())
        : recorded;
  }
}
