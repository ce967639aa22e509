package lathe.source;

/**
 * A place in a source file. Lines and columns count from 1, and columns count bytes.
 *
 * <p>{@link #file}, {@link #line} and {@link #column} honour line directives and are what users
 * see. The order of positions is that of the text as it was read.
 */
public record Position(Origin origin, int physicalLine, int physicalColumn)
    implements Comparable<Position> {

  /** The position of things that have no source, such as predeclared objects. */
  public static final Position NONE = new Position(Origin.of(""), 0, 0);

  /** Returns a position that no line directive affects. */
  public static Position of(String file, int line, int column) {
    return new Position(Origin.of(file), line, column);
  }

  public boolean isKnown() {
    return physicalLine > 0;
  }

  /** Returns the name of the file that was read, whatever line directives say. */
  public String physicalFile() {
    return origin.physicalFile();
  }

  public String file() {
    return origin.file();
  }

  public int line() {
    return origin.line() + (physicalLine - origin.physicalLine());
  }

  /** Returns the column, or 0 if a line directive left it unknown. */
  public int column() {
    if (origin.column() == 0) {
      return 0;
    }
    return physicalLine == origin.physicalLine()
        ? origin.column() + (physicalColumn - origin.physicalColumn())
        : physicalColumn;
  }

  /** Returns the position {@code bytes} further along the same line. */
  public Position plusColumns(int bytes) {
    return new Position(origin, physicalLine, physicalColumn + bytes);
  }

  @Override
  public int compareTo(Position other) {
    int order = physicalFile().compareTo(other.physicalFile());
    if (order == 0) {
      order = Integer.compare(physicalLine, other.physicalLine);
    }
    return order != 0 ? order : Integer.compare(physicalColumn, other.physicalColumn);
  }

  /** Returns {@code file:line:column}, without the parts that are unknown. */
  @Override
  public String toString() {
    if (!isKnown()) {
      return file().isEmpty() ? "<unknown position>" : file();
    }
    return file() + ":" + line() + (column() == 0 ? "" : ":" + column());
  }
}
