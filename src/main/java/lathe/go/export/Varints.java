package lathe.go.export;

import java.util.Arrays;

/** Reads the unsigned LEB128 numbers that {@link Buffer} writes, and the bytes between them. */
class Varints {
  private final byte[] bytes;
  private int position;

  Varints(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
  }

  final long unsigned() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[position++];
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  final long signed() {
    long zigzag = unsigned();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  final int count() {
    return (int) unsigned();
  }

  final boolean flag() {
    return unsigned() != 0;
  }

  final byte[] blob() {
    int length = count();
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }
}
