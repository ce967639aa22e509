package lathe.driver.step;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import lathe.driver.host.Llvm;
import lathe.go.asm.Adapters;
import lathe.go.asm.AssemblyHeader;
import lathe.go.asm.SymbolAbis;
import lathe.go.types.CheckedPackage;
import lathe.go.types.Sizes;
import lathe.ir.Module;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;
import org.jspecify.annotations.Nullable;

/** What a package's Plan 9 assembly needs of its compile step. */
final class Plan9 {
  private final CompileRequest request;
  private final SymbolAbis abis;

  Plan9(CompileRequest request) throws IOException {
    this.request = request;
    abis =
        request.symbolAbis.isPresent()
            ? SymbolAbis.parse(Files.readString(request.symbolAbis.get()))
            : SymbolAbis.NONE;
  }

  /** Returns what names a function for assembly, or null if the package has none. */
  @Nullable UnaryOperator<String> entries() {
    return request.symbolAbis.isPresent() ? abis::entryOf : null;
  }

  /** Writes go_asm.h and adapts the calling conventions. Returns any object that that takes. */
  List<byte[]> adapt(CheckedPackage checked, Module module, Sizes sizes, Diagnostics diagnostics)
      throws IOException {
    if (request.assemblyHeader.isPresent()) {
      Files.writeString(request.assemblyHeader.get(), AssemblyHeader.text(checked, sizes, abis));
    }
    byte[] adapters =
        Adapters.generate(
            checked,
            module,
            abis,
            sizes,
            Llvm.processorOf(request.machine),
            text -> Llvm.assemble(new SourceFile("adapters", text), request.machine),
            diagnostics);
    return Stream.ofNullable(adapters).toList();
  }
}
