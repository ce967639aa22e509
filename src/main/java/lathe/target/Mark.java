package lathe.target;

/**
 * What the back end tells the analysis of machine code that makes stack maps. A mark is a local
 * symbol whose name is {@link #PREFIX}, the kind, and the kind's details, with spaces between them.
 */
public enum Mark {
  /** {@code register or address}: counts as read here, although no instruction does that. */
  USE,
  /** {@code address, size}: memory that may hold pointers begins its life, at a no-operation. */
  OBJECT,
  /** The same, for memory that any variable index from the frame pointer may reach. */
  INDEXED_OBJECT,
  /** The function's objects are not marked, so it can have no map. */
  UNMAPPED,
  /** {@code symbol}: calls of this function do not return. */
  NO_RETURN,
  /** The same, for a function that reports a failed check. */
  FAILURE;

  public static final String PREFIX = "lathe-mark";

  /** Returns inline assembly that marks its own place. */
  public String label(String details) {
    return "\"" + PREFIX + " " + name() + " " + details + " ${:uid}\":";
  }

  /**
   * Returns the same with an instruction of its own. A bare label at the end of a block is also at
   * the start of the next, which other paths reach.
   */
  public String instruction(String details) {
    return label(details) + " nop";
  }

  /** Returns a line of assembly that holds for a whole module. */
  public String statement(String details) {
    return "\"" + PREFIX + " " + name() + " " + details + "\" = 0\n";
  }
}
