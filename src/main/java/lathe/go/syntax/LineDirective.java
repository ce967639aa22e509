package lathe.go.syntax;

import java.math.BigInteger;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import lathe.go.release.Change;
import lathe.source.Origin;
import lathe.source.Position;

/** Applies {@code line file:line} and {@code line file:line:column} comments. */
final class LineDirective {
  static final String PREFIX = "line ";

  private static final BigInteger MAX_NUMBER = BigInteger.ONE.shiftLeft(30);
  private static final Pattern NUMBER = Pattern.compile("[0-9]{1,19}");

  private final Cursor cursor;
  private final Position textPosition;
  private final String text;

  /** Prepares the directive in the comment at {@code comment}, whose text is {@code body}. */
  LineDirective(Cursor cursor, Position comment, String body) {
    this.cursor = cursor;
    this.textPosition = comment.plusColumns("//".length() + PREFIX.length());
    this.text = body.substring(PREFIX.length());
  }

  /** Renumbers the file from the given physical line and column on. */
  void applyAt(int physicalLine, int physicalColumn) {
    int last = text.lastIndexOf(':');
    if (last < 0) {
      return;
    }
    int previous = text.lastIndexOf(':', last - 1);
    boolean hasColumn =
        previous >= 0 && isNumber(previous + 1, last) && isNumber(last + 1, text.length());
    int column = hasColumn ? number("column", last + 1, text.length()) : 0;
    if (column < 0) {
      return;
    }
    int nameEnd = hasColumn ? previous : last;
    int line = number("line", nameEnd + 1, hasColumn ? last : text.length());
    if (line < 0) {
      return;
    }
    String file =
        hasColumn && nameEnd == 0 ? textPosition.file() : resolve(text.substring(0, nameEnd));
    cursor.renumber(
        new Origin(textPosition.physicalFile(), physicalLine, physicalColumn, file, line, column));
  }

  private String resolve(String name) {
    if (name.isEmpty() || !cursor.release.has(Change.LINE_NAMES_BESIDE_FILE)) {
      return name;
    }
    try {
      return Path.of(textPosition.physicalFile()).resolveSibling(name).normalize().toString();
    } catch (InvalidPathException _) {
      return name;
    }
  }

  private boolean isNumber(int start, int end) {
    return NUMBER.matcher(text).region(start, end).matches();
  }

  /** Returns the number in the given range, or -1 after reporting that it is invalid. */
  private int number(String what, int start, int end) {
    String digits = text.substring(start, end);
    BigInteger value = isNumber(start, end) ? new BigInteger(digits) : BigInteger.ZERO;
    if (value.signum() > 0 && value.compareTo(MAX_NUMBER) <= 0) {
      return value.intValue();
    }
    cursor.error(textPosition.plusColumns(start), "invalid " + what + " number: " + digits);
    return -1;
  }
}
