package lathe.go.syntax;

import lathe.source.Position;
import lathe.source.Utf8;

/** Scans string and rune literals, from the opening quote. */
final class QuotedScanner {
  private final Cursor cursor;

  QuotedScanner(Cursor cursor) {
    this.cursor = cursor;
  }

  void scanRawString(Position start) {
    cursor.advance();
    while (cursor.current() != '`' && cursor.current() != Cursor.END) {
      cursor.advance();
    }
    if (!cursor.accept('`')) {
      cursor.error(start, "string not terminated");
    }
  }

  void scanString(Position start) {
    scanElements('"');
    if (cursor.current() == '\n') {
      cursor.error("newline in string");
    } else if (!cursor.accept('"')) {
      cursor.error(start, "string not terminated");
    }
  }

  void scanRune(Position start) {
    int errorsBefore = cursor.errorCount();
    int count = scanElements('\'');
    if (cursor.errorCount() == errorsBefore) {
      if (cursor.current() == '\n') {
        cursor.error("newline in rune literal");
      } else if (cursor.current() == Cursor.END) {
        cursor.error(start, "rune literal not terminated");
      } else if (count == 0) {
        cursor.error("empty rune literal or unescaped '");
      } else if (count > 1) {
        cursor.error(start, "more than one character in rune literal");
      }
    }
    cursor.accept('\'');
  }

  /** Stops at the closing quote or the end of the line, and returns the number of elements. */
  private int scanElements(char quote) {
    cursor.advance();
    int count = 0;
    while (cursor.current() != quote
        && cursor.current() != '\n'
        && cursor.current() != Cursor.END) {
      if (cursor.accept('\\')) {
        scanEscape(quote);
      } else {
        cursor.advance();
      }
      count++;
    }
    return count;
  }

  private void scanEscape(char quote) {
    int letter = cursor.current();
    if (letter == quote || Escapes.LETTERS.indexOf(letter) >= 0) {
      cursor.advance();
    } else if (NumberScanner.isDigit(letter, 8)) {
      scanNumericEscape(3, 8);
    } else if (letter == 'x' || letter == 'u' || letter == 'U') {
      cursor.advance();
      scanNumericEscape(letter == 'x' ? 2 : letter == 'u' ? 4 : 8, 16);
    } else if (letter != Cursor.END) {
      cursor.error("unknown escape");
    }
  }

  private void scanNumericEscape(int digits, int radix) {
    int value = 0;
    for (int i = 0; i < digits; i++) {
      int digit = cursor.current();
      if (!NumberScanner.isDigit(digit, radix)) {
        if (digit != Cursor.END) {
          String shown =
              Utf8.isPrintable(digit)
                  ? "'" + (digit == '\'' ? "\\'" : Character.toString(digit)) + "'"
                  : Cursor.describe(digit);
          cursor.error(
              "invalid character " + shown + " in " + NumberScanner.radixName(radix) + " escape");
        }
        return;
      }
      value = value * radix + Character.digit(digit, radix);
      cursor.advance();
    }
    if (radix == 8 && value > 0xFF) {
      cursor.error("octal escape value " + value + " > 255");
    } else if (!Utf8.isScalar(value)) {
      cursor.error("escape is invalid Unicode code point " + Cursor.describe(value));
    }
  }
}
