package lathe.driver.cache;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.SequencedMap;
import java.util.function.Predicate;
import java.util.zip.Checksum;

/** An {@code ar} archive, whose members are read when asked for. Their names may repeat. */
public final class Archive {
  private static final String MAGIC = "!<arch>\n";
  private static final int HEADER_SIZE = 60;
  private static final int NAME_END = 16;
  private static final int SIZE_START = 48;
  private static final int SIZE_END = 58;

  private record Member(String name, long offset, int size) {}

  private final Path file;
  private final List<Member> members = new ArrayList<>();

  public Archive(Path file) throws IOException {
    this.file = file;
    try (FileChannel channel = FileChannel.open(file)) {
      if (!new String(read(channel, 0, MAGIC.length()), UTF_8).equals(MAGIC)) {
        throw malformed();
      }
      long offset = MAGIC.length();
      while (offset < channel.size()) {
        String header = new String(read(channel, offset, HEADER_SIZE), ISO_8859_1);
        int size = Integer.parseUnsignedInt(header.substring(SIZE_START, SIZE_END).strip());
        members.add(new Member(header.substring(0, NAME_END).strip(), offset + HEADER_SIZE, size));
        offset += HEADER_SIZE + Integer.toUnsignedLong(size) + size % 2;
      }
    } catch (NumberFormatException _) {
      throw malformed();
    }
  }

  public static boolean isArchive(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MAGIC.length()), UTF_8).equals(MAGIC);
    }
  }

  static byte[] encode(SequencedMap<String, byte[]> members) {
    var out = new ByteArrayOutputStream();
    out.writeBytes(MAGIC.getBytes(UTF_8));
    members.forEach((name, content) -> out.writeBytes(member(name, content)));
    return out.toByteArray();
  }

  /** Adds a member, as the go command does with the objects of assembly files. */
  public static void append(Path archive, String name, byte[] content) throws IOException {
    Files.write(archive, member(name, content), StandardOpenOption.APPEND);
  }

  private static byte[] member(String name, byte[] content) {
    String header = "%-16s0           0     0     644     %-10s`\n".formatted(name, content.length);
    return ByteBuffer.allocate(HEADER_SIZE + content.length + content.length % 2)
        .put(header.getBytes(UTF_8))
        .put(content)
        .array();
  }

  boolean hasContentFrom(int first) {
    return members.stream().skip(first).anyMatch(member -> member.size > 0);
  }

  /** Adds the names and contents of a range of members to a checksum. */
  void addTo(Checksum checksum, int first, int end) throws IOException {
    if (first > end || end > members.size()) {
      throw malformed();
    }
    try (FileChannel channel = FileChannel.open(file)) {
      for (Member member : members.subList(first, end)) {
        checksum.update(member.name.getBytes(UTF_8));
        checksum.update(read(channel, member.offset, member.size));
      }
    }
  }

  /** Returns the content of the first member of that name. */
  byte[] read(String name) throws IOException {
    Member member =
        members.stream().filter(m -> m.name.equals(name)).findFirst().orElseThrow(this::malformed);
    try (FileChannel channel = FileChannel.open(file)) {
      return read(channel, member.offset, member.size);
    }
  }

  /** Returns the content of each member from an index on whose name is wanted. */
  public List<byte[]> readFrom(int first, Predicate<String> wanted) throws IOException {
    var contents = new ArrayList<byte[]>();
    try (FileChannel channel = FileChannel.open(file)) {
      for (Member member : members.subList(Math.min(first, members.size()), members.size())) {
        if (wanted.test(member.name)) {
          contents.add(read(channel, member.offset, member.size));
        }
      }
    }
    return contents;
  }

  boolean hasMember(Predicate<String> wanted) {
    return members.stream().map(Member::name).anyMatch(wanted);
  }

  private byte[] read(FileChannel channel, long offset, int size) throws IOException {
    if (size < 0 || offset + size > channel.size()) {
      throw malformed();
    }
    var content = ByteBuffer.allocate(size);
    while (content.hasRemaining()) {
      if (channel.read(content, offset + content.position()) < 0) {
        throw malformed();
      }
    }
    return content.array();
  }

  IOException malformed() {
    return new IOException(file + " is damaged, or not a package archive of this version of Lathe");
  }
}
