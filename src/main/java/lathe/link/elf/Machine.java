package lathe.link.elf;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The processors that objects are for, with what ELF calls the same thing on each. */
public enum Machine {
  AMD64(62, 1, 2, new byte[] {(byte) 0xcc}),
  ARM64(183, 257, 261, new byte[4]);

  final int number;

  /** The relocation for an address of eight bytes. */
  public final int address;

  /** The relocation for four bytes that hold the distance from themselves to a symbol. */
  public final int distance;

  @SuppressWarnings("ImmutableEnumChecker") // It is only ever copied.
  private final byte[] trap;

  Machine(int number, int address, int distance, byte[] trap) {
    this.number = number;
    this.address = address;
    this.distance = distance;
    this.trap = trap;
  }

  /** Returns the machine that the start of an ELF file names. */
  public static Machine of(byte[] header) {
    int number = (header[18] & 0xff) | (header[19] & 0xff) << Byte.SIZE;
    return Arrays.stream(values())
        .filter(machine -> machine.number == number)
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("an object for machine " + number));
  }

  /** Returns the machine of an ELF file. */
  public static Machine of(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return of(in.readNBytes(Elf.HEADER_SIZE));
    }
  }

  /** Returns code with an instruction after it that must not run. */
  public byte[] withTrap(byte[] code) {
    byte[] longer = Arrays.copyOf(code, code.length + trap.length);
    System.arraycopy(trap, 0, longer, code.length, trap.length);
    return longer;
  }
}
