package lathe.driver.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Hashes a sequence of values into a cache key. */
public final class Digest {
  private static final int KEY_BYTES = 16;

  private final MessageDigest state = newState();

  public static byte[] sha256(byte[] bytes) {
    return newState().digest(bytes);
  }

  public static byte[] sha256(Path file) throws IOException {
    MessageDigest digest = newState();
    try (var sink = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
      Files.copy(file, sink);
    }
    return digest.digest();
  }

  private static MessageDigest newState() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  public Digest add(byte[] bytes) {
    state.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    state.update(bytes);
    return this;
  }

  public Digest add(String text) {
    return add(text.getBytes(UTF_8));
  }

  public String finish() {
    return HexFormat.of().formatHex(state.digest(), 0, KEY_BYTES);
  }
}
