package lathe.link.dwarf;

/**
 * How to find the caller of a function that a signal has interrupted.
 *
 * @param returnAddress its distance from the stack pointer, or -1 if the frame pointer leads to it
 * @param savesFramePointer whether the caller's frame pointer lies just below the return address,
 *     and not in its register
 */
public record FrameShape(int returnAddress, boolean savesFramePointer) {
  /** The function has set up its frame pointer. */
  public static final FrameShape LINKED = new FrameShape(-1, true);

  /** The function has pushed nothing. */
  public static final FrameShape EMPTY = new FrameShape(0, false);

  /**
   * Returns the shape of a frame that has spilled the link register at a distance from the stack
   * pointer. That counts a word more, as {@link #EMPTY} means the register on such a machine.
   */
  public static FrameShape spilled(int distance, boolean savesFramePointer) {
    return new FrameShape(distance + Long.BYTES, savesFramePointer);
  }

  /** Returns the shape of a frame whose size is known. */
  public static FrameShape fixed(int returnAddress, boolean savesFramePointer) {
    return new FrameShape(returnAddress, savesFramePointer && returnAddress > 0);
  }
}
