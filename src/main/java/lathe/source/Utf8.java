package lathe.source;

/** Decodes UTF-8 one character at a time. */
public final class Utf8 {
  /** What {@link #decode} returns where no valid sequence begins. */
  public static final int INVALID = -1;

  private Utf8() {}

  /** Returns the code point that begins at {@code offset}, or {@link #INVALID}. */
  public static int decode(byte[] bytes, int offset) {
    int lead = bytes[offset] & 0xFF;
    if (lead < 0x80) {
      return lead;
    }
    int width = Integer.numberOfLeadingZeros(~lead << 24);
    if (width < 2 || width > 4 || offset + width > bytes.length) {
      return INVALID;
    }
    int code = lead & (0x7F >> width);
    for (int i = 1; i < width; i++) {
      if ((bytes[offset + i] & 0xC0) != 0x80) {
        return INVALID;
      }
      code = (code << 6) | (bytes[offset + i] & 0x3F);
    }
    return isScalar(code) && width(code) == width ? code : INVALID;
  }

  /** Returns the number of bytes that encode {@code code}. */
  public static int width(int code) {
    return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  }

  /** Says whether {@code code} is a code point and not half of a surrogate pair. */
  public static boolean isScalar(int code) {
    return Character.isValidCodePoint(code)
        && (code < Character.MIN_SURROGATE || code > Character.MAX_SURROGATE);
  }

  /** Says whether a message can show {@code code} as it is. */
  public static boolean isPrintable(int code) {
    return switch (Character.getType(code)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.PRIVATE_USE,
          Character.SURROGATE,
          Character.UNASSIGNED,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.SPACE_SEPARATOR ->
          code == ' ';
      default -> true;
    };
  }
}
