package lathe.driver.cache;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lathe.driver.host.AtomicFiles;
import lathe.driver.host.Refusal;

/**
 * Machine code by key, in a folder that all of a user's builds share.
 *
 * <p>An entry appears by a rename, so an interrupted build leaves none half written. One that is
 * damaged later fails its checksum, and counts as missing. A lock file keeps two builds from making
 * the same entry at once; within one JVM, that is the caller's duty.
 */
public final class ObjectCache {
  private static final Duration UNUSED_LIFETIME = Duration.ofDays(5);
  private static final Duration LOCK_INTERVAL = Duration.ofMillis(20);
  private static final Duration TRIM_INTERVAL = Duration.ofDays(1);
  private static final String TRIM_STAMP = "trimmed";

  /** How stale an entry's time of last use may get, so that most uses write nothing. */
  private static final Duration USE_RESOLUTION = Duration.ofHours(1);

  /** Makes the content of an entry. */
  public interface Maker {
    byte[] make() throws IOException;
  }

  private final Path folder;

  public ObjectCache(Path folder) {
    this.folder = folder;
  }

  public static Path defaultFolder(Map<String, String> environment) {
    for (var choice :
        List.of(
            Map.entry("LATHE_CACHE", ""),
            Map.entry("XDG_CACHE_HOME", "lathe/objects"),
            Map.entry("HOME", ".cache/lathe/objects"))) {
      String base = environment.getOrDefault(choice.getKey(), "");
      if (!base.isEmpty()) {
        return Path.of(base, choice.getValue()).toAbsolutePath();
      }
    }
    throw new Refusal("no folder for the cache: set LATHE_CACHE or HOME");
  }

  public Optional<Path> find(String key) throws IOException {
    Path entry = folder.resolve(key + ".o");
    try {
      if (!Checksums.isIntact(key, Files.readAllBytes(entry))) {
        return Optional.empty();
      }
      if (isOlder(entry, USE_RESOLUTION) && Files.isWritable(entry)) {
        Files.setLastModifiedTime(entry, FileTime.from(Instant.now()));
      }
      return Optional.of(entry);
    } catch (NoSuchFileException _) {
      return Optional.empty();
    }
  }

  /** Returns the file of an entry, which it makes if no other build has. */
  public Path get(String key, Maker maker) throws IOException {
    Path lock = Files.createDirectories(folder).resolve(key + ".lock");
    try (FileChannel channel =
            FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        FileLock _ = acquire(channel)) {
      Path entry = folder.resolve(key + ".o");
      if (find(key).isEmpty()) {
        AtomicFiles.write(entry, Checksums.seal(key, maker.make()));
      }
      Files.deleteIfExists(lock);
      return entry;
    }
  }

  /**
   * Polls for a lock. The kernel takes locks to belong to processes, and would refuse a wait as a
   * deadlock when two builds each have a thread that waits for the other's.
   */
  private static FileLock acquire(FileChannel channel) throws IOException {
    FileLock lock = channel.tryLock();
    for (; lock == null; lock = channel.tryLock()) {
      try {
        Thread.sleep(LOCK_INTERVAL);
      } catch (InterruptedException _) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("the wait for another build was interrupted");
      }
    }
    return lock;
  }

  /** Deletes what no build has used for days, unless that was done recently. */
  public void trim() throws IOException {
    Path stamp = Files.createDirectories(folder).resolve(TRIM_STAMP);
    if (Files.exists(stamp) && !isOlder(stamp, TRIM_INTERVAL)) {
      return;
    }
    Files.write(stamp, new byte[0]);
    Files.setLastModifiedTime(stamp, FileTime.from(Instant.now()));
    deleteIf(file -> isOlder(file, UNUSED_LIFETIME));
  }

  public void clear() throws IOException {
    if (Files.isDirectory(folder)) {
      deleteIf(_ -> true);
      Files.deleteIfExists(folder.resolve(TRIM_STAMP));
    }
  }

  private void deleteIf(DirectoryStream.Filter<Path> unwanted) throws IOException {
    // The user may have named a folder that holds other things too.
    try (var files = Files.newDirectoryStream(folder, "?".repeat(32) + ".{o,o.*,lock}")) {
      for (Path file : files) {
        try {
          if (unwanted.accept(file)) {
            Files.delete(file);
          }
        } catch (NoSuchFileException _) {
          // Another build got there first.
        }
      }
    }
  }

  private static boolean isOlder(Path file, Duration age) throws IOException {
    return Files.getLastModifiedTime(file).toInstant().isBefore(Instant.now().minus(age));
  }
}
