package lathe.llvm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

/** LLVM's string syntax. */
final class Quoting {
  private static final String DIGITS = "0123456789ABCDEF";

  private Quoting() {}

  /** Quotes bytes, one for each char. */
  static String bytes(CharSequence latin1) {
    StringBuilder quoted = new StringBuilder(latin1.length() + 8).append('"');
    for (int i = 0; i < latin1.length(); i++) {
      append(quoted, latin1.charAt(i));
    }
    return quoted.append('"').toString();
  }

  /** Quotes text as UTF-8. */
  static String text(String text) {
    return bytes(new String(text.getBytes(UTF_8), ISO_8859_1));
  }

  private static void append(StringBuilder quoted, int c) {
    if (c >= ' ' && c <= '~' && c != '"' && c != '\\') {
      quoted.append((char) c);
    } else {
      quoted.append('\\').append(DIGITS.charAt(c >> 4)).append(DIGITS.charAt(c & 15));
    }
  }
}
