package lathe.link.stackmap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import lathe.target.Mark;
import org.jspecify.annotations.Nullable;

/**
 * The places of one function that can be live, numbered for bit sets: the preserved registers, then
 * cells of the frame by address. A cell is a word that some instruction reads, a word of a small
 * object, or a large object up to the end of the next one that overlaps it. Positions count words
 * from the frame pointer.
 */
final class Frame {
  private static final int WORD = 8;
  private static final int MOST_WORDS_APART = 16;

  record Span(int low, int high) {}

  /**
   * Memory whose address may be taken.
   *
   * @param exclusive whether each object that lies here is alone in it while it lives
   */
  private record Region(int low, int high, boolean indexed, boolean exclusive) {}

  final Listing.Linkage linkage;
  private final Listing listing;
  private final TreeMap<Integer, Region> regions = new TreeMap<>();
  private final TreeSet<Integer> ends = new TreeSet<>();
  private final int[] lows;
  private final int[] highs;
  private final BitSet indexed = new BitSet();

  Frame(Listing listing, List<Marked> marks) {
    this.listing = listing;
    linkage = listing.linkage();
    marks.stream()
        .filter(Marked::isObject)
        .map(this::region)
        .sorted(Comparator.comparingInt(Region::low))
        .forEach(this::merge);
    if (!regions.isEmpty() && regions.lastEntry().getValue().high > linkage.objectsEnd()) {
      throw new UnmappableException("an object lies among the arguments");
    }
    TreeMap<Integer, Integer> cells = new TreeMap<>();
    marks.stream().filter(Marked::isObject).forEach(mark -> ends.add(region(mark).high));
    for (Region region : regions.values()) {
      int low = region.low;
      for (int end : ends.subSet(region.low + 1, region.high + 1)) {
        int length = end - low > MOST_WORDS_APART ? end - low : 1;
        for (; low < end; low += length) {
          cells.put(low, low + length);
        }
      }
    }
    for (Step step : listing.steps()) {
      if (step.access() == Step.Access.READ) {
        int end = Math.ceilDiv(step.displacement() + step.width(), WORD);
        for (int word = Math.floorDiv(step.displacement(), WORD); word < end; word++) {
          if (!linkage.words().contains(word) && regionAt(word) == null) {
            cells.put(word, word + 1);
          }
        }
      }
    }
    lows = cells.keySet().stream().mapToInt(Integer::intValue).toArray();
    highs = cells.values().stream().mapToInt(Integer::intValue).toArray();
    regions.values().stream().filter(Region::indexed).forEach(region -> set(region, indexed, true));
  }

  int size() {
    return linkage.registers() + lows.length;
  }

  Span cell(int place) {
    return new Span(lows[place - linkage.registers()], highs[place - linkage.registers()]);
  }

  /** Returns the objects, by address. */
  List<Span> objects() {
    List<Span> objects = new ArrayList<>();
    regions.values().forEach(region -> objects.add(new Span(region.low, region.high)));
    return objects;
  }

  /**
   * Returns the parts of objects that a shorter one in the same place leaves unused, by address.
   */
  List<Span> tails() {
    List<Span> tails = new ArrayList<>();
    for (Region region : regions.values()) {
      for (int end : ends.subSet(region.low + 1, region.exclusive ? region.high : region.low + 1)) {
        tails.add(new Span(end, ends.tailSet(end + 1).first()));
      }
    }
    return tails;
  }

  /** Returns the first cell of a tail. */
  int placeOf(Span tail) {
    return startingAt(tail.low);
  }

  /** Returns the cells of all objects. */
  BitSet objectCells() {
    BitSet cells = new BitSet();
    regions.values().forEach(region -> set(region, cells, true));
    return cells;
  }

  /** Updates the cells that objects occupy when one begins, which ends any other in its place. */
  void begin(Marked mark, BitSet occupied) {
    Region whole = regionOf(mark);
    set(whole, occupied, false);
    set(whole.exclusive ? region(mark) : whole, occupied, true);
  }

