package lathe.go.export;

import java.util.Arrays;

/** A growing sequence of LEB128 numbers and bytes, which {@link Varints} reads. */
class Buffer {
  private byte[] bytes = new byte[64];
  private int size;

  final void unsigned(long value) {
    reserve(10);
    long rest = value;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  final void signed(long value) {
    unsigned((value << 1) ^ (value >> 63));
  }

  final void flag(boolean value) {
    unsigned(value ? 1 : 0);
  }

  final void blob(byte[] content) {
    unsigned(content.length);
    reserve(content.length);
    System.arraycopy(content, 0, bytes, size, content.length);
    size += content.length;
  }

  final int size() {
    return size;
  }

  final byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  private void reserve(int count) {
    if (count > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, count), 2 * bytes.length));
    }
  }
}
