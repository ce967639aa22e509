package lathe.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lathe.driver.cache.Archive;
import lathe.driver.host.Outcome;

/** The scratch folder of one run of a test, and the steps that a test is made of. */
final class Workspace {
  private static final int BUILD_TIME_FACTOR = 10;

  final Path folder;
  final Map<String, String> environment = new HashMap<>();

  private final Tools tools;
  private final Variant variant;
  private final Map<String, Path> archives = new HashMap<>();
  private Path workingFolder;
  private Duration timeLimit;

  Workspace(Tools tools, Variant variant, Path folder, Path workingFolder) throws IOException {
    this.tools = tools;
    this.variant = variant;
    this.folder = Files.createDirectories(folder);
    this.workingFolder = workingFolder;
    timeLimit = tools.timeLimit;
    environment.putAll(tools.environment);
    environment.putAll(variant.environment());
    environment.put("TMPDIR", folder.toString());
  }

  /** Returns the output of a step that had to succeed. */
  static String require(Outcome outcome) {
    if (!outcome.succeeded()) {
      throw new Failure(outcome.output() + "exit status " + outcome.status());
    }
    return outcome.output();
  }

  static void requireOutput(String expected, String actual) {
    String[] wanted = expected.split("\n", -1);
    String[] seen = actual.split("\n", -1);
    int line = Arrays.mismatch(wanted, seen);
    if (line >= 0) {
      throw new Failure(
          "wrong output at line %s: \"%s\", not \"%s\"\n%s"
              .formatted(
                  line + 1,
                  line < seen.length ? seen[line] : "",
                  line < wanted.length ? wanted[line] : "",
                  actual));
    }
  }

  List<String> variantFlags() {
    return variant.flags();
  }

  void limitTime(Duration limit) {
    timeLimit = limit;
  }

  /** Gives the program time to run the go command, which may compile the whole library. */
  void allowForBuilds() {
    timeLimit = timeLimit.multipliedBy(BUILD_TIME_FACTOR);
  }

  /** Compiles Go and assembly files all the way to machine code. Later packages can import it. */
  Outcome compile(String path, List<Path> files, List<String> flags) throws IOException {
    List<String> assembly = withSuffix(files, ".s");
    Path archive = folder.resolve(path.replace('/', '_') + ".a");
    tools.library.require(GoSources.imports(files));
    var arguments = new ArrayList<>(List.of("-p", path, "-D", "test", "-e", "-eager"));
    arguments.addAll(List.of("-importcfg", importConfig(), "-o", archive.toString()));
    if (!assembly.isEmpty()) {
      Files.writeString(folder.resolve("go_asm.h"), "");
      assemble(path, List.of("-gensymabis", "-o", "symabis"), assembly);
      arguments.addAll(List.of("-symabis", "symabis", "-asmhdr", "go_asm.h"));
    }
    if (flags.stream().noneMatch(flag -> flag.matches("-O\\d"))) {
      arguments.addAll(variant.flags());
    }
    arguments.addAll(flags);
    arguments.addAll(withSuffix(files, ".go"));
    Outcome outcome = tools.compile(folder, arguments);
    if (outcome.succeeded()) {
      archives.put(path, archive);
      if (!assembly.isEmpty()) {
        assemble(path, List.of("-o", "asm.o"), assembly);
        Archive.append(archive, "asm.o", Files.readAllBytes(folder.resolve("asm.o")));
      }
    }
    return outcome;
  }

  /** Links a package that was compiled here, and returns the executable. */
  Path link(String path, List<String> flags) throws IOException {
    tools.library.require(Set.of("runtime"));
    Path executable = folder.resolve("test.exe");
    var arguments =
        new ArrayList<>(List.of("-importcfg", importConfig(), "-o", executable.toString()));
    arguments.addAll(flags);
    arguments.add(String.valueOf(archives.get(path)));
    require(tools.step("link", folder, arguments));
    return executable;
  }

  /** Builds a copy of a folder as a module with the go command, and moves into that copy. */
  Path buildModule(Path sources, String goVersion) throws IOException {
    String name = GoSources.nameOf(sources);
    workingFolder = folder.resolve(name);
    try (Stream<Path> files = Files.walk(sources)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = workingFolder.resolve(sources.relativize(file));
        Files.createDirectories(copy.getParent());
        Files.write(copy, Files.readAllBytes(file));
      }
    }
    Files.writeString(
        workingFolder.resolve("go.mod"), "module " + name + "\ngo " + goVersion + "\n");
    Path executable = folder.resolve("test.exe");
    String flags = "-gcflags=" + name + "/...=" + String.join(" ", variant.flags());
    require(tools.go(workingFolder, "build", List.of(flags, "-o", executable.toString(), ".")));
    return executable;
  }

  Outcome execute(Path program, List<String> arguments) throws IOException {
    var command = new ArrayList<>(Platform.RUNNER);
    command.add(program.toString());
    command.addAll(arguments);
    environment.put("STDLIB_IMPORTCFG", importConfig());
    return run(command);
  }

  /** Runs a tool of this machine. */
  Outcome run(List<String> command) throws IOException {
    return Processes.run(command, workingFolder, environment, outputFile(), timeLimit);
  }

  /** Returns the file with the output of the last program that ran. */
  Path outputFile() {
    return folder.resolve("output");
  }

  private void assemble(String path, List<String> flags, List<String> files) {
    var arguments =
        new ArrayList<>(List.of("-p", path, "-I", ".", "-I", tools.goroot + "/pkg/include"));
    arguments.addAll(flags);
    arguments.addAll(files);
    require(tools.step("asm", folder, arguments));
  }

  private String importConfig() throws IOException {
    var text = new StringBuilder();
    for (Map<String, Path> packages : List.of(tools.library.archives(), archives)) {
      packages.forEach((path, file) -> text.append("packagefile " + path + "=" + file + "\n"));
    }
    return Files.writeString(folder.resolve("importcfg"), text).toString();
  }

  private static List<String> withSuffix(List<Path> files, String suffix) {
    return files.stream().map(Path::toString).filter(name -> name.endsWith(suffix)).toList();
  }
}
