package lathe.link.dwarf;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import lathe.link.elf.Section;

/** Values that hold from an address in the code up to the address of the next one. */
final class Timeline<T> {
  private final Map<Section, NavigableMap<Integer, T>> sections = new HashMap<>();

  NavigableMap<Integer, T> in(Section section) {
    return sections.computeIfAbsent(section, _ -> new TreeMap<>());
  }

  void put(Place from, T value) {
    in(from.section()).put(from.offset(), value);
  }

  /** Sets the value of a range, and leaves what follows it as it was. */
  void cover(Place from, long length, T value) {
    NavigableMap<Integer, T> values = in(from.section());
    int end = from.plus(length).offset();
    Map.Entry<Integer, T> after = values.floorEntry(end);
    values.subMap(from.offset(), end).clear();
    values.put(from.offset(), value);
    if (after != null) {
      values.put(end, after.getValue());
    }
  }
}
