package lathe.driver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import lathe.driver.cache.Checksums;
import lathe.driver.cache.ObjectCache;
import lathe.driver.host.Digest;
import lathe.driver.host.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ObjectCacheTest {
  private static final String KEY = new Digest().add("one").finish();
  private static final String OTHER_KEY = new Digest().add("other").finish();

  @TempDir Path folder;

  @Test
  void makesAnEntryOnce() throws IOException {
    new ObjectCache(folder).get(KEY, () -> new byte[] {1});
    Path entry = new ObjectCache(folder).get(KEY, () -> new byte[] {2});
    assertArrayEquals(new byte[] {1}, Checksums.content(Files.readAllBytes(entry)));
  }

  @Test
  void doesNotTakeOneEntryForAnother() throws IOException {
    var cache = new ObjectCache(folder);
    Files.move(cache.get(KEY, () -> new byte[] {1}), folder.resolve(OTHER_KEY + ".o"));
    assertEquals(Optional.empty(), cache.find(OTHER_KEY));
  }

  @Test
  void clearsOnlyItsOwnEntries() throws IOException {
    var cache = new ObjectCache(folder);
    Path foreign = Files.writeString(folder.resolve("main.o"), "");
    cache.get(KEY, () -> new byte[0]);
    cache.clear();
    assertEquals(Optional.empty(), cache.find(KEY));
    assertTrue(Files.exists(foreign));
  }

  @Test
  void keepsNothingOfAFailure() throws IOException {
    var cache = new ObjectCache(folder);
    assertThrows(
        Refusal.class,
        () ->
            cache.get(
                KEY,
                () -> {
                  throw new Refusal("no");
                }));
    assertEquals(Optional.empty(), cache.find(KEY));
  }

  @Test
  void trimsOnlyItsOwnUnusedEntries() throws IOException {
    var cache = new ObjectCache(folder);
    Path foreign = Files.writeString(folder.resolve("main.o"), "");
    for (Path file :
        List.of(
            cache.get(KEY, () -> new byte[0]), cache.get(OTHER_KEY, () -> new byte[0]), foreign)) {
      Files.setLastModifiedTime(file, FileTime.from(Instant.EPOCH));
    }
    assertTrue(cache.find(KEY).isPresent());
    cache.trim();
    assertTrue(cache.find(KEY).isPresent());
    assertEquals(Optional.empty(), cache.find(OTHER_KEY));
    assertTrue(Files.exists(foreign));
  }
}
