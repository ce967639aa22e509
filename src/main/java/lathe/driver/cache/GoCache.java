package lathe.driver.cache;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lathe.driver.host.Digest;

/**
 * Repairs the go command's build cache. A file there is named for the SHA-256 of its content, but
 * go checks only its size before it hands it to a tool, so it would hand over a damaged one for
 * ever.
 */
final class GoCache {
  private static final Pattern ENTRY = Pattern.compile(".*/([0-9a-f]{2})/\\1[0-9a-f]{62}-d");

  private GoCache() {}

  /**
   * Fails if the file is a damaged entry of the cache. It first deletes all such entries, since
   * what harmed one may have harmed others, and the next build should succeed.
   */
  static void requireIntact(Path file) throws IOException {
    if (!isDamaged(file)) {
      return;
    }
    try (Stream<Path> files = Files.walk(file.resolve("../..").normalize(), 2)) {
      files.toList().parallelStream().forEach(GoCache::deleteIfDamaged);
    }
    throw new IOException(file + " was damaged, and has been removed: run the build again");
  }

  private static void deleteIfDamaged(Path file) {
    try {
      if (Files.isRegularFile(file) && isDamaged(file)) {
        Files.delete(file);
      }
    } catch (NoSuchFileException _) {
      // Another step got there first.
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean isDamaged(Path file) throws IOException {
    return ENTRY.matcher(file.toString()).matches()
        && !file.endsWith(HexFormat.of().formatHex(Digest.sha256(file)) + "-d");
  }
}
