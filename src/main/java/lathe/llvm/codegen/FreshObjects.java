package lathe.llvm.codegen;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * The objects that, at one point of a function, nothing else can reach yet, and the words of each
 * that may have been given a pointer. Overwriting any other word loses no pointer.
 */
final class FreshObjects {
  private static final int WORD = 8;
  private static final int MOST_WORDS = 1024;

  private final Map<Long, BitSet> written = new HashMap<>();

  FreshObjects copy() {
    FreshObjects copy = new FreshObjects();
    written.forEach((object, words) -> copy.written.put(object, (BitSet) words.clone()));
    return copy;
  }

  /** Keeps only what also holds on another path. */
  void meet(FreshObjects other) {
    written.keySet().retainAll(other.written.keySet());
    written.forEach((object, words) -> words.or(other.written.get(object)));
  }

  void add(long object) {
    written.put(object, new BitSet());
  }

  /** Records a write that may store pointers, and tells whether it certainly replaces none. */
  boolean initializes(Write write) {
    long object = Views.root(write.address());
    BitSet words = written.get(object);
    if (words == null) {
      return false;
    }
    if (write.base() != object
        || write.size() == Write.UNKNOWN
        || write.offset() < 0
        || write.end() > MOST_WORDS * WORD) {
      written.remove(object);
      return words.isEmpty();
    }
    int first = (int) write.offset() / WORD;
    int end = Math.ceilDiv((int) write.end(), WORD);
    boolean untouched = words.get(first, end).isEmpty();
    words.set(first, end);
    return untouched;
  }

  /** Forgets the objects that an instruction may pass on, through any operand but one address. */
  void escapeThrough(long instruction, int addressOperand) {
    for (int i = written.isEmpty() ? 0 : Views.operandCount(instruction); i-- > 0; ) {
      if (i != addressOperand) {
        written.remove(Views.root(Views.operand(instruction, i)));
      }
    }
  }
}
