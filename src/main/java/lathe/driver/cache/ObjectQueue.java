package lathe.driver.cache;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;
import lathe.driver.host.Digest;
import lathe.driver.host.Installation;
import lathe.driver.host.Llvm;
import lathe.driver.host.Server;
import lathe.driver.host.Stages;
import lathe.link.PcTables;

/** Turns the IR of packages into objects, on threads of its own and at most once for each. */
public final class ObjectQueue {
  /** The runtime relies on not being switched out by a signal while it is in these packages. */
  private static final Set<String> NOT_PREEMPTIBLE =
      Set.of(
          "runtime",
          "internal/abi",
          "internal/chacha8rand",
          "internal/runtime/atomic",
          "internal/runtime/exithook",
          "internal/runtime/sys",
          "internal/runtime/syscall/linux");

  private static final int TRANSFERS_AT_ONCE = 8;

  /** All that decides a package's machine code, apart from Lathe itself. */
  public record Job(String packagePath, String machine, int level, String codeDigest) {}

  /** Gives the IR of a job, if it turns out to be needed. */
  public interface Source {
    Code read() throws IOException;
  }

  private final Installation installation;
  private final ObjectCache cache;
  private final SharedCache shared;
  private final Stages stages;
  private final Map<Job, CompletableFuture<Path>> started = new ConcurrentHashMap<>();
  private final Set<String> running = ConcurrentHashMap.newKeySet();
  private final LargestFirst generators = new LargestFirst();
  private final ExecutorService transfers =
      Executors.newFixedThreadPool(TRANSFERS_AT_ONCE, Server::newWorker);

  public ObjectQueue(
      Installation installation, ObjectCache cache, SharedCache shared, Stages stages) {
    this.shared = shared;
    this.installation = installation;
    this.cache = cache;
    this.stages = stages;
  }

  /** Returns the object's file to come. */
  public CompletableFuture<Path> start(Job job, Source source) {
    String codeKey =
        new Digest()
            .add(installation.codeGeneratorDigest())
            .add(job.machine + " " + job.level + " " + job.codeDigest)
            .finish();
    // The tables have a key of their own, so that a change to them costs no run of LLVM.
    boolean preemptible = !NOT_PREEMPTIBLE.contains(job.packagePath);
    String key = new Digest().add(installation.linkerDigest()).add(codeKey + preemptible).finish();
    Supplier<CompletableFuture<Path>> local =
        () -> {
          Optional<Path> cached = unchecked(() -> cache.find(key));
          if (cached.isPresent()) {
            return CompletableFuture.completedFuture(cached.get());
          }
          Code code = unchecked(source::read);
          ObjectCache.Maker withTables =
              () -> {
                Path entry = cache.get(codeKey, () -> generate(job, code));
                byte[] object = Checksums.content(Files.readAllBytes(entry));
                return stages.run(
                    "tables", job.packagePath, () -> PcTables.add(object, "?", preemptible));
              };
          return generators.supply(code.compressed().length, () -> fill(key, withTables));
        };
    return started.computeIfAbsent(job, _ -> shared.isOn() ? sharing(key, local) : local.get());
  }

  /** Takes an object from the shared cache, or else gets it here and offers it there. */
  private CompletableFuture<Path> sharing(String key, Supplier<CompletableFuture<Path>> local) {
    Function<Path, Path> offer =
        entry -> {
          shared.store(key, entry);
          return entry;
        };
    return CompletableFuture.supplyAsync(() -> shared.fetch(key), transfers)
        .thenCompose(
            fetched ->
                fetched.isPresent()
                    ? CompletableFuture.completedFuture(fill(key, fetched::get))
                    : local.get().thenApplyAsync(offer, transfers));
  }

  /** Waits for an object, and fails as its making did. */
  public static Path await(CompletableFuture<Path> object) {
    try {
      return object.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  public boolean isBusy() {
    return !started.values().stream().allMatch(Future::isDone);
  }

  /** Returns the packages that LLVM is working on. */
  public List<String> running() {
    return running.stream().sorted().toList();
  }

  private Path fill(String key, ObjectCache.Maker maker) {
    return unchecked(() -> cache.get(key, maker));
  }

  private static <T> T unchecked(Stages.Work<T> work) {
    try {
      return work.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private byte[] generate(Job job, Code code) throws IOException {
    running.add(job.packagePath);
    try {
      byte[] text = code.text();
      return stages.run("llvm", job.packagePath, () -> Llvm.object(text, job.machine, job.level));
    } finally {
      running.remove(job.packagePath);
    }
  }
}
