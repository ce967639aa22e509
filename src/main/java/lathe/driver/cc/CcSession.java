package lathe.driver.cc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lathe.driver.host.Outcome;
import lathe.driver.host.Refusal;
import lathe.driver.host.Server;
import lathe.driver.host.Step;
import lathe.driver.step.Toolchain;

/** One run of {@code lathe cc}: its options, its scratch folder, and its ways to run tools. */
final class CcSession implements AutoCloseable {
  /** Ends the run after a tool has failed and said why. */
  static final class Failed extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failed() {
      super(null, null, false, false);
    }
  }

  final CcOptions options;
  final Toolchain toolchain;
  final Path folder = Path.of("").toAbsolutePath();
  final StringBuilder messages = new StringBuilder();

  final Path scratch;
  private final Map<String, String> environment = new HashMap<>(System.getenv());
  private int scratchFiles;

  CcSession(CcOptions options, Toolchain toolchain) throws IOException {
    this.options = options;
    this.toolchain = toolchain;
    if (!environment.getOrDefault("GOARCH", "").matches("(amd64)?")) {
      throw new Refusal(
          "lathe cc compiles only for linux/amd64, not for GOARCH=" + environment.get("GOARCH"));
    }
    environment.keySet().removeAll(List.of("CC", "GOFLAGS"));
    scratch = Files.createTempDirectory("lathe-cc");
    environment.putAll(Map.of("CGO_ENABLED", "1", "GOWORK", "off"));
  }

  /** Returns an unused path with the given file name. */
  Path scratch(String name) throws IOException {
    return Files.createDirectory(scratch.resolve(Integer.toString(scratchFiles++))).resolve(name);
  }

  /** Runs a program, whose output goes to the user. */
  void run(List<String> command) throws IOException {
    execute(new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.INHERIT));
  }

  /** Runs the go command outside any module, and returns its output. */
  private String go(List<String> arguments) throws IOException {
    Path output = scratch("output");
    var command = new ProcessBuilder(Stream.concat(Stream.of("go"), arguments.stream()).toList());
    execute(command.directory(scratch.toFile()).redirectOutput(output.toFile()));
    return Files.readString(output);
  }

  private void execute(ProcessBuilder command) throws IOException {
    announce(command.command());
    command.environment().clear();
    command.environment().putAll(environment);
    Process process = command.start();
    messages.append(new String(process.getErrorStream().readAllBytes(), UTF_8));
    if (process.onExit().join().exitValue() != 0) {
      throw new Failed();
    }
  }

  /** Runs one of Lathe's own tools, and returns what it prints when it succeeds. */
  String step(String tool, List<String> arguments) throws IOException {
    announce(Stream.concat(Stream.of(tool), arguments.stream()).toList());
    Path program = goroot().resolve("pkg/tool/linux_amd64").resolve(tool);
    Outcome outcome = toolchain.run(new Step(folder, environment, program, arguments));
    if (!outcome.succeeded()) {
      messages.append(outcome.output());
      throw new Failed();
    }
    return outcome.output();
  }

  Path goroot() throws IOException {
    if (environment.getOrDefault("GOROOT", "").isEmpty()) {
      environment.put("GOROOT", go(List.of("env", "GOROOT")).strip());
    }
    return Path.of(requireNonNull(environment.get("GOROOT")));
  }

  boolean isStandard(String path) throws IOException {
    return !path.startsWith(".") && Files.isDirectory(goroot().resolve("src").resolve(path));
  }

  /** Builds packages of the standard library, and returns lines for an import configuration. */
  String standardLibrary(Set<String> paths, boolean positionIndependent) throws IOException {
    if (paths.isEmpty()) {
      return "";
    }
    try (var server = new Server(toolchain::run, _ -> {})) {
      var arguments = new ArrayList<>(List.of("list", "-export", "-deps"));
      arguments.add("-toolexec=" + server.toolexec(toolchain.installation));
      if (positionIndependent) {
        arguments.addAll(List.of("-gcflags=all=-shared", "-asmflags=all=-shared"));
      }
      arguments.add("-f={{if .Export}}packagefile {{.ImportPath}}={{.Export}}{{end}}");
      arguments.addAll(paths);
      return go(arguments);
    }
  }

  private void announce(List<String> command) {
    if (options.has("-v")) {
      System.err.println(" " + String.join(" ", command));
    }
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(scratch)) {
      for (Path file : files.toList().reversed()) {
        Files.delete(file);
      }
    }
  }
}
