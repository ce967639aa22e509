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
import lathe.link.elf.Machine;

/** Links compiled packages into one static executable, without the code that nothing reaches. */
public final class Linker {
  /** Writes a file, with a folder for whatever else that takes. */
  interface Job {
    void run(Path scratch, Path product) throws IOException, LinkException;
  }

  private Linker() {}

  /** Writes the executable, or leaves the output path as it was. */
  public static void link(LinkRequest request) throws IOException, LinkException {
    var options = new ArrayList<>(List.of("--static", "-znorelro", "-znoexecstack"));
    options.addAll(outputOptions(request));
    produce(
        request.output(),
        (scratch, product) ->
            runLld(
                request,
                false,
                List.of("_start"),
                options,
                Layout.ofExecutable(),
                scratch,
                product));
  }

  static void produce(Path output, Job job) throws IOException, LinkException {
    // Beside the output, so that the finished file can be renamed into place.
    Path scratch = Files.createTempDirectory(output.toAbsolutePath().getParent(), ".link");
    try {
      Path product = scratch.resolve("a.out");
      job.run(scratch, product);
      FipsChecksum.fillIn(product);
      Files.move(product, output, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      try (Stream<Path> files = Files.list(scratch)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(scratch);
    }
  }

  /** Links the packages, with a constructor that starts the runtime if they form a library. */
  static void runLld(
      LinkRequest request,
      boolean library,
      List<String> roots,
      List<String> options,
      String script,
      Path scratch,
      Path output)
      throws IOException, LinkException {
    var arguments = new ArrayList<>(List.of("--gc-sections", "--no-demangle", "--error-limit=0"));
    arguments.add("--no-warnings");
    arguments.addAll(options);
    arguments.add("--output=" + output);
    arguments.add("--script=" + Files.writeString(scratch.resolve("layout.ld"), script));
    Machine machine = Machine.of(inputs(request).getFirst());
    byte[] programData = ProgramData.objectFor(request, machine, library);
    var objects = new ArrayList<>(List.of(Files.write(scratch.resolve("program.o"), programData)));
    objects.addAll(inputs(request));
    roots.forEach(symbol -> arguments.add("--undefined=" + symbol));
    for (Path object : Reachability.prune(objects, roots, request.binding(), scratch)) {
      arguments.add(object.toAbsolutePath().toString());
    }
    Path argumentFile = scratch.resolve("arguments");
    Files.write(argumentFile, arguments.stream().map(Linker::quoted).toList());
    run(new ProcessBuilder(request.lld().toString(), "@" + argumentFile), scratch);
  }

  /** Returns the options of the link that makes the final file. */
  static List<String> outputOptions(LinkRequest request) {
    var options = new ArrayList<String>();
    switch (request.strip()) {
      case NOTHING -> options.add("--compress-sections=.debug_*=zlib:5");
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
  private static List<Path> inputs(LinkRequest request) {
    return request.packages().stream()
        .sorted(
            Comparator.comparing((LinkedPackage p) -> !p.path().equals(InitializationOrder.RUNTIME))
                .thenComparing(LinkedPackage::path))
        .flatMap(p -> p.files().stream())
        .toList();
  }

  private static String quoted(String argument) {
    return '"' + argument.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  static void run(ProcessBuilder command, Path scratch) throws IOException, LinkException {
    Path messages = scratch.resolve("messages");
    Process process = command.redirectErrorStream(true).redirectOutput(messages.toFile()).start();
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
