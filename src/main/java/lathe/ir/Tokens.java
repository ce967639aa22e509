package lathe.ir;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads the text form piece by piece. Line ends are significant, and comments run up to them. */
final class Tokens {
  final String file;
  private final String text;
  private int offset;
  private int line = 1;
  private int lineStart;

  Tokens(String file, String text) {
    this.file = file;
    this.text = text;
  }

  static boolean isWordPart(int c) {
    return Character.isLetterOrDigit(c) || "_.-/·".indexOf(c) >= 0;
  }

  int line() {
    return line;
  }

  /** Returns the first character of the next token; the text ends in a line end. */
  char peek() {
    while (offset < text.length() && " \t\r".indexOf(text.charAt(offset)) >= 0) {
      offset++;
    }
    if (text.startsWith("//", offset)) {
      int end = text.indexOf('\n', offset);
      offset = end < 0 ? text.length() : end;
    }
    return offset < text.length() ? text.charAt(offset) : '\n';
  }

  /** Moves to the next line that has a token, and tells whether there is one. */
  boolean nextLine() {
    while (peek() == '\n' && offset < text.length()) {
      line++;
      lineStart = ++offset;
    }
    return offset < text.length();
  }

  void endLine() {
    if (peek() != '\n') {
      throw error("expected the end of the line");
    }
    nextLine();
  }

  boolean accept(char punctuation) {
    boolean found = peek() == punctuation;
    offset += found ? 1 : 0;
    return found;
  }

  boolean accept(String word) {
    boolean found = sees(word);
    offset += found ? word.length() : 0;
    return found;
  }

  /** Takes the next word if it names one of the choices. */
  <T extends Enum<T>> @Nullable T accept(T[] choices) {
    for (T choice : choices) {
      if (accept(Mnemonics.word(choice))) {
        return choice;
      }
    }
    return null;
  }

  boolean sees(String word) {
    return peekWord().equals(word);
  }

  void expect(char punctuation) {
    if (!accept(punctuation)) {
      throw error("expected '" + punctuation + "'");
    }
  }

  void expect(String word) {
    if (!accept(word)) {
      throw error("expected '" + word + "'");
    }
  }

  String word() {
    String word = peekWord();
    if (word.isEmpty()) {
      throw error("expected a name or a number");
    }
    offset += word.length();
    return word;
  }

  long number() {
    String word = word();
    try {
      return Long.parseLong(word);
    } catch (NumberFormatException _) {
      throw error("'" + word + "' is not an integer");
    }
  }

  String string() {
    expect('"');
    StringBuilder contents = new StringBuilder();
    while (offset < text.length() && text.charAt(offset) != '\n') {
      char c = text.charAt(offset++);
      if (c == '"') {
        return contents.toString();
      }
      contents.append(c == '\\' ? escape() : c);
    }
    throw error("the string does not end");
  }

  InvalidIrException error(String message) {
    return new InvalidIrException(
        file + ":" + line + ":" + (offset - lineStart + 1) + ": " + message);
  }

  private char escape() {
    if (offset + 2 > text.length()
        || !HexFormat.isHexDigit(text.charAt(offset))
        || !HexFormat.isHexDigit(text.charAt(offset + 1))) {
      throw error("expected two hexadecimal digits");
    }
    offset += 2;
    return (char) HexFormat.fromHexDigits(text, offset - 2, offset);
  }

  private String peekWord() {
    peek();
    int end = offset;
    while (end < text.length() && isWordPart(text.charAt(end))) {
      end++;
    }
    return text.substring(offset, end);
  }
}
