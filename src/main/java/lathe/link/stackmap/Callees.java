package lathe.link.stackmap;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.target.Mark;

/** What is known of the functions that an object calls, by name. */
final class Callees {
  /** What LLVM calls of its own accord. */
  private static final List<String> INTRINSICS =
      List.of("memmove", "memcpy", "memset", "memcmp", "bcmp");

  private final Map<String, Mark> endings = new HashMap<>();

  void add(Marked ending) {
    endings.put(ending.subject(), ending.kind());
  }

  /** A write barrier preserves every register that compiled code keeps a value in. */
  static boolean isBarrier(String callee) {
    return callee.equals("runtime.logPointer") || callee.startsWith("runtime.logWords");
  }

  static boolean mayCollect(String callee) {
    return !INTRINSICS.contains(callee) && !isBarrier(callee);
  }

  boolean returns(String callee) {
    return !endings.containsKey(callee);
  }

  boolean reportsFailure(String callee) {
    return endings.get(callee) == Mark.FAILURE;
  }
}
