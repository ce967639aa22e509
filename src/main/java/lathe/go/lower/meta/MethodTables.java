package lathe.go.lower.meta;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import lathe.link.LateBinding;

/**
 * Tells the linker which methods in descriptors a program can use.
 *
 * <p>The runtime looks up a method only for an interface whose descriptor it has, by name and
 * signature. Reflection looks up exported methods, and code that asks it to refers to a marker.
 */
public final class MethodTables implements LateBinding {
  /** Holds markers. Each is the name of a method, or {@link #ANY_NAME}. */
  static final String MARKERS = ".rodata.lathe.reflected";

  static final String ANY_NAME = "*";

  private static final Set<String> SECTIONS = Set.of(Descriptors.SECTION, MARKERS);
  private static final int KIND_OFFSET = 23;
  private static final int FIELD = Integer.BYTES;

  @Override
  public Set<String> sections() {
    return SECTIONS;
  }

  @Override
  public Table read(String section, byte[] content, SortedMap<Integer, String> distances) {
    if (section.equals(MARKERS)) {
      return new Table(List.of(new String(content, ISO_8859_1)), Map.of());
    }
    var demands = new ArrayList<String>();
    var offers = new HashMap<Integer, List<String>>();
    ByteBuffer descriptor = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
    // After the header only methods have distances: to a signature, then to any code.
    for (var entry : distances.tailMap(DescriptorWriter.HEADER_SIZE).entrySet()) {
      int at = entry.getKey();
      if (offers.containsKey(at)) {
        continue;
      }
      int nameAt = descriptor.getInt(at - FIELD) & ~DescriptorWriter.VALUE_METHOD_BIAS;
      String name = DescriptorImage.nameAt(content, nameAt);
      String method = name.concat(" ").concat(entry.getValue());
      if (content[KIND_OFFSET] == Kind.INTERFACE.code) {
        demands.add(method);
        continue;
      }
      boolean exported = (content[nameAt] & DescriptorImage.EXPORTED) != 0;
      List<String> anyUse = exported ? List.of(method, name, ANY_NAME) : List.of(method);
      offers.put(at, anyUse);
      offers.put(at + FIELD, anyUse);
      offers.put(at + 2 * FIELD, exported ? List.of(name, ANY_NAME) : anyUse);
    }
    return new Table(demands, offers);
  }
}