  boolean hasObjectAt(int displacement) {
    return regionAt(Math.floorDiv(displacement, WORD)) != null;
  }

  /**
   * Turns what is live after a step into what is live before it.
   *
   * @param held the {@linkplain HeldAddresses addresses} in the registers
   */
  void undo(Step step, int[] held, BitSet live) {
    setRegisters(step.writes(), live, false);
    int start = step.displacement();
    int end = start + step.width();
    switch (step.access()) {
      case NONE -> {}
      case READ ->
          live.set(endingAbove(Math.floorDiv(start, WORD)), startingAt(Math.ceilDiv(end, WORD)));
      case WRITE -> {
        int first = startingAt(Math.ceilDiv(start, WORD));
        live.clear(first, Math.max(first, endingAbove(Math.floorDiv(end, WORD))));
      }
      case ADDRESS -> expose(start, live);
      case INDEXED -> live.or(indexed);
    }
    for (int rest = step.reads(); rest != 0; rest &= rest - 1) {
      int register = Integer.numberOfTrailingZeros(rest);
      if (held[register] == HeldAddresses.UNKNOWN) {
        live.set(register);
      } else {
        expose(held[register], live);
      }
    }
  }

  private void expose(int displacement, BitSet live) {
    if (regionAt(Math.floorDiv(displacement, WORD)) instanceof Region region) {
      set(region, live, true);
    }
  }

  /** Does the same for the marks before a step. Their order is unknown, so uses prevail. */
  void undo(List<Marked> marks, BitSet live) {
    for (Marked mark : marks) {
      if (mark.isObject() && regionOf(mark).exclusive) {
        set(regionOf(mark), live, false);
      }
    }
    for (Marked mark : marks) {
      if (mark.kind() == Mark.USE && !listing.namesMemory(mark)) {
        setRegisters(listing.register(mark), live, true);
      } else if (mark.kind() == Mark.USE) {
        set(regionOf(mark), live, true);
      }
    }
  }

  private Region region(Marked mark) {
    int start = listing.displacement(mark);
    return new Region(
        Math.floorDiv(start, WORD),
        Math.toIntExact(Math.ceilDiv(start + mark.objectSize(), WORD)),
        mark.kind() == Mark.INDEXED_OBJECT,
        start % WORD == 0);
  }

  /** Objects that LLVM overlaps have one start. Others share a word only if they are unaligned. */
  private void merge(Region region) {
    Region last = regionAt(region.low);
    Region merged =
        last == null
            ? region
            : new Region(
                last.low,
                Math.max(last.high, region.high),
                last.indexed || region.indexed,
                last.exclusive && region.exclusive && last.low == region.low);
    regions.put(merged.low, merged);
  }

  private Region regionOf(Marked mark) {
    Region region = regionAt(Math.floorDiv(listing.displacement(mark), WORD));
    if (region == null) {
      throw new UnmappableException("a mark names no object");
    }
    return region;
  }

  private @Nullable Region regionAt(int word) {
    Map.Entry<Integer, Region> entry = regions.floorEntry(word);
    return entry != null && word < entry.getValue().high ? entry.getValue() : null;
  }

  private void set(Region region, BitSet places, boolean value) {
    places.set(startingAt(region.low), startingAt(region.high), value);
  }

  private static void setRegisters(int bits, BitSet places, boolean value) {
    for (int rest = bits; rest != 0; rest &= rest - 1) {
      places.set(Integer.numberOfTrailingZeros(rest), value);
    }
  }

  /** Returns the first cell that starts at or above a word. */
  private int startingAt(int word) {
    return firstAtLeast(lows, word);
  }

  /** Returns the first cell that has this word or a higher one. */
  private int endingAbove(int word) {
    return firstAtLeast(highs, word + 1);
  }

  private int firstAtLeast(int[] sorted, int value) {
    int found = Arrays.binarySearch(sorted, value);
    return linkage.registers() + (found >= 0 ? found : -found - 1);
  }
}
