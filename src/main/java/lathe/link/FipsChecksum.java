package lathe.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import lathe.link.elf.Elf;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Section;
import lathe.link.elf.SectionFinder;
import lathe.link.elf.SectionFinder.Header;
import lathe.link.elf.Symbol;

/**
 * The record by which crypto/internal/fips140/check verifies a program in FIPS 140 mode. The
 * module's code may be inlined anywhere, so the checksum covers all of Go's code and constants.
 */
final class FipsChecksum {
  private static final String SECTION = ".go.fipsinfo";
  private static final byte[] MAGIC = "\377 Go fipsinfo \377\0".getBytes(ISO_8859_1);
  private static final byte[] PREFIX = "go fips object v1\n".getBytes(ISO_8859_1);
  private static final String ALGORITHM = "HmacSHA256";
  private static final int SUM_SIZE = 32;

  /** The start and end of each of the record's four ranges. The last two are empty. */
  private static final List<String> BOUNDS =
      List.of(
          "runtime.text",
          "runtime.etext",
          "runtime.types",
          "runtime.efixed",
          "runtime.data",
          "runtime.data",
          "runtime.data",
          "runtime.data");

  /** After what Go declares, the bounds follow again as distances, which no loader has to fill. */
  private static final int DISTANCES_AT =
      MAGIC.length + SUM_SIZE + Long.BYTES * (1 + BOUNDS.size());

  private FipsChecksum() {}

  /**
   * Adds the record without its checksum. The linker drops it unless the program has the module.
   */
  static void addRecord(ElfObject object) {
    Section section =
        object.addSection(SECTION, Elf.SHT_PROGBITS, Elf.SHF_ALLOC | Elf.SHF_WRITE, Long.BYTES);
    section.data = Arrays.copyOf(MAGIC, DISTANCES_AT + Integer.BYTES * BOUNDS.size());
    Symbol record = object.symbol("go:fipsinfo");
    record.define(Elf.STT_OBJECT, section, 0, DISTANCES_AT);
    long self = (long) MAGIC.length + SUM_SIZE;
    section.relocate(self, object.machine.address, record, 0);
    for (int i = 0; i < BOUNDS.size(); i++) {
      Symbol bound = object.symbol(BOUNDS.get(i));
      section.relocate(self + Long.BYTES * (i + 1L), object.machine.address, bound, 0);
      long at = DISTANCES_AT + (long) Integer.BYTES * i;
      section.relocate(at, object.machine.distance, bound, at);
    }
  }

  /** Writes the checksum into a linked file that has the record. An archive is not linked yet. */
  static void fillIn(Path program) throws IOException {
    try (Arena arena = Arena.ofConfined();
        FileChannel input = FileChannel.open(program)) {
      ByteBuffer file =
          input
              .map(
                  FileChannel.MapMode.READ_ONLY,
                  0,
                  Math.min(input.size(), Integer.MAX_VALUE - 8),
                  arena)
              .asByteBuffer()
              .order(ByteOrder.LITTLE_ENDIAN);
      List<Header> sections = SectionFinder.headers(file);
      for (Header record : sections) {
        if (record.name().equals(SECTION) && record.size() > 0) {
          try (FileChannel output = FileChannel.open(program, StandardOpenOption.WRITE)) {
            ByteBuffer sum = ByteBuffer.wrap(checksum(file, sections, record));
            output.write(sum, (long) record.offset() + MAGIC.length);
          }
        }
      }
    }
  }

  private static byte[] checksum(ByteBuffer file, List<Header> sections, Header record) {
    Mac mac = newMac();
    mac.update(PREFIX);
    for (int i = 0; i < BOUNDS.size(); i += 2) {
      int at = record.offset() + DISTANCES_AT + Integer.BYTES * i;
      int size = file.getInt(at + Integer.BYTES) - file.getInt(at);
      mac.update(ByteBuffer.allocate(Long.BYTES).putLong(size).flip());
      long start = record.address() + file.getInt(at);
      for (Header section : sections) {
        long within = start - section.address();
        if (size > 0 && section.address() != 0 && within >= 0 && within + size <= section.size()) {
          mac.update(file.slice(section.offset() + (int) within, size));
          break;
        }
      }
    }
    return mac.doFinal();
  }

  private static Mac newMac() {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(new byte[SUM_SIZE], ALGORITHM));
      return mac;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has " + ALGORITHM, e);
    }
  }
}
