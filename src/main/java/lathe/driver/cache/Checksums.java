package lathe.driver.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * Marks the content of a cache entry so that damage shows: a checksum of the key and the content
 * follows the content. Readers of ELF files ignore it.
 */
public final class Checksums {
  private Checksums() {}

  static byte[] seal(String key, byte[] content) {
    return ByteBuffer.allocate(content.length + Integer.BYTES)
        .put(content)
        .putInt(of(key, content, content.length))
        .array();
  }

  static boolean isIntact(String key, byte[] entry) {
    int length = entry.length - Integer.BYTES;
    return length >= 0 && ByteBuffer.wrap(entry).getInt(length) == of(key, entry, length);
  }

  public static byte[] content(byte[] entry) {
    return Arrays.copyOf(entry, entry.length - Integer.BYTES);
  }

  private static int of(String key, byte[] content, int length) {
    var checksum = new CRC32C();
    checksum.update(key.getBytes(UTF_8));
    checksum.update(content, 0, length);
    return (int) checksum.getValue();
  }
}
