package lathe.driver.step;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import lathe.driver.host.AtomicFiles;
import lathe.driver.host.Flags;
import lathe.driver.host.Installation;
import lathe.driver.host.Llvm;
import lathe.driver.host.Outcome;
import lathe.driver.host.Step;
import lathe.go.asm.Assembler;
import lathe.source.Diagnostics;

/** The {@code asm} step: GOROOT's assembler encodes the files, and Lathe converts its object. */
final class AsmStep {
  private static final Set<String> SWITCHES = Set.of("gensymabis", "e", "S", "std", "shared");
  private static final Set<String> OPTIONS = Set.of("o", "p", "I", "D", "trimpath");

  private final Toolchain toolchain;
  private final Step step;
  private final List<String> arguments;
  private final Flags flags;

  AsmStep(Toolchain toolchain, Step step) throws IOException {
    this.toolchain = toolchain;
    this.step = step;
    arguments = step.expandedArguments();
    flags = new Flags(arguments, SWITCHES, OPTIONS);
  }

  Outcome run() throws IOException {
    Path output = step.resolve(flags.required("o"));
    List<String> files = flags.operands().stream().filter(file -> !isReplaced(file)).toList();
    if (files.isEmpty()) {
      Files.write(output, new byte[0]);
      return Outcome.SILENT_SUCCESS;
    }
    Outcome encoded = encode(files);
    if (!encoded.succeeded() || flags.isSet("gensymabis")) {
      return encoded;
    }
    Path header = output.resolveSibling("go_asm.h");
    var diagnostics = new Diagnostics();
    byte[] goObject = Files.readAllBytes(output);
    Files.delete(output);
    byte[] object =
        Assembler.convert(
            goObject,
            Llvm.processorOf(step.machine()),
            Files.exists(header) ? Files.readString(header) : "",
            step.variable("GOROOT"),
            diagnostics);
    if (diagnostics.hasErrors()) {
      String errors =
          diagnostics.sorted().stream().map(d -> d + "\n").collect(Collectors.joining());
      return new Outcome(Outcome.REJECTED, errors);
    }
    AtomicFiles.write(output, object);
    return encoded;
  }

  /** Tells whether Lathe's runtime or its overlay takes the place of a file of the library. */
  private boolean isReplaced(String file) {
    String path = flags.last("p").orElse("");
    String folder = Installation.OVERLAY + path;
    String name = String.valueOf(Path.of(file).getFileName());
    return path.equals(Sources.RUNTIME)
        || path.equals(Sources.CGO)
        || toolchain.installation.runtimeFiles(folder, ".s").containsKey(folder + "/" + name);
  }

  private Outcome encode(List<String> files) throws IOException {
    var command = new ArrayList<>(List.of(step.tool().toString()));
    command.addAll(arguments.subList(0, arguments.size() - flags.operands().size()));
    command.addAll(files);
    var builder = new ProcessBuilder(command).directory(step.directory().toFile());
    builder.environment().clear();
    builder.environment().putAll(step.environment());
    Process assembler = builder.redirectErrorStream(true).start();
    String messages = new String(assembler.getInputStream().readAllBytes(), UTF_8);
    return new Outcome(assembler.onExit().join().exitValue(), messages);
  }
}
