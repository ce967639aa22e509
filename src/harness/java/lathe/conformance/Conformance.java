package lathe.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import lathe.conformance.Verdict.Status;
import lathe.driver.host.Installation;
import lathe.driver.host.Settings;
import lathe.go.release.GoRelease;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The JVM behind {@code bin/conformance}. */
public final class Conformance {
  /** The exit status that asks the script for a new JVM to go on with. */
  private static final int RESTART = 75;

  private static final int TROUBLE = 2;

  /** The command line. */
  @Command(
      name = "conformance",
      sortOptions = false,
      description = "Runs GOROOT/test and tests/. Results and logs go to target/conformance.")
  static final class Options {
    @Parameters(
        paramLabel = "FILTER",
        description =
            "A regular expression for the start of a test's name, such as tests/, chan/ or '.*issue123'.")
    List<Pattern> filters = new ArrayList<>();

    @Option(
        names = "--recipe",
        paramLabel = "REGEX",
        description = "Only tests with such a recipe.")
    Pattern recipe = Pattern.compile(".*");

    @Option(names = "--sample", description = "Only tests/ and a fixed sample of GOROOT/test.")
    boolean sample;

    @Option(names = "--failed", description = "Only tests whose latest result is FAIL or XFAIL.")
    boolean failed;

    @Option(
        names = "--new",
        description = "Only tests with no result yet, or with --failed those too.")
    boolean unseen;

    @Option(
        names = "--torture",
        description = "Run each program at -O0, at -O2 and in the collector's checking modes.")
    boolean torture;

    @Option(
        names = "--check-collector",
        description = "Run each program only in the collector's two checking modes.")
    boolean checkCollector;

    List<Variant> variantsOf(TestCase test) {
      if (checkCollector) {
        return test.runs() ? Variant.COLLECTOR_CHECKS : List.of();
      }
      return torture && test.runs() ? Variant.TORTURE : List.of(Variant.PLAIN);
    }

    @Option(
        names = "-O",
        paramLabel = "LEVEL",
        description = "The level for tests and library (default 2).")
    int level = Settings.DEFAULT_LEVEL;

    @Option(
        names = {"-j", "--jobs"},
        paramLabel = "N",
        description = "Tests to run at once (default: one per core).")
    int jobs = Runtime.getRuntime().availableProcessors();

    @Option(
        names = "--timeout",
        paramLabel = "SECONDS",
        description = "The limit for a program (default 60). The compiler gets five times that.")
    int timeout = 60;

    @Option(
        names = "--project",
        paramLabel = "FOLDER",
        description = "Where tests/ and target/ are, if not in Lathe's own folder.")
    Optional<Path> project = Optional.empty();

    @Option(
        names = "--go-tests",
        paramLabel = "FOLDER",
        description = "Go's tests, if not GOROOT/test: a toolchain that go has fetched has none.")
    Optional<Path> goTests = Optional.empty();

    @Option(names = "--keep", description = "Keep each test's files in target/conformance/work.")
    boolean keep;

    @Option(
        names = {"-v", "--verbose"},
        description = "Print every result in full.")
    boolean verbose;

    @Option(
        names = {"-h", "--help"},
        usageHelp = true,
        description = "Print this text.")
    boolean help;
  }

  private final Options options;
  private final Installation installation = Installation.current();
  private final Path results;
  private final Path goroot = Path.of(System.getProperty("lathe.goroot", ""));

  /** A folder that outlives this JVM until the run ends. */
  private final Path scratch = Path.of(System.getProperty("lathe.scratch", ""));

  private final Catalog catalog;
  private final Journal journal;

  private Conformance(Options options) throws IOException {
    this.options = options;
    Path project = options.project.orElse(installation.home()).toAbsolutePath();
    results = project.resolve("target/conformance");
    String version = Files.readString(goroot.resolve("VERSION")).lines().findFirst().orElse("");
    GoRelease release =
        GoRelease.of(version).orElseThrow(() -> new IOException(version + " is not supported"));
    Path goTests = options.goTests.orElse(goroot.resolve("test")).toAbsolutePath();
    catalog = new Catalog(project, goTests, release, installation.home().resolve("conformance"));
    journal = new Journal(results, scratch.resolve("journal"));
  }

  /** Runs with the arguments of {@code bin/conformance}. */
  public static void main(String[] args) {
    var options = new Options();
    var commandLine = new CommandLine(options);
    int status = 0;
    try {
      commandLine.parseArgs(args);
      if (options.help) {
        commandLine.usage(System.out);
      } else {
        status = new Conformance(options).run();
      }
    } catch (CommandLine.ParameterException | IOException e) {
      System.err.println("conformance: " + e.getMessage());
      status = TROUBLE;
    }
    System.exit(status);
  }

  private int run() throws IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::wrapUp));
    Duration limit = Duration.ofSeconds(options.timeout);
    try (var tools = new Tools(installation, options.level, goroot, scratch, limit)) {
      Path work = (options.keep ? results : scratch).resolve("work");
      var runner = new Runner(catalog, tools, journal, work, options);
      runner.runAll(select(runner));
      if (tools.isStuck()) {
        return RESTART;
      }
    }
    if (journal.entries().isEmpty()) {
      throw new IOException("no test is selected");
    }
    System.out.print(Totals.of(journal.entries()));
    return Totals.count(journal.entries(), Status.FAIL) == 0 ? 0 : 1;
  }

  /** Returns what there is to run, and records the selected tests that cannot run. */
  private List<Runner.Run> select(Runner runner) throws IOException {
    Map<String, Journal.Entry> latest = journal.latest();
    var runs = new ArrayList<Runner.Run>();
    for (String name : catalog.names().stream().filter(this::isNamed).toList()) {
      try {
        Optional<TestCase> loaded =
            catalog.load(name).filter(t -> options.recipe.matcher(t.recipe()).matches());
        if (loaded.isEmpty()) {
          continue;
        }
        TestCase test = loaded.get();
        Optional<String> obstacle = catalog.exclusion(name).or(test::obstacle);
        for (Variant variant : options.variantsOf(test)) {
          var run = new Runner.Run(name, test, variant);
          if (journal.isDone(run.name()) || !isDue(latest.get(run.name()))) {
            continue;
          }
          if (obstacle.isPresent()) {
            runner.record(run.name(), test.recipe(), Verdict.unsupported(obstacle.get()));
          } else {
            runs.add(run);
          }
        }
      } catch (Failure e) {
        runner.record(name, "malformed", Verdict.failed(String.valueOf(e.getMessage())));
      }
    }
    return runs;
  }

  private boolean isNamed(String name) {
    return (!options.sample || Catalog.isInSample(name))
        && (options.filters.isEmpty()
            || options.filters.stream().anyMatch(f -> f.matcher(name).lookingAt()));
  }

  private boolean isDue(Journal.@Nullable Entry latest) {
    if (!options.failed && !options.unseen) {
      return true;
    }
    return latest == null
        ? options.unseen
        : options.failed && (latest.status() == Status.FAIL || latest.status() == Status.XFAIL);
  }

  /** Keeps the results so far and ends the tests' programs, even if the run is interrupted. */
  private void wrapUp() {
    try {
      journal.save();
    } catch (IOException e) {
      System.err.println("conformance: cannot save the results: " + e);
    }
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
  }
}
