package lathe.source;

/**
 * Says how a stretch of a file is presented to the user: as it is, or renumbered by a line
 * directive.
 *
 * @param physicalFile the file that was read
 * @param physicalLine the line at which the stretch begins
 * @param physicalColumn the column at which the stretch begins
 * @param file the file name to present
 * @param line the line to present for the beginning of the stretch
 * @param column the column to present for the beginning; 0 makes every column unknown
 */
public record Origin(
    String physicalFile, int physicalLine, int physicalColumn, String file, int line, int column) {

  /** Returns the origin of text that no line directive affects. */
  public static Origin of(String file) {
    return new Origin(file, 1, 1, file, 1, 1);
  }
}
