package lathe.driver.step;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import lathe.driver.cache.CompiledPackage;
import lathe.driver.host.CCompiler;
import lathe.driver.host.Flags;
import lathe.driver.host.Step;
import lathe.link.CLinker;

/** What the packages of a program bring to a link through the C compiler. */
final class ForeignParts {
  private final List<Path> objects = new ArrayList<>();
  private final List<String> options = new ArrayList<>();
  private final List<String> calledFromC = new ArrayList<>();
  private final List<String> exported = new ArrayList<>();

  /** Adds a package, after those that import it, as libraries must follow their users. */
  void add(CompiledPackage compiled, Path scratch) throws IOException {
    // The runtime takes the place of the C files that the go command compiles for this package.
    if (compiled.facts().path().equals(Sources.CGO)) {
      return;
    }
    for (byte[] object : compiled.objectsOfC()) {
      objects.add(Files.write(scratch.resolve("c" + objects.size() + ".o"), object));
    }
    for (CompiledPackage.LinkDirective directive : compiled.linkDirectives()) {
      switch (directive.name()) {
        case "go:cgo_ldflag" -> options.add(directive.argument());
        case "go:cgo_export_static" -> calledFromC.add(directive.argument());
        case "go:cgo_export_dynamic" -> exported.add(directive.argument());
        case "go:cgo_dynamic_linker" -> options.add("-Wl,--dynamic-linker=" + directive.argument());
        // The C compiler's linker finds imports for itself.
        default -> {}
      }
    }
  }

  CLinker.Request request(CLinker.Product product, Step step, Flags flags) {
    List<String> tool =
        product == CLinker.Product.ARCHIVE
            ? List.of(flags.last("extar").orElse("llvm-ar-22"))
            : flags.last("extld").map(CCompiler::words).orElseGet(() -> CCompiler.command(step));
    var all = new ArrayList<>(options);
    flags.last("extldflags").map(CCompiler::words).ifPresent(all::addAll);
    all.addAll(flags.all("extldflag"));
    boolean library = flags.isSet("cmain") || product.isLibrary();
    return new CLinker.Request(
        product, library, tool, step.directory(), objects, all, calledFromC, exported);
  }
}
