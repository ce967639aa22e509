package lathe.driver;

import java.io.IOException;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import lathe.driver.cache.ObjectCache;
import lathe.driver.cc.CcCommand;
import lathe.driver.host.Installation;
import lathe.driver.host.Llvm;
import lathe.driver.host.Outcome;
import lathe.driver.host.Refusal;
import lathe.driver.host.Server;
import lathe.driver.host.Settings;
import lathe.driver.host.Step;
import lathe.driver.step.Bitcode;
import lathe.driver.step.Toolchain;

/**
 * The JVM behind {@code bin/lathe}.
 *
 * <p>For a verb that builds, it opens the compile server and tells the launcher, on standard
 * output, which go command to become. It then serves that command's steps until the command ends.
 */
public final class Main {
  private static final Duration WATCH_INTERVAL = Duration.ofMillis(20);

  private static final String HELP =
      """
      Lathe is an optimizing compiler for Go.

      Usage:

      \tlathe build|run|test|install [-O0|-O1|-O2|-O3] [-march=native] [-flto] [arguments of the go command]
      \tlathe cc [options of gccgo] files
      \tlathe cgo [flags of go tool cgo] [-- C options] files
      \tlathe clean -cache
      \tlathe doctor
      \tlathe version
      \tlathe help [topic of the go command]

      The default level is -O2. Other verbs, such as mod, vet and list, are passed to go.
      -march=native uses all the instructions of this processor, and -flto inlines small C
      functions into Go.

      Compiler flags, for -gcflags:

      \t-N            disable optimisation
      \t-l            disable inlining
      \t-e            report every error
      \t-m            report what is inlined and what escapes
      \t-Rpass=RE     report what LLVM's passes do; also -Rpass-missed and -Rpass-analysis
      \t-S            print assembly
      \t-dump=STAGES  print the package after each stage in a comma-separated list:
      \t              syntax, lower, the name of a pass, opt, llvm, llvm-opt

      Linker flags, for -ldflags:

      \t-X name=text  set a string variable
      \t-s            omit the symbol table and debugging information
      \t-w            omit debugging information
      """;

  private Main() {}

  /** Runs with the arguments of {@code bin/lathe}. */
  public static void main(String[] args) throws InterruptedException {
    int status = 0;
    try {
      switch (args.length == 0 ? "help" : args[0]) {
        case "version" -> System.out.println("lathe version " + Installation.current().version());
        case "help", "-h", "--help" -> System.out.print(HELP);
        case "cc" -> status = runCc(List.of(args).subList(1, args.length));
        case "cgo" -> status = runCgo(List.of(args).subList(1, args.length));
        default -> {
          Invocation invocation = Invocation.parse(List.of(args), System.getenv());
          if (invocation.verb().equals("clean")) {
            clean(invocation);
          } else {
            serve(invocation);
          }
        }
      }
    } catch (Refusal | IOException e) {
      System.err.println("lathe: " + Refusal.describe(e));
      status = 2;
    }
    System.out.close();
    System.err.close();
    Runtime.getRuntime().halt(status);
  }

  private static int runCgo(List<String> arguments) throws IOException {
    var step = new Step(Path.of("").toAbsolutePath(), System.getenv(), Path.of("cgo"), arguments);
    var toolchain = new Toolchain(Installation.current(), plainSettings());
    Outcome outcome = onWorker(() -> toolchain.run(step));
    (outcome.succeeded() ? System.out : System.err).print(outcome.output());
    return outcome.status();
  }

  private static int runCc(List<String> arguments) throws IOException {
    var toolchain = new Toolchain(Installation.current(), plainSettings());
    Outcome outcome =
        onWorker(
            () ->
                toolchain.guard(
                    "cc", "the command line", () -> CcCommand.run(arguments, toolchain)));
    System.err.print(outcome.output());
    return outcome.status();
  }

  private static Settings plainSettings() {
    return new Settings(
        Settings.DEFAULT_LEVEL, "", false, false, Settings.Debug.from(System.getenv()));
  }

  private static Outcome onWorker(Supplier<Outcome> work) {
    return CompletableFuture.supplyAsync(work, job -> Server.newWorker(job).start()).join();
  }

  /** Does Lathe's part of {@code clean}, and leaves the command line to go as it is. */
  private static void clean(Invocation invocation) throws IOException {
    if (invocation.has("cache") && !invocation.has("n") && invocation.operands().isEmpty()) {
      new ObjectCache(ObjectCache.defaultFolder(System.getenv())).clear();
    }
    sendPlan(0, List.of("go"));
  }

  private static void serve(Invocation invocation) throws IOException, InterruptedException {
    boolean terminal = Boolean.getBoolean("lathe.terminal") && !invocation.has("json");
    String processor = invocation.isForHost() ? Llvm.host() : "";
    var settings =
        new Settings(
            invocation.level(), processor, terminal, true, Settings.Debug.from(System.getenv()));
    var toolchain = new Toolchain(Installation.current(), settings);
    var vet = new Vet(invocation);
    var finished = new CountDownLatch(1);
    var progress = new Progress(terminal ? Optional.of(System.err) : Optional.empty());
    try (progress) {
      Function<Step, Outcome> handler =
          step -> progress.during(step, () -> vet.beside(step, () -> toolchain.run(step)));
      try (var server = new Server(handler, step -> noteReply(invocation, step, finished))) {
        String toolexec = server.toolexec(toolchain.installation);
        var command = new ArrayList<>(List.of("go"));
        if (invocation.inlinesC()) {
          command.addAll(0, List.of("env", "CC=" + Bitcode.C_COMPILER));
        }
        command.addAll(invocation.goArguments(toolexec));
        sendPlan(invocation.rewritten(), command);
        while (launcherIsAlive()
            && !finished.await(WATCH_INTERVAL.toMillis(), TimeUnit.MILLISECONDS)) {
          progress.tick(toolchain.objects::running);
        }
      }
    } finally {
      ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    }
    if (toolchain.objects.isBusy() || !progress.isIdle()) {
      exitAtOnce();
    }
  }

  /** The usual exit would run LLVM's destructors under the feet of threads that are still in it. */
  private static void exitAtOnce() {
    var linker = Linker.nativeLinker();
    MemorySegment exit = linker.defaultLookup().findOrThrow("_exit");
    try {
      linker.downcallHandle(exit, FunctionDescriptor.ofVoid(ValueLayout.JAVA_INT)).invokeExact(0);
    } catch (Throwable e) {
      throw new IllegalStateException("_exit neither returns nor fails", e);
    }
  }

  /** After the link of {@code lathe run} nothing is left to build, so the JVM frees its memory. */
  private static void noteReply(Invocation invocation, Step step, CountDownLatch finished) {
    if (invocation.verb().equals("run") && step.name().equals("link") && !step.asksVersion()) {
      finished.countDown();
    }
  }

  private static void sendPlan(int rewritten, List<String> replacement) {
    var words = new ArrayList<String>();
    words.add(Integer.toString(rewritten));
    words.addAll(replacement);
    for (String word : words) {
      System.out.writeBytes((word + "\0").getBytes(StandardCharsets.UTF_8));
    }
    System.out.close();
  }

  /** An orphan gets a new parent at once, even while the old one lingers as a zombie. */
  private static boolean launcherIsAlive() {
    long launcher = Long.getLong("lathe.launcher", 0);
    return ProcessHandle.current().parent().filter(p -> p.pid() == launcher).isPresent();
  }
}
