package lathe.link.stackmap;

/**
 * What one machine instruction does to control, to the registers that calls preserve and to the
 * frame. It may overstate reads and understate writes. Reading less than a word does not count, as
 * that moves no pointer.
 *
 * @param target where control goes or, for {@link Control#TAKES_LABEL}, may go later
 * @param reads a bit for each preserved register
 * @param writes the same, for those whose old value is lost
 * @param changes the same, for all that may get another value
 * @param displacement of the access, from the frame pointer
 */
record Step(
    int start,
    int end,
    Control control,
    int target,
    int reads,
    int writes,
    int changes,
    Access access,
    int displacement,
    int width) {

  enum Control {
    NEXT,
    CALL,
    JUMP,
    BRANCH,
    INDIRECT_JUMP,
    STOP,
    TAKES_LABEL,
    /** Sets the frame pointer. */
    LINKS,
    /** Restores the caller's frame pointer. */
    UNLINKS
  }

  enum Access {
    NONE,
    READ,
    WRITE,
    /** Puts the address in a register. */
    ADDRESS,
    /** Adds a variable to the frame pointer, so the displacement may lie outside the object. */
    INDEXED
  }
}
