package lathe.ir;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names of operations in the text form. */
public final class Mnemonics {
  private static final Map<String, Op> BY_NAME = new LinkedHashMap<>();
  private static final Map<Op, String> NAMES = new HashMap<>();

  static {
    addAll("", Op.Binary.values());
    addAll("", Op.Compare.values());
    addAll("", Op.Convert.values());
    addAll("", Op.Intrinsic.values());
    addAll("atomic.", Op.Atomic.values());
    addAll("hint.", Op.Hint.values());
    addAll("", Op.Machine.values());
    add("select", new Op.Select());
    add("offset", new Op.Offset(true));
    add("offset.unbounded", new Op.Offset(false));
    for (Op.Access access : Op.Access.values()) {
      add(access == Op.Access.PLAIN ? "load" : "load." + word(access), new Op.Load(access));
    }
    add("store", new Op.Store(false));
    add("store.untracked", new Op.Store(true));
    add("memory_equal", new Op.MemoryEqual());
    add("view", new Op.View());
    add("check", new Op.Check());
    add("resumable", new Op.Resumable());
    add("thread.load", new Op.ThreadLoad());
    add("thread.store", new Op.ThreadStore());
    add("thread.add", new Op.ThreadAdd());
    add("jump", new Op.Jump());
    add("branch", new Op.Branch(Op.Expectation.NONE));
    add("branch.likely", new Op.Branch(Op.Expectation.TRUE));
    add("branch.unlikely", new Op.Branch(Op.Expectation.FALSE));
    add("return", new Op.Return());
    add("unreachable", new Op.Unreachable());
  }

  private Mnemonics() {}

  /** Returns, in a fixed order, the operations that their name describes in full. */
  public static List<Op> simpleOps() {
    return List.copyOf(BY_NAME.values());
  }

  static @Nullable Op simpleOp(String name) {
    return BY_NAME.get(name);
  }

  static String of(Op op) {
    return switch (op) {
      case Op.Copy _ -> "copy";
      case Op.Zero _ -> "zero";
      case Op.Slot _ -> "slot";
      case Op.Scratch _ -> "scratch";
      case Op.Spare _ -> "spare";
      case Op.Alloc alloc -> alloc.zeroed() ? "alloc" : "alloc.raw";
      case Op.Call call -> call.borrows() ? "call.borrowing" : "call";
      case Op.Switch _ -> "switch";
      default -> NAMES.getOrDefault(op, op.toString());
    };
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static <T extends Enum<T> & Op> void addAll(String prefix, T[] ops) {
    for (T op : ops) {
      add(prefix + word(op), op);
    }
  }

  private static void add(String name, Op op) {
    BY_NAME.put(name, op);
    NAMES.put(op, name);
  }
}
