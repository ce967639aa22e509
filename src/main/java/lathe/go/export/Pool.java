package lathe.go.export;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers distinct strings in order of first appearance. */
final class Pool {
  private final Map<String, Integer> indices = new HashMap<>();
  private final List<String> strings = new ArrayList<>();

  int add(String string) {
    Integer known = indices.putIfAbsent(string, strings.size());
    if (known != null) {
      return known;
    }
    strings.add(string);
    return strings.size() - 1;
  }

  List<String> strings() {
    return Collections.unmodifiableList(strings);
  }
}
