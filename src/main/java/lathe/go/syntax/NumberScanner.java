package lathe.go.syntax;

import lathe.source.Position;

/** Scans one numeric literal generously, then reports the first rule that it breaks. */
final class NumberScanner {
  private final Cursor cursor;
  private final Position start;
  private final int startOffset;
  private int radix = 10;
  private boolean failed;

  NumberScanner(Cursor cursor, Position start) {
    this.cursor = cursor;
    this.start = start;
    this.startOffset = cursor.offset();
  }

  static boolean isDigit(int code, int radix) {
    return code < 0x80 && Character.digit(code, radix) >= 0;
  }

  static String radixName(int radix) {
    return switch (radix) {
      case 2 -> "binary";
      case 8 -> "octal";
      case 16 -> "hexadecimal";
      default -> "decimal";
    };
  }

  LiteralKind scan() {
    scanPrefix();
    boolean hasDigits = scanDigits(radix);
    boolean hasPoint = cursor.current() == '.';
    if (hasPoint) {
      require(radix >= 10, "invalid radix point in %s literal");
      cursor.advance();
      hasDigits |= scanDigits(radix);
    }
    require(hasDigits, "%s literal has no digits");
    boolean hasExponent = scanExponent();
    require(hasExponent || !hasPoint || radix != 16, "%s mantissa requires a 'p' exponent");
    LiteralKind kind = hasPoint || hasExponent ? LiteralKind.FLOAT : LiteralKind.INT;
    if (cursor.accept('i')) {
      kind = LiteralKind.IMAGINARY;
    }
    checkDigits(kind, cursor.textFrom(startOffset));
    return kind;
  }

  private void scanPrefix() {
    if (cursor.current() != '0') {
      return;
    }
    radix =
        switch (cursor.peek()) {
          case 'x', 'X' -> 16;
          case 'o', 'O' -> 8;
          case 'b', 'B' -> 2;
          default -> 10;
        };
    if (radix != 10) {
      cursor.advance();
      cursor.advance();
    }
  }

  /** Takes separators and digits, including decimal digits too large for the radix. */
  private boolean scanDigits(int digitRadix) {
    boolean any = false;
    while (isDigit(cursor.current(), Math.max(digitRadix, 10)) || cursor.current() == '_') {
      any |= cursor.current() != '_';
      cursor.advance();
    }
    return any;
  }

  private boolean scanExponent() {
    int marker = cursor.current();
    int mantissaRadix =
        marker == 'e' || marker == 'E' ? 10 : marker == 'p' || marker == 'P' ? 16 : 0;
    if (mantissaRadix == 0) {
      return false;
    }
    if (radix != mantissaRadix) {
      String needed = radixName(mantissaRadix);
      fail(cursor.position(), "'" + (char) marker + "' exponent requires " + needed + " mantissa");
    }
    cursor.advance();
    if (!cursor.accept('+')) {
      cursor.accept('-');
    }
    require(scanDigits(10), "exponent has no digits");
    return true;
  }

  private void checkDigits(LiteralKind kind, String text) {
    int digitRadix = radix == 10 && kind == LiteralKind.INT && text.charAt(0) == '0' ? 8 : radix;
    for (int i = 0; digitRadix < 10 && i < text.length(); i++) {
      char digit = text.charAt(i);
      if (isDigit(digit, 10) && !isDigit(digit, digitRadix)) {
        fail(
            start.plusColumns(i),
            "invalid digit '" + digit + "' in " + radixName(digitRadix) + " literal");
      }
    }
    int anyDigit = Math.max(radix, 10);
    for (int i = text.indexOf('_'); i >= 0; i = text.indexOf('_', i + 1)) {
      boolean afterDigit = isDigit(text.charAt(i - 1), anyDigit) || (i == 2 && radix != 10);
      // Of two separators, the second is at fault.
      char next = i + 1 == text.length() ? ' ' : text.charAt(i + 1);
      if (!afterDigit || (next != '_' && !isDigit(next, anyDigit))) {
        fail(start.plusColumns(i), "'_' must separate successive digits");
      }
    }
  }

  /** Reports {@code message}, in which {@code %s} stands for the radix, unless the rule holds. */
  private void require(boolean holds, String message) {
    if (!holds) {
      fail(cursor.position(), message.replace("%s", radixName(radix)));
    }
  }

  private void fail(Position position, String message) {
    if (!failed) {
      failed = true;
      cursor.error(position, message);
    }
  }
}
