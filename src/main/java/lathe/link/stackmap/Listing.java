package lathe.link.stackmap;

import java.util.List;
import java.util.Set;

/** One function's machine code, in terms that hold for every processor. */
interface Listing {
  /**
   * What a frame keeps for its caller.
   *
   * @param registers how many the processor's calls preserve
   * @param saved a bit for each of those that the function saves
   * @param words where those lie, and the caller's frame pointer and the return address
   * @param objectsEnd the word below which all objects lie
   * @param head tells the runtime the same, in {@code headBits} bits
   */
  record Linkage(
      int registers, int saved, Set<Integer> words, int objectsEnd, int head, int headBits) {}

  List<Step> steps();

  Linkage linkage();

  /** Tells whether a step's target is an offset in the function's section. */
  boolean hasLocalTarget(Step step);

  /** Returns where an indirect jump may lead in the function. */
  List<Integer> targets(Step jump);

  /** Tells whether a mark names memory, and not a register. */
  boolean namesMemory(Marked mark);

  /** Returns the bit of the register that a mark names, or 0 if calls do not preserve that. */
  int register(Marked mark);

  /** Returns the distance from the frame pointer of the memory that a mark names. */
  int displacement(Marked mark);

  /** Tells whether an object may be read through another's address, unseen by any step. */
  boolean hidesReads(Frame frame);
}
