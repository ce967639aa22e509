package lathe.go.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import lathe.go.types.GoPackage;
import lathe.go.types.Importer.ImportException;
import lathe.opt.Summary;
import org.jspecify.annotations.Nullable;

/**
 * The export data of one package. It is used in place, and may be shared between threads.
 *
 * <pre>
 * magic, version, version of summaries, checksum of the rest
 * slot count, string count
 * slots    (hash of the key, offset of the entry or 0): a hash table with linear probing
 * strings  the offset of each; the first two are the package's path and name
 * content  entries and strings; offsets count from just before here
 * </pre>
 */
public final class ExportData {
  /** Changes whenever the encoding does. */
  private static final int VERSION = 2;

  private static final byte[] MAGIC = "latheexp".getBytes(ISO_8859_1);
  private static final int VERSION_AT = 8;
  private static final int SUMMARY_VERSION_AT = 12;
  private static final int CHECKSUM_AT = 16;
  private static final int SLOT_COUNT_AT = 20;
  private static final int STRING_COUNT_AT = 24;
  private static final int SLOTS_AT = 28;
  private static final int SLOT_SIZE = 8;

  private final ByteBuffer data;
  private final int slotCount;
  private final int stringsAt;
  private final int contentBase;

  /** Decoded on demand. Threads may race, since they would store equal strings. */
  private final @Nullable String[] strings;

  private ExportData(ByteBuffer data) {
    this.data = data;
    slotCount = data.getInt(SLOT_COUNT_AT);
    strings = new String[data.getInt(STRING_COUNT_AT)];
    stringsAt = SLOTS_AT + slotCount * SLOT_SIZE;
    contentBase = stringsAt + strings.length * Integer.BYTES - 1;
  }

  /** Opens what {@link Exporter#write} gave, and takes ownership of the bytes. */
  public static ExportData read(byte[] bytes) throws ImportException {
    if (bytes.length < SLOTS_AT || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new ImportException("not compiled by Lathe");
    }
    ByteBuffer data = ByteBuffer.wrap(bytes);
    if (data.getInt(VERSION_AT) != VERSION || data.getInt(SUMMARY_VERSION_AT) != Summary.VERSION) {
      throw new ImportException("compiled by another version of Lathe");
    }
    if (data.getInt(CHECKSUM_AT) != checksum(bytes)) {
      throw new ImportException("export data is damaged");
    }
    return new ExportData(data);
  }

  /** Returns the path under which the package was compiled. */
  public String path() {
    return string(0);
  }

  /** Returns the name in the package clause. */
  public String name() {
    return string(1);
  }

  @Nullable Entry find(String key) {
    int hash = key.hashCode();
    for (int slot = firstSlot(hash, slotCount); ; slot = (slot + 1) % slotCount) {
      int at = SLOTS_AT + slot * SLOT_SIZE;
      int offset = data.getInt(at + Integer.BYTES);
      if (offset == 0) {
        return null;
      }
      if (data.getInt(at) == hash) {
        Varints in = content(offset);
        if (string(in.count()).equals(key)) {
          return new Entry(key, stringList(in), stringList(in), in.blob());
        }
      }
    }
  }

  private List<String> stringList(Varints in) {
    int[] indices = new int[in.count()];
    for (int i = 0; i < indices.length; i++) {
      indices[i] = in.count();
    }
    return new AbstractList<>() {
      @Override
      public String get(int index) {
        return string(indices[index]);
      }

      @Override
      public int size() {
        return indices.length;
      }
    };
  }

  private String string(int index) {
    String string = strings[index];
    if (string == null) {
      string = new String(content(data.getInt(stringsAt + index * Integer.BYTES)).blob(), UTF_8);
      strings[index] = string;
    }
    return string;
  }

  private Varints content(int offset) {
    return new Varints(data.array(), data.arrayOffset() + contentBase + offset);
  }

  /** Lays out entries with distinct keys. */
  static byte[] write(GoPackage pkg, List<Entry> entries) {
    Pool pool = new Pool();
    Buffer content = new Buffer();
    int slotCount = entries.size() * 3 / 2 + 1;
    long[] slots = new long[slotCount];
    for (Entry entry : entries) {
      int hash = entry.key().hashCode();
      int slot = firstSlot(hash, slotCount);
      while (slots[slot] != 0) {
        slot = (slot + 1) % slotCount;
      }
      slots[slot] = ((long) hash << Integer.SIZE) | (content.size() + 1);
      content.unsigned(2L + pool.add(entry.key()));
      writeStrings(entry.needs(), pool, content);
      writeStrings(entry.strings(), pool, content);
      content.blob(entry.bytes());
    }
    List<String> strings = new ArrayList<>(List.of(pkg.path(), pkg.name()));
    strings.addAll(pool.strings());
    int[] offsets = new int[strings.size()];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = content.size() + 1;
      content.blob(strings.get(i).getBytes(UTF_8));
    }

    ByteBuffer out =
        ByteBuffer.allocate(
            SLOTS_AT + slotCount * SLOT_SIZE + offsets.length * Integer.BYTES + content.size());
    out.put(MAGIC).putInt(VERSION).putInt(Summary.VERSION).putInt(0);
    out.putInt(slotCount).putInt(offsets.length);
    Arrays.stream(slots).forEach(out::putLong);
    Arrays.stream(offsets).forEach(out::putInt);
    out.put(content.toArray());
    return out.putInt(CHECKSUM_AT, checksum(out.array())).array();
  }

  private static void writeStrings(List<String> strings, Pool pool, Buffer out) {
    out.unsigned(strings.size());
    for (String string : strings) {
      out.unsigned(2L + pool.add(string));
    }
  }

  /** Scatters the hashes of names such as f1, f2, f3, which would otherwise form one long run. */
  private static int firstSlot(int hash, int slotCount) {
    return (int) ((Integer.toUnsignedLong(hash * 0x9e3779b9) * slotCount) >>> Integer.SIZE);
  }

  private static int checksum(byte[] bytes) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, SLOT_COUNT_AT, bytes.length - SLOT_COUNT_AT);
    return (int) checksum.getValue();
  }
}
