package lathe.link;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Links a program that has a C library, in two steps. First lld joins the compiled packages in one
 * object, laid out as the runtime expects. All its symbols but a few become local, so that the
 * runtime's {@code memmove} or {@code floor} is not taken for C's. Then any C linker can use it.
 */
public final class CLinker {
  /** What to make. */
  public enum Product {
    EXECUTABLE,
    POSITION_INDEPENDENT_EXECUTABLE,
    SHARED_LIBRARY,
    ARCHIVE;

    public boolean isLibrary() {
      return this == SHARED_LIBRARY || this == ARCHIVE;
    }
  }

  /**
   * C's part of a link.
   *
   * @param cHasMain whether the packages start from a constructor, as a library's do
   * @param tool the C compiler that drives the linker, or for an archive the archiver
   * @param folder where it runs
   * @param options they follow the objects
   * @param calledFromC symbols of the packages that C's objects use
   * @param exported symbols of C's objects that libraries loaded later may use
   */
  public record Request(
      Product product,
      boolean cHasMain,
      List<String> tool,
      Path folder,
      List<Path> objects,
      List<String> options,
      List<String> calledFromC,
      List<String> exported) {}

  private static final List<String> RUNTIME_ENTRIES =
      List.of("_cgo_call", "_cgo_panic", "_cgo_topofstack", "crosscall2");

  private final LinkRequest packages;
  private final Request request;
  private final Path scratch;

  private CLinker(LinkRequest packages, Request request, Path scratch) {
    this.packages = packages;
    this.request = request;
    this.scratch = scratch;
  }

  /** Writes the product, or leaves the output path as it was. */
  public static void link(LinkRequest packages, Request request) throws IOException, LinkException {
    Linker.produce(
        packages.output(),
        (scratch, product) -> new CLinker(packages, request, scratch).make(product));
  }

  private void make(Path product) throws IOException, LinkException {
    var objects = new ArrayList<>(List.of(joinPackages().toString()));
    request.objects.forEach(object -> objects.add(object.toAbsolutePath().toString()));
    var command = new ArrayList<>(request.tool);
    if (request.product == Product.ARCHIVE) {
      command.addAll(List.of("-qcsD", product.toString()));
      command.addAll(objects);
    } else {
      command.addAll(List.of("-o", product.toString()));
      command.addAll(options());
      command.addAll(objects);
      command.addAll(request.options);
      command.add("-pthread");
    }
    run(command);
  }

  private Path joinPackages() throws IOException, LinkException {
    var visible = new ArrayList<>(RUNTIME_ENTRIES);
    visible.addAll(request.calledFromC);
    if (!request.cHasMain) {
      visible.add("main");
    }
    Path joined = scratch.resolve("go.o");
    List<String> options = List.of("--relocatable", "--force-group-allocation");
    // Constants that hold addresses must be writable while a loader relocates them.
    String constants = request.product == Product.EXECUTABLE ? ".rodata" : ".data.rel.ro";
    String script = Layout.ofObject(constants);
    Linker.runLld(packages, request.cHasMain, visible, options, script, scratch, joined);
    Path list = Files.write(scratch.resolve("visible"), visible);
    // The runtime's tables must follow the code, where a C linker puts only more code.
    run(
        List.of(
            "llvm-objcopy-22",
            "--keep-global-symbols=" + list,
            "--set-section-flags=.lathe.index=alloc,readonly,code",
            "--set-section-flags=.lathe.pctab=alloc,readonly,code",
            joined.toString()));
    return joined;
  }

  private List<String> options() throws IOException {
    var options = new ArrayList<>(List.of("-B" + folderOf(packages.lld()), "-fuse-ld=lld"));
    // Binding a symbol late would take more stack than a goroutine's frame has left.
    options.add("-Wl,-z,now");
    switch (request.product) {
      case EXECUTABLE -> options.add("-no-pie");
      case POSITION_INDEPENDENT_EXECUTABLE -> options.add("-pie");
      // The runtime's threads outlive any dlclose.
      default -> options.addAll(List.of("-shared", "-Wl,-z,nodelete", "-Wl,-Bsymbolic"));
    }
    if (request.options.contains("-static")) {
      // musl-gcc names a loader even then, which GNU ld ignores and lld does not.
      options.add("-Wl,--no-dynamic-linker");
    }
    request.exported.forEach(symbol -> options.add("-Wl,--export-dynamic-symbol=" + symbol));
    Linker.outputOptions(packages).forEach(option -> options.add("-Wl," + option));
    return options;
  }

  /** Returns the folder in which a C compiler finds this version of lld under its plain name. */
  private static String folderOf(Path lld) throws IOException {
    for (String folder : requireNonNullElse(System.getenv("PATH"), "").split(":", -1)) {
      Path program = Path.of(folder).resolve(lld);
      if (Files.isExecutable(program)) {
        return String.valueOf(program.toRealPath().getParent());
      }
    }
    throw new NoSuchFileException(lld.toString());
  }

  private void run(List<String> command) throws IOException, LinkException {
    Linker.run(new ProcessBuilder(command).directory(request.folder.toFile()), scratch);
  }
}
