package lathe.link;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;

/**
 * How a program looks up code by name at run time. A table that serves such lookups need not keep
 * an entry that no reachable part of the program can ask for.
 */
public interface LateBinding {
  /**
   * What a section means for lookups, once it is reachable.
   *
   * @param demands the keys that the program may look up
   * @param offers by offset, the references that are needed only if one of their keys is demanded.
   *     The others among them become zero.
   */
  record Table(List<String> demands, Map<Integer, List<String>> offers) {}

  /** Returns the names of the sections that {@link #read} understands. */
  Set<String> sections();

  /**
   * Reads one section.
   *
   * @param distances by offset, the symbols that it refers to in four bytes
   */
  Table read(String section, byte[] content, SortedMap<Integer, String> distances);
}
