package lathe.go.lower.meta;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;

/**
 * Escapes, quotes and shortens the text of names. "Bytes" are strings with a byte to a character.
 */
final class Spelling {
  private static final int LONGEST = 120;
  private static final int KEPT_PREFIX = 48;
  private static final int DIGEST_BYTES = 15;
  private static final HexFormat HEX = HexFormat.of();
  private static final String ESCAPED = "\007\b\f\n\r\t\013\"\\";
  private static final String ESCAPE_LETTERS = "abfnrtv\"\\";

  private Spelling() {}

  static String toBytes(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  /**
   * Escapes what does not belong in a symbol as {@code %xx}, and also the periods from the index
   * {@code periodsFrom} on. A linker would read {@code @} as the start of a version.
   */
  static String escape(String bytes, int periodsFrom) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < bytes.length(); i++) {
      char c = bytes.charAt(i);
      if (c <= ' ' || c > '~' || "%\"@".indexOf(c) >= 0 || (c == '.' && i >= periodsFrom)) {
        out.append('%').append(HEX.toHexDigits((byte) c));
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  /** Returns short text as it is, and long text as its start and a digest of the whole. */
  static String abbreviate(String text) {
    if (text.length() <= LONGEST) {
      return text;
    }
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return text.substring(0, text.offsetByCodePoints(0, KEPT_PREFIX))
          + "#"
          + Base64.getUrlEncoder().encodeToString(Arrays.copyOf(digest, DIGEST_BYTES));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java platform has SHA-256", e);
    }
  }

  /** Quotes bytes as {@code strconv.Quote} does. */
  static String quote(String bytes) {
    StringBuilder out = new StringBuilder("\"");
    ByteBuffer input = ByteBuffer.wrap(bytes.getBytes(ISO_8859_1));
    CharBuffer decoded = CharBuffer.allocate(bytes.length());
    CharsetDecoder decoder = UTF_8.newDecoder();
    while (input.hasRemaining()) {
      CoderResult result = decoder.decode(input, decoded.clear(), true);
      decoded.flip().codePoints().forEach(rune -> quoteRune(rune, out));
      if (result.isError()) {
        out.append("\\x").append(HEX.toHexDigits(input.get()));
      }
    }
    return out.append('"').toString();
  }

  private static void quoteRune(int rune, StringBuilder out) {
    int special = ESCAPED.indexOf(rune);
    if (special >= 0) {
      out.append('\\').append(ESCAPE_LETTERS.charAt(special));
    } else if (isPrintable(rune)) {
      out.appendCodePoint(rune);
    } else if (rune < 0x80) {
      out.append("\\x").append(HEX.toHexDigits((byte) rune));
    } else if (Character.isBmpCodePoint(rune)) {
      out.append("\\u").append(HEX.toHexDigits((char) rune));
    } else {
      out.append("\\U").append(HEX.toHexDigits(rune));
    }
  }

  private static boolean isPrintable(int rune) {
    return switch (Character.getType(rune)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.PRIVATE_USE,
          Character.UNASSIGNED,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.SPACE_SEPARATOR ->
          rune == ' ';
      default -> true;
    };
  }
}
