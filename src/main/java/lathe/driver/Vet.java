package lathe.driver;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import lathe.driver.host.Outcome;
import lathe.driver.host.Step;

/**
 * The checks that {@code go test} asks of vet.
 *
 * <p>Vet reads gc's export data, so it cannot follow Lathe's compile steps. The stock {@code go
 * vet} runs beside the link of each test binary instead, and its findings fail that link. The go
 * command then reports them as it would its own: the build failed, and the package's tests do not
 * run.
 */
final class Vet {
  private static final String TEST_SUFFIX = ".test";
  private static final String USUAL_CHECKS =
      "atomic,bools,buildtag,directive,errorsas,ifaceassert,nilfunc,printf,slog,stringintconv,tests";

  /** The flags that decide which files make up a package. */
  private static final List<String> LOADING_FLAGS = List.of("tags", "mod", "modfile", "overlay");

  private final Invocation invocation;
  private final String checks;

  Vet(Invocation invocation) {
    this.invocation = invocation;
    String asked = invocation.flag("vet").filter(list -> !list.isEmpty()).orElse(USUAL_CHECKS);
    checks = invocation.verb().equals("test") ? asked : "off";
  }

  /** Does the work of a step, with vet beside it if the step links a test binary. */
  Outcome beside(Step step, Supplier<Outcome> work) {
    if (checks.equals("off")
        || !step.name().equals("link")
        || !step.subject().endsWith(TEST_SUFFIX)) {
      return work.get();
    }
    try {
      Process vet = start(step);
      Outcome linked = work.get();
      String findings = new String(vet.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return vet.onExit().join().exitValue() == 0
          ? linked
          : new Outcome(Outcome.REJECTED, withoutHeadings(findings));
    } catch (IOException e) {
      return new Outcome(Outcome.ABORTED, "lathe: cannot run go vet: " + e.getMessage() + "\n");
    }
  }

  private Process start(Step link) throws IOException {
    var command = new ArrayList<>(List.of("go", "vet"));
    if (!checks.equals("all")) {
      List.of(checks.split(",")).forEach(check -> command.add("-" + check));
    }
    for (String name : LOADING_FLAGS) {
      invocation.flag(name).ifPresent(value -> command.add("-" + name + "=" + value));
    }
    String tested = link.subject().substring(0, link.subject().length() - TEST_SUFFIX.length());
    if (tested.equals("command-line-arguments")) {
      invocation.operands().stream().filter(file -> file.endsWith(".go")).forEach(command::add);
    } else {
      command.add(tested);
    }
    var builder = new ProcessBuilder(command).directory(link.directory().toFile());
    builder.environment().put("CGO_ENABLED", link.variable("CGO_ENABLED"));
    return builder.redirectErrorStream(true).start();
  }

  private static String withoutHeadings(String findings) {
    return findings
        .lines()
        .filter(line -> !line.startsWith("# "))
        .collect(Collectors.joining("\n", "", "\n"));
  }
}
