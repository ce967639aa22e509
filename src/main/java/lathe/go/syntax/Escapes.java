package lathe.go.syntax;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** Decodes well-formed string and rune literals. */
public final class Escapes {
  /** The characters that may follow a backslash alone, apart from the quotes. */
  static final String LETTERS = "abfnrtv\\";

  private static final String MEANINGS = "\007\b\f\n\r\t\013\\";

  /** A character or escape sequence: its value, which may be a raw byte, and where it ends. */
  private record Element(int value, boolean isByte, int end) {}

  private Escapes() {}

  /** Returns the bytes that a string literal denotes. */
  public static byte[] stringValue(String literal) {
    String body = literal.substring(1, literal.length() - 1);
    if (literal.charAt(0) == '`') {
      return body.replace("\r", "").getBytes(StandardCharsets.UTF_8);
    }
    if (body.indexOf('\\') < 0) {
      return body.getBytes(StandardCharsets.UTF_8);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(body.length());
    int offset = 0;
    while (offset < body.length()) {
      Element element = elementAt(body, offset);
      if (element.isByte() || element.value() < 0x80) {
        bytes.write(element.value());
      } else {
        bytes.writeBytes(Character.toString(element.value()).getBytes(StandardCharsets.UTF_8));
      }
      offset = element.end();
    }
    return bytes.toByteArray();
  }

  /** Returns the text that a string literal denotes, such as an import path. */
  public static String stringText(String literal) {
    return new String(stringValue(literal), StandardCharsets.UTF_8);
  }

  /** Returns the value of a rune literal. */
  public static int runeValue(String literal) {
    return elementAt(literal, 1).value();
  }

  private static Element elementAt(String text, int offset) {
    int code = text.codePointAt(offset);
    if (code != '\\') {
      return new Element(code, false, offset + Character.charCount(code));
    }
    char letter = text.charAt(offset + 1);
    return switch (letter) {
      case 'x' -> number(text, offset + 2, 2, 16, true);
      case 'u' -> number(text, offset + 2, 4, 16, false);
      case 'U' -> number(text, offset + 2, 8, 16, false);
      case '0', '1', '2', '3' -> number(text, offset + 1, 3, 8, true);
      case '\'', '"' -> new Element(letter, false, offset + 2);
      default -> new Element(MEANINGS.charAt(LETTERS.indexOf(letter)), false, offset + 2);
    };
  }

  private static Element number(String text, int offset, int digits, int radix, boolean isByte) {
    int end = offset + digits;
    return new Element(Integer.parseInt(text, offset, end, radix), isByte, end);
  }
}
