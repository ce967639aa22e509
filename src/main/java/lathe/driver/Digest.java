package lathe.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Hashes a sequence of values into a cache key. */
final class Digest {
  private static final int KEY_BYTES = 16;

  private final MessageDigest state;

  Digest() {
    try {
      state = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  Digest add(byte[] bytes) {
    state.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    state.update(bytes);
    return this;
  }

  Digest add(String text) {
    return add(text.getBytes(UTF_8));
  }

  String finish() {
    return HexFormat.of().formatHex(state.digest(), 0, KEY_BYTES);
  }
}
