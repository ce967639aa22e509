package lathe.link.elf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Finds the sections of any kind of 64-bit ELF file, whoever made it. */
public final class SectionFinder {
  private static final int MAGIC = 0x464c457f;
  private static final int TABLE_AT = 0x28;
  private static final int COUNT_AT = 0x3c;
  private static final int NAMES_AT = 0x3e;
  private static final int ENTRY_SIZE = 64;
  private static final int ADDRESS_AT = 16;
  private static final int OFFSET_AT = 24;
  private static final int SIZE_AT = 32;
  private static final int LINK_AT = 40;
  private static final int ESCAPE = 0xffff;

  /** Where a section is in memory and in the file. */
  public record Header(String name, long address, int offset, int size) {}

  private SectionFinder() {}

  /** Returns the content of the first section of that name, if the file is well-formed ELF. */
  public static Optional<byte[]> find(byte[] file, String name) {
    return headers(ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN)).stream()
        .filter(section -> section.name.equals(name))
        .findFirst()
        .filter(at -> at.offset >= 0 && at.size >= 0 && at.size <= file.length - at.offset)
        .map(at -> Arrays.copyOfRange(file, at.offset, at.offset + at.size));
  }

  /** Lists the sections of a little-endian buffer, or none if it is not well-formed ELF. */
  public static List<Header> headers(ByteBuffer bytes) {
    try {
      if (bytes.getInt(0) != MAGIC) {
        return List.of();
      }
      int table = bytes.getInt(TABLE_AT);
      // Numbers too large for the header are in the first entry.
      int count =
          bytes.getChar(COUNT_AT) != 0 ? bytes.getChar(COUNT_AT) : bytes.getInt(table + SIZE_AT);
      int namesIndex =
          bytes.getChar(NAMES_AT) != ESCAPE
              ? bytes.getChar(NAMES_AT)
              : bytes.getInt(table + LINK_AT);
      int names = bytes.getInt(table + namesIndex * ENTRY_SIZE + OFFSET_AT);
      var headers = new ArrayList<Header>();
      for (int i = 0; i < count; i++) {
        int entry = table + i * ENTRY_SIZE;
        headers.add(
            new Header(
                nameAt(bytes, names + bytes.getInt(entry)),
                bytes.getLong(entry + ADDRESS_AT),
                bytes.getInt(entry + OFFSET_AT),
                bytes.getInt(entry + SIZE_AT)));
      }
      return headers;
    } catch (IndexOutOfBoundsException _) {
      return List.of();
    }
  }

  private static String nameAt(ByteBuffer bytes, int start) {
    int end = start;
    while (bytes.get(end) != 0) {
      end++;
    }
    return UTF_8.decode(bytes.slice(start, end - start)).toString();
  }
}
