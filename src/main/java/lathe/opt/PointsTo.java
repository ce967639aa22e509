package lathe.opt;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import lathe.ir.Instruction;
import lathe.opt.Leaks.Fate;
import org.jspecify.annotations.Nullable;

/**
 * Solves which objects the pointers of one function may point to, by inclusion, without regard to
 * the order of instructions or to fields. Objects that escape are all the heap, which keeps sets
 * small; so does a bound on their size, beyond which objects escape. Any load may give the heap,
 * whatever was stored, so that stores which the analysis cannot see do no harm.
 */
final class PointsTo {
  private static final int LARGEST_SET = 64;
  private static final int DEEP = bit(Fate.ESCAPES) | bit(Fate.CLOBBERED);

  /** The rank of a holder that no object is too young for. */
  static final int TRANSIENT = Integer.MAX_VALUE;

  /** The objects that one instruction makes, or that one path from an argument reaches. */
  static final class Region {
    final Node contents;

    /** The region escapes if a holder of a lower rank points to it, as that lives longer. */
    private final int horizon;

    private int fates;

    /** The lowest rank among its holders. */
    int oldestHolder = TRANSIENT;

    /** The instruction that it escapes by, if there is one. */
    @Nullable Instruction cause;

    private Region(Node contents, int horizon) {
      this.contents = contents;
      this.horizon = horizon;
    }

    boolean suffers(Fate fate) {
      return (fates & bit(fate)) != 0;
    }
  }

  /** A set of regions. */
  static final class Node {
    private final int rank;
    private final List<Region> members = new ArrayList<>(2);
    private final List<Node> supersets = new ArrayList<>(0);
    private @Nullable Node loaded;
    private @Nullable Node stored;
    private @Nullable Instruction cause;
    private int fates;

    /** The number of members that have been passed on. */
    private int spread;

    private Node(int rank) {
      this.rank = rank;
    }

    List<Region> members() {
      return members;
    }
  }

  /** Points to the heap only. Nothing may flow into it. */
  final Node heap = new Node(TRANSIENT);

  /** Points nowhere. Nothing may flow into it. */
  final Node nothing = new Node(TRANSIENT);

  final Region outside = new Region(heap, 0);

  private final Deque<Node> grown = new ArrayDeque<>();
  private final Deque<Region> doomed = new ArrayDeque<>();

  PointsTo() {
    outside.fates = -1;
    heap.members.add(outside);
    heap.spread = 1;
    heap.fates = -1;
  }

  private static int bit(Fate fate) {
    return 1 << fate.ordinal();
  }

  Node newNode(int rank) {
    return new Node(rank);
  }

  /** Makes a region whose contents are a holder of the given rank. */
  Region newRegion(int rank, int horizon) {
    Region region = new Region(new Node(rank), horizon);
    add(region.contents, outside);
    return region;
  }

  Node pointerTo(Region region) {
    Node node = new Node(TRANSIENT);
    add(node, region);
    return node;
  }

  void add(Node node, Region region) {
    if (region != outside) {
      region.oldestHolder = Math.min(region.oldestHolder, node.rank);
      inflict(region, node.fates, node.cause);
      if (node.rank < region.horizon || node.members.size() >= LARGEST_SET) {
        inflict(region, bit(Fate.ESCAPES), node.cause);
      }
    }
    Region member = region.suffers(Fate.ESCAPES) ? outside : region;
    if (!node.members.contains(member)) {
      node.members.add(member);
      if (node.members.size() == node.spread + 1) {
        grown.add(node);
      }
    }
  }

  /** Makes one set include another. */
  void flow(Node from, Node to) {
    if (from == to || from == nothing) {
      return;
    }
    if (from != heap) {
      from.supersets.add(to);
    }
    for (int i = 0; i < from.spread; i++) {
      add(to, from.members.get(i));
    }
  }

  /** Returns what the objects in a set hold. Nothing else may flow into the result. */
  Node load(Node address) {
    if (address == heap || address == nothing) {
      return heap;
    }
    if (address.loaded == null) {
      Node loaded = new Node(TRANSIENT);
      address.loaded = loaded;
      for (int i = 0; i < address.spread; i++) {
        flow(address.members.get(i).contents, loaded);
      }
    }
    return address.loaded;
  }

  void store(Node address, Node value, Instruction cause) {
    if (value == heap || value == nothing) {
      return;
    }
    if (address == heap) {
      inflict(value, Fate.ESCAPES, cause);
      return;
    }
    if (address.stored == null) {
      Node stored = new Node(TRANSIENT);
      stored.cause = cause;
      address.stored = stored;
      for (int i = 0; i < address.spread; i++) {
        storeInto(address.members.get(i), stored);
      }
    }
    flow(value, address.stored);
  }

  private void storeInto(Region region, Node stored) {
    if (region == outside) {
      inflict(stored, bit(Fate.ESCAPES), stored.cause);
    } else {
      flow(stored, region.contents);
    }
  }

  /** Gives a fate to every present and future member of a set. */
  void inflict(Node node, Fate fate, Instruction cause) {
    inflict(node, bit(fate), cause);
  }

  private void inflict(Node node, int fates, @Nullable Instruction cause) {
    int added = fates & ~node.fates;
    if (added != 0) {
      node.fates |= added;
      node.cause = (added & bit(Fate.ESCAPES)) != 0 ? cause : node.cause;
      node.members.forEach(member -> inflict(member, added, cause));
    }
  }

  private void inflict(Region region, int fates, @Nullable Instruction cause) {
    int added = fates & ~region.fates;
    region.fates |= added;
    if ((added & bit(Fate.ESCAPES)) != 0) {
      region.cause = cause;
    }
    if ((added & DEEP) != 0) {
      doomed.add(region);
    }
  }

  void solve() {
    while (!doomed.isEmpty() || !grown.isEmpty()) {
      if (doomed.isEmpty()) {
        spread(grown.remove());
      } else {
        Region region = doomed.remove();
        inflict(region.contents, region.fates & DEEP, region.cause);
      }
    }
  }

  private void spread(Node node) {
    while (node.spread < node.members.size()) {
      Region member = node.members.get(node.spread++);
      for (int i = 0; i < node.supersets.size(); i++) {
        add(node.supersets.get(i), member);
      }
      if (node.loaded != null) {
        flow(member.contents, node.loaded);
      }
      if (node.stored != null) {
        storeInto(member, node.stored);
      }
    }
  }
}
