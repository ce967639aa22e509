package lathe.link.elf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/** Takes one section out of any kind of 64-bit ELF file, whoever made it. */
public final class SectionFinder {
  private static final int TABLE_AT = 0x28;
  private static final int COUNT_AT = 0x3c;
  private static final int NAMES_AT = 0x3e;
  private static final int ENTRY_SIZE = 64;
  private static final int OFFSET_AT = 24;
  private static final int SIZE_AT = 32;
  private static final int LINK_AT = 40;
  private static final int ESCAPE = 0xffff;

  private SectionFinder() {}

  /** Returns the content of the first section of that name, if the file is well-formed ELF. */
  public static Optional<byte[]> find(byte[] file, String name) {
    if (!ElfObject.isElf(file)) {
      return Optional.empty();
    }
    ByteBuffer bytes = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer wanted = ByteBuffer.wrap((name + "\0").getBytes(UTF_8));
    try {
      int table = bytes.getInt(TABLE_AT);
      // Numbers too large for the header are in the first entry.
      int count =
          bytes.getChar(COUNT_AT) != 0 ? bytes.getChar(COUNT_AT) : bytes.getInt(table + SIZE_AT);
      int namesIndex =
          bytes.getChar(NAMES_AT) != ESCAPE
              ? bytes.getChar(NAMES_AT)
              : bytes.getInt(table + LINK_AT);
      int names = bytes.getInt(table + namesIndex * ENTRY_SIZE + OFFSET_AT);
      for (int i = 0; i < count; i++) {
        int entry = table + i * ENTRY_SIZE;
        int nameAt = names + bytes.getInt(entry);
        if (bytes.slice(nameAt, Math.min(wanted.limit(), file.length - nameAt)).equals(wanted)) {
          ByteBuffer content =
              bytes.slice(bytes.getInt(entry + OFFSET_AT), bytes.getInt(entry + SIZE_AT));
          byte[] copy = new byte[content.limit()];
          content.get(copy);
          return Optional.of(copy);
        }
      }
      return Optional.empty();
    } catch (IndexOutOfBoundsException _) {
      return Optional.empty();
    }
  }
}
