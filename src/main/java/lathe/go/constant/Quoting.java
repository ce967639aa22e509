package lathe.go.constant;

import java.util.Locale;
import lathe.source.Utf8;

/** Writes bytes as an interpreted string literal. */
final class Quoting {
  private static final String ESCAPED = "\007\b\f\n\r\t\013\\\"";
  private static final String ESCAPE_LETTERS = "abfnrtv\\\"";

  private Quoting() {}

  static String quote(byte[] bytes) {
    StringBuilder out = new StringBuilder("\"");
    int offset = 0;
    while (offset < bytes.length) {
      int code = Utf8.decode(bytes, offset);
      if (code == Utf8.INVALID) {
        out.append(String.format(Locale.ROOT, "\\x%02x", bytes[offset]));
        offset++;
      } else {
        append(out, code);
        offset += Utf8.width(code);
      }
    }
    return out.append('"').toString();
  }

  private static void append(StringBuilder out, int code) {
    int escape = ESCAPED.indexOf(code);
    if (escape >= 0) {
      out.append('\\').append(ESCAPE_LETTERS.charAt(escape));
    } else if (Utf8.isPrintable(code)) {
      out.appendCodePoint(code);
    } else {
      String format = code < 0x80 ? "\\x%02x" : code < 0x10000 ? "\\u%04x" : "\\U%08x";
      out.append(String.format(Locale.ROOT, format, code));
    }
  }
}
