package lathe.go.syntax;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import lathe.go.release.GoRelease;
import lathe.source.Diagnostics;
import lathe.source.Origin;
import lathe.source.Position;
import lathe.source.SourceFile;
import lathe.source.Utf8;

/** Steps through the characters of a file, reporting and skipping those that Go forbids. */
final class Cursor {
  static final int END = -1;

  private static final int BYTE_ORDER_MARK = 0xFEFF;
  private static final int FIRST_LATIN1_GRAPHIC = 0xA0;

  final GoRelease release;
  private final byte[] bytes;
  private final Diagnostics diagnostics;
  private Origin origin;
  private int current;
  private int offset;
  private int nextOffset;
  private int line = 1;
  private int lineOffset;
  private int errorCount;

  Cursor(SourceFile file, GoRelease release, Diagnostics diagnostics) {
    this.release = release;
    this.bytes = file.content();
    this.diagnostics = diagnostics;
    this.origin = Origin.of(file.name());
    advance();
  }

  /** Returns the current code point, or {@link #END}. */
  int current() {
    return current;
  }

  /** Returns the byte after the current character, or {@link #END}. */
  int peek() {
    return nextOffset < bytes.length ? bytes[nextOffset] & 0xFF : END;
  }

  void advance() {
    if (current == '\n') {
      line++;
      lineOffset = nextOffset;
    }
    offset = nextOffset;
    if (offset < bytes.length && bytes[offset] > 0) {
      current = bytes[nextOffset++];
    } else {
      decodeUnusual();
    }
  }

  private void decodeUnusual() {
    for (; offset < bytes.length; offset = nextOffset) {
      current = Utf8.decode(bytes, offset);
      nextOffset = offset + Utf8.width(current);
      if (current == Utf8.INVALID) {
        boolean latin1 = (bytes[offset] & 0xFF) >= FIRST_LATIN1_GRAPHIC;
        String hint = latin1 ? " (the file may be Latin-1; save it as UTF-8)" : "";
        error("invalid UTF-8 encoding" + hint);
      } else if (current == 0) {
        error("invalid NUL character");
      } else if (current != BYTE_ORDER_MARK) {
        return;
      } else if (offset > 0) {
        error("invalid BOM in the middle of the file");
      }
    }
    current = END;
  }

  /** Advances if the current character is {@code expected}. */
  boolean accept(char expected) {
    if (current != expected) {
      return false;
    }
    advance();
    return true;
  }

  int offset() {
    return offset;
  }

  /** Returns the text from {@code start} up to the current character. */
  String textFrom(int start) {
    return new String(bytes, start, offset - start, StandardCharsets.UTF_8);
  }

  Position position() {
    return new Position(origin, line, offset - lineOffset + 1);
  }

  /** Presents all later positions according to {@code newOrigin}. */
  void renumber(Origin newOrigin) {
    origin = newOrigin;
  }

  void error(String message) {
    error(position(), message);
  }

  void error(Position position, String message) {
    errorCount++;
    diagnostics.error(position, message);
  }

  /** Returns the number of errors reported in this file. */
  int errorCount() {
    return errorCount;
  }

  /** Names a code point in a message, as {@code U+0041 'A'}. */
  static String describe(int code) {
    String number = String.format(Locale.ROOT, "U+%04X", code);
    boolean printable = Utf8.isScalar(code) && Utf8.isPrintable(code);
    return printable ? number + " '" + Character.toString(code) + "'" : number;
  }
}
