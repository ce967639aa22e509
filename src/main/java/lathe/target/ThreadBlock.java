package lathe.target;

/**
 * How code reaches the running thread's block. Each access is one instruction, since a signal may
 * move the code to another thread between any two.
 */
public sealed interface ThreadBlock {
  /**
   * The block starts at zero in an address space.
   *
   * @param add takes a word of the block and an amount, adds, and gives the old word
   */
  record InSegment(int addressSpace, Target.Assembly add) implements ThreadBlock {}

  /**
   * A reserved register points to the block.
   *
   * @param load takes an offset, and gives the word there
   * @param store takes an offset and a word
   */
  record InRegister(Target.Assembly load, Target.Assembly store) implements ThreadBlock {}
}
