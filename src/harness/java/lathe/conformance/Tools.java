package lathe.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import lathe.driver.host.Installation;
import lathe.driver.host.Outcome;
import lathe.driver.host.Server;
import lathe.driver.host.Settings;
import lathe.driver.host.Step;
import lathe.driver.step.Toolchain;

/** The compiler in this JVM, and the go command with its steps sent there. All tests share it. */
final class Tools implements AutoCloseable {
  private static final Duration GO_TIME_LIMIT = Duration.ofHours(2);

  /** A compile step may take this many times as long as a test's program. */
  private static final int COMPILE_TIME_FACTOR = 5;

  /** Stands in for {@code go} when a test runs it, so that such tests check Lathe and not gc. */
  private static final String GO_STAND_IN =
      """
      #!/bin/sh
      verb=$1
      shift
      case $verb:$1 in
      build:* | run:* | install:* | list:*) exec "$GOROOT/bin/go" "$verb" "-toolexec=$LATHE_TOOLEXEC" "$@" ;;
      test:*) exec "$GOROOT/bin/go" test -vet=off "-toolexec=$LATHE_TOOLEXEC" "$@" ;;
      tool:compile | tool:asm | tool:link | tool:cgo)
        tool=$GOROOT/pkg/tool/linux_amd64/$1
        shift
        eval "exec $LATHE_TOOLEXEC \\"\\$tool\\" \\"\\$@\\"" ;;
      esac
      exec "$GOROOT/bin/go" "$verb" "$@"
      """;

  final Path goroot;
  final Duration timeLimit;
  final Library library;
  final Map<String, String> environment = new HashMap<>();

  private final Path scratch;
  private final Toolchain toolchain;
  private final Server server;
  private final String toolexec;
  private final ExecutorService compilers = Executors.newCachedThreadPool(Server::newWorker);
  private volatile boolean stuck;

  Tools(Installation installation, int level, Path goroot, Path scratch, Duration timeLimit)
      throws IOException {
    this.goroot = goroot;
    this.scratch = scratch;
    this.timeLimit = timeLimit;
    toolchain =
        new Toolchain(
            installation,
            new Settings(level, "", false, false, Settings.Debug.from(System.getenv())));
    server = new Server(toolchain::run, _ -> {});
    toolexec = server.toolexec(installation);
    library = new Library(goroot, arguments -> go(scratch, "list", arguments));
    Path standIn = script("go", GO_STAND_IN);
    if (Platform.IS_EMULATED) {
      // The go command looks for this name when it has to run a foreign program.
      script(
          "go_linux_" + Platform.ARCHITECTURE + "_exec",
          "#!/bin/sh\nexec " + String.join(" ", Platform.RUNNER) + " \"$@\"\n");
      environment.put("CC", "aarch64-linux-gnu-gcc");
    }
    environment.putAll(
        Map.of("GOROOT", goroot.toString(), "GOFLAGS", "", "GOWORK", "off", "CGO_ENABLED", "0"));
    environment.put("LATHE_TOOLEXEC", toolexec);
    environment.put("PATH", standIn.getParent() + ":" + System.getenv("PATH"));
  }

  private Path script(String name, String text) throws IOException {
    Path file = Files.createDirectories(scratch.resolve("bin")).resolve(name);
    Files.writeString(file, text);
    return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  Outcome step(String tool, Path directory, List<String> arguments) {
    Path program = goroot.resolve("pkg/tool/linux_amd64").resolve(tool);
    return toolchain.run(new Step(directory, System.getenv(), program, arguments));
  }

  Outcome compile(Path directory, List<String> arguments) throws IOException {
    long seconds = timeLimit.toSeconds() * COMPILE_TIME_FACTOR;
    try {
      return compilers
          .submit(() -> step("compile", directory, arguments))
          .get(seconds, TimeUnit.SECONDS);
    } catch (TimeoutException _) {
      stuck = true;
      throw new Failure("the compiler timed out after " + seconds + " s");
    } catch (InterruptedException | ExecutionException e) {
      throw new IOException(e);
    }
  }

  /** Tells whether a compile step has timed out. Only the end of the JVM can stop its thread. */
  boolean isStuck() {
    return stuck;
  }

  /** Runs the go command, with cgo on only if the folder's own files need it. */
  Outcome go(Path directory, String verb, List<String> arguments) throws IOException {
    var variables = new HashMap<>(environment);
    for (Path file : GoSources.in(directory, ".go")) {
      String text = GoSources.text(file);
      if (text.contains("import \"C\"") || text.contains("_ \"runtime/cgo\"")) {
        variables.put("CGO_ENABLED", "1");
      }
    }
    var command = new ArrayList<>(List.of(goroot + "/bin/go", verb, "-toolexec=" + toolexec));
    command.addAll(arguments);
    Path output = Files.createTempFile(scratch, "go", ".txt");
    return Processes.run(command, directory, variables, output, GO_TIME_LIMIT);
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
