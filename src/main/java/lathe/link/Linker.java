package lathe.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** Links compiled packages into one static executable, without the code that nothing reaches. */
public final class Linker {
  /**
   * The layout of an executable. The collector scans .data and .bss, and no other section. The two
   * tables of {@link PcTables} follow the code, so that every pc is above its function's entry.
   */
  private static final String SCRIPT =
      """
      ENTRY(_start)
      SECTIONS {
        . = 0x400000 + SIZEOF_HEADERS;
        .note.go.buildid : { *(.note.go.buildid) }
        .note.gnu.build-id : { *(.note.gnu.build-id) }
        . = ALIGN(CONSTANT(MAXPAGESIZE));
        .text : { "runtime.text" = .; *(.text .text.*) "runtime.etext" = .; }
        . = ALIGN(CONSTANT(MAXPAGESIZE));
        .rodata : {
          "runtime.types" = .;
          *(.rodata .rodata.* .data.rel.ro .data.rel.ro.*)
          "runtime.etypes" = .;
        }
        .lathe.index : {
          "runtime.functionIndex" = .; *(.lathe.index) "runtime.efunctionIndex" = .;
        }
        .lathe.pctab : { *(.lathe.pctab) }
        .lathe.names : { *(.lathe.names) }
        .got : { *(.got .got.plt) }
        . = ALIGN(CONSTANT(MAXPAGESIZE));
        .go.buildinfo : { KEEP(*(.go.buildinfo)) }
        .noptrdata : { *(.noptrdata .noptrdata.*) }
        .lathe.counters : ALIGN(4) {
          "runtime.coverageCounters" = .; *(.lathe.counters) "runtime.ecoverageCounters" = .;
        }
        .data : ALIGN(8) { "runtime.data" = .; *(.data .data.*) . = ALIGN(8); "runtime.edata" = .; }
        .bss : ALIGN(8) { "runtime.bss" = .; *(.bss .bss.*) . = ALIGN(8); "runtime.ebss" = .; }
        .noptrbss (NOLOAD) : { *(.noptrbss .noptrbss.*) }
        /DISCARD/ : { *(.llvm_faultmaps .comment) }
      }
      """;

  private Linker() {}

  /** Writes the executable, or leaves the output path as it was. */
  public static void link(LinkRequest request) throws IOException, LinkException {
    // Beside the output, so that the finished file can be renamed into place.
    Path output = request.output().toAbsolutePath();
    Path scratch = Files.createTempDirectory(output.getParent(), ".link");
    try {
      Path executable = scratch.resolve("a.out");
      List<String> arguments = options(request);
      arguments.add("--output=" + executable);
      arguments.add("--script=" + Files.writeString(scratch.resolve("layout.ld"), SCRIPT));
      arguments.add(
          Files.write(scratch.resolve("go.o"), ProgramData.objectFor(request)).toString());
      arguments.addAll(inputs(request));
      Path argumentFile = scratch.resolve("arguments");
      Files.write(argumentFile, arguments.stream().map(Linker::quoted).toList());
      run(request.lld(), argumentFile, scratch.resolve("messages"));
      Files.move(executable, output, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      try (Stream<Path> files = Files.list(scratch)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(scratch);
    }
  }

  private static List<String> options(LinkRequest request) {
    List<String> options =
        new ArrayList<>(
            List.of(
                "--static",
                "--gc-sections",
                "--no-demangle",
                "--error-limit=0",
                // It would warn of each archive member that is not an object.
                "--no-warnings",
                "-znorelro",
                "-znoexecstack"));
    switch (request.strip()) {
      case NOTHING -> options.add("--compress-debug-sections=zlib");
      case DEBUG_INFO -> options.add("--strip-debug");
      case DEBUG_INFO_AND_SYMBOLS -> options.add("--strip-all");
    }
    if (!request.buildId().isEmpty()) {
      // Profilers key their caches by this note. Deriving it saves hashing the output.
      UUID digest = UUID.nameUUIDFromBytes(request.buildId().getBytes(UTF_8));
      options.add("--build-id=0x" + digest.toString().replace("-", ""));
    }
    return options;
  }

  /**
   * Lists the files with the runtime's first. The first copy of a merged function wins, and the
   * runtime relies on its own copies not being preemptible.
   */
  private static List<String> inputs(LinkRequest request) {
    return request.packages().stream()
        .sorted(
            Comparator.comparing((LinkedPackage p) -> !p.path().equals(InitializationOrder.RUNTIME))
                .thenComparing(LinkedPackage::path))
        .flatMap(p -> p.files().stream())
        .map(file -> file.toAbsolutePath().toString())
        .toList();
  }

  private static String quoted(String argument) {
    return '"' + argument.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static void run(Path lld, Path argumentFile, Path messages)
      throws IOException, LinkException {
    Process process =
        new ProcessBuilder(lld.toString(), "@" + argumentFile)
            .redirectErrorStream(true)
            .redirectOutput(messages.toFile())
            .start();
    try {
      int status = process.waitFor();
      if (status != 0) {
        throw new LinkException(
            LinkerMessages.translate(new String(Files.readAllBytes(messages), UTF_8), status));
      }
    } catch (InterruptedException e) {
      process.destroyForcibly().onExit().join();
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("linking was interrupted");
    }
  }
}
