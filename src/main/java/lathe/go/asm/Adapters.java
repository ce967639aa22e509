package lathe.go.asm;

import java.util.HashSet;
import java.util.Set;
import java.util.function.UnaryOperator;
import lathe.go.lower.meta.Shapes;
import lathe.go.types.CheckedPackage;
import lathe.go.types.GoPackage;
import lathe.go.types.Sizes;
import lathe.ir.Module;
import lathe.link.elf.Machine;
import lathe.source.Diagnostics;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Makes the functions that translate between Lathe's calling convention and assembly's. */
public final class Adapters {
  private static final String RUNTIME = "runtime";

  private final AdapterWriter writer;
  private final Set<String> adapted = new HashSet<>();
  private final Module module;
  private final SymbolAbis abis;
  private final Shapes shapes;
  private final Diagnostics diagnostics;
  private final boolean isRuntime;

  private Adapters(
      AdapterWriter writer,
      GoPackage pkg,
      Module module,
      SymbolAbis abis,
      Sizes sizes,
      Diagnostics diagnostics) {
    this.writer = writer;
    this.module = module;
    this.abis = abis;
    this.shapes = new Shapes(sizes);
    this.diagnostics = diagnostics;
    isRuntime = pkg.path().equals(RUNTIME);
  }

  /**
   * Returns an object with the adapters of a package, or null if it needs none. As with gc, the
   * assembly of other packages may call the functions that have a {@code go:linkname}, so a package
   * without assembly can need some.
   *
   * @param module the lowered package; a function that it defines is not taken from assembly
   * @param assembler gives the object for text in GNU syntax
   */
  public static byte @Nullable [] generate(
      CheckedPackage checked,
      Module module,
      SymbolAbis abis,
      Sizes sizes,
      Machine machine,
      UnaryOperator<byte[]> assembler,
      Diagnostics diagnostics) {
    AdapterWriter writer =
        switch (machine) {
          case AMD64 -> new Amd64Adapters();
          case ARM64 -> new Arm64Adapters(assembler);
        };
    Adapters adapters = new Adapters(writer, checked.pkg(), module, abis, sizes, diagnostics);
    DeclaredFunction.all(checked).forEach(adapters::adapt);
    return adapters.adapted.isEmpty() ? null : writer.finish();
  }

  private void adapt(DeclaredFunction declared) {
    String symbol = declared.symbol();
    // The runtime's own assembly follows Lathe's convention, and the library's does not replace it.
    boolean definedHere = module.defines(symbol) || isRuntime;
    Abi abi = isRuntime ? null : abis.abiOf(symbol);
    if (abi != null) {
      if (!definedHere && !symbol.startsWith(RUNTIME + ".") && adapted.add(symbol)) {
        callAssembly(declared, abi);
      }
    } else if ((abis.refersTo(symbol)
            || (definedHere && declared.function().hasDirective("go:linkname")))
        && adapted.add(symbol)) {
      offerToAssembly(declared);
    }
  }

  private void callAssembly(DeclaredFunction declared, Abi abi) {
    CallLayout layout = layoutOf(declared);
    Position position = declared.function().position();
    if (layout.frameSize > StackChecks.LARGEST_FRAME) {
      diagnostics.error(position, "stack frame too large (>1GB)");
    } else if (!layout.suits(abi)) {
      diagnostics.error(
          position, "unsupported: ABIInternal assembly with arguments or results in memory");
    } else {
      writer.callAssembly(declared.symbol(), layout, abi);
    }
  }

  private void offerToAssembly(DeclaredFunction declared) {
    CallLayout layout = layoutOf(declared);
    if (layout.frameSize <= StackChecks.LARGEST_FRAME) {
      writer.offerToAssembly(declared.symbol(), layout);
    }
  }

  private CallLayout layoutOf(DeclaredFunction declared) {
    return new CallLayout(declared.function().signature(), shapes, writer.convention());
  }
}
