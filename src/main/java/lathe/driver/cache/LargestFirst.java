package lathe.driver.cache;

import java.util.Comparator;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Supplier;
import lathe.driver.host.Server;

/**
 * Runs jobs on one thread for each processor. The largest that waits goes next, so that a build
 * does not end with one long job and idle processors.
 */
final class LargestFirst {
  private record Waiting(int size, Runnable work) {}

  private final Queue<Waiting> waiting =
      new PriorityBlockingQueue<>(1, Comparator.comparingInt(Waiting::size).reversed());
  private final ExecutorService threads =
      Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors(), Server::newWorker);

  <T> CompletableFuture<T> supply(int size, Supplier<T> job) {
    return CompletableFuture.supplyAsync(
        job,
        work -> {
          waiting.add(new Waiting(size, work));
          threads.execute(() -> waiting.remove().work.run());
        });
  }
}
