package lathe.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import lathe.conformance.Verdict.Status;
import lathe.driver.host.Server;

/** Runs tests side by side, and records and prints their results. */
final class Runner {
  /** One variant of one test. */
  record Run(String testName, TestCase test, Variant variant) {
    String name() {
      return testName + variant.suffix();
    }
  }

  private final Catalog catalog;
  private final Tools tools;
  private final Journal journal;
  private final Path work;
  private final Conformance.Options options;

  Runner(Catalog catalog, Tools tools, Journal journal, Path work, Conformance.Options options) {
    this.catalog = catalog;
    this.tools = tools;
    this.journal = journal;
    this.work = work;
    this.options = options;
  }

  /** Runs the tests until all are done or the compiler is stuck. */
  void runAll(List<Run> runs) throws IOException {
    buildLibrary(runs);
    // What was under way when an earlier JVM died runs alone, to find the test that is to blame.
    runEach(runs.stream().filter(run -> journal.earlierStarts(run.name()) > 0).toList(), 1);
    runEach(
        runs.stream().filter(run -> journal.earlierStarts(run.name()) == 0).toList(), options.jobs);
  }

  void record(String name, String recipe, Verdict verdict) throws IOException {
    Journal.Entry entry = journal.finish(name, recipe, verdict);
    if (options.verbose) {
      System.out.println((entry.status() + " " + name + "\n" + verdict.detail()).stripTrailing());
    } else if (entry.status() == Status.FAIL || entry.status() == Status.XPASS) {
      System.out.println(entry.status() + " " + name + ": " + entry.headline());
    }
  }

  private void buildLibrary(List<Run> runs) throws IOException {
    var imports = new TreeSet<String>();
    for (Run run : runs) {
      imports.addAll(GoSources.imports(List.of(run.test.file())));
      imports.addAll(GoSources.imports(GoSources.in(run.test.companion(".dir"), ".go")));
      if (run.test.runs()) {
        imports.add("runtime");
      }
    }
    tools.library.build(imports);
  }

  private void runEach(List<Run> runs, int jobs) throws IOException {
    var tasks = new ArrayList<Future<?>>();
    try (ExecutorService threads = Executors.newFixedThreadPool(jobs, Server::newWorker)) {
      for (Run run : runs) {
        tasks.add(
            threads.submit(
                () -> {
                  runOne(run);
                  return run;
                }));
      }
    }
    for (Future<?> task : tasks) {
      if (task.state() == Future.State.FAILED) {
        throw new IOException(task.exceptionNow());
      }
    }
  }

  private void runOne(Run run) throws IOException {
    if (tools.isStuck()) {
      return;
    }
    Verdict verdict =
        journal.earlierStarts(run.name()) > 1
            ? Verdict.failed("the compiler took its JVM down")
            : attempt(run);
    boolean known = catalog.isKnownFailure(run.testName) || catalog.isKnownFailure(run.name());
    record(run.name(), run.test.recipe(), known ? verdict.expectingFailure() : verdict);
  }

  private Verdict attempt(Run run) throws IOException {
    journal.start(run.name());
    Path folder = work.resolve(run.name().replace('/', '_'));
    delete(folder);
    try {
      return run.test.run(
          new Workspace(tools, run.variant, folder, catalog.workingFolder(run.testName)));
    } catch (Failure e) {
      return Verdict.failed(String.valueOf(e.getMessage()));
    } catch (IOException | IllegalArgumentException e) {
      return Verdict.failed(e.toString());
    } finally {
      if (!options.keep) {
        delete(folder);
      }
    }
  }

  private static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path child : GoSources.in(path, "")) {
        delete(child);
      }
    }
    Files.deleteIfExists(path);
  }
}
