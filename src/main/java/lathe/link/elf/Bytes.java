package lathe.link.elf;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A growing sequence of bytes, written in little-endian order. */
public final class Bytes {
  private byte[] bytes;
  private int size;

  public Bytes() {
    this(64);
  }

  public Bytes(int capacity) {
    bytes = new byte[capacity];
  }

  public int size() {
    return size;
  }

  public void u8(int value) {
    integer(value, 1);
  }

  public void u16(int value) {
    integer(value, 2);
  }

  public void u32(int value) {
    integer(value, 4);
  }

  public void u64(long value) {
    integer(value, 8);
  }

  /** Appends an unsigned LEB128 number. */
  public void varint(long value) {
    long rest = value;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      u8((int) rest | 0x80);
    }
    u8((int) rest);
  }

  public void append(byte[] more) {
    reserve(more.length);
    System.arraycopy(more, 0, bytes, size, more.length);
    size += more.length;
  }

  /** Appends text in UTF-8 and a zero byte. */
  public void terminated(String text) {
    append(text.getBytes(StandardCharsets.UTF_8));
    u8(0);
  }

  /** Appends zeros up to a multiple of {@code alignment}. */
  public void align(int alignment) {
    int padding = Math.floorMod(-size, alignment);
    reserve(padding);
    size += padding;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  private void integer(long value, int width) {
    reserve(width);
    for (int i = 0; i < width; i++) {
      bytes[size++] = (byte) (value >>> (8 * i));
    }
  }

  private void reserve(int count) {
    if (count > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, count), bytes.length * 2));
    }
  }
}
