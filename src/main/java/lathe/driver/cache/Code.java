package lathe.driver.cache;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** The LLVM IR of a package. It is kept compressed, since the go command hashes and copies it. */
public final class Code {
  private static final int BUFFER_BYTES = 1 << 16;

  private final byte[] compressed;

  Code(byte[] compressed) {
    this.compressed = compressed;
  }

  public static Code of(byte[] text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var deflater = new Deflater(Deflater.BEST_SPEED);
        var out = new DeflaterOutputStream(bytes, deflater, BUFFER_BYTES)) {
      out.write(text);
    }
    return new Code(bytes.toByteArray());
  }

  public byte[] compressed() {
    return compressed;
  }

  public byte[] text() throws IOException {
    try (var in = new InflaterInputStream(new ByteArrayInputStream(compressed))) {
      return in.readAllBytes();
    }
  }
}
