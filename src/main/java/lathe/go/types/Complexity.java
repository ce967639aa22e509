package lathe.go.types;

import java.util.IdentityHashMap;
import java.util.Map;

/**
 * Bounds the size that types have when they are written out. Aliases, type arguments and fields
 * that share a type can make it exponential in the size of the source, and comparing, hashing and
 * naming a type all take time in proportion to it.
 */
public final class Complexity {
  public static final int MOST_PARTS = 1_000_000;
  public static final int DEEPEST = 2_000;

  private record Measure(long parts, int depth) {}

  private static final Measure LEAF = new Measure(1, 0);

  private final Map<Type, Measure> measures = new IdentityHashMap<>();

  /** Throws {@link TypeLimitException} if a type is too large or too deep. */
  public void limit(Type type) {
    measure(type);
  }

  private Measure measure(Type type) {
    if (Types.hasName(type) && !(type instanceof NamedType named && named.isInstance())) {
      return LEAF;
    }
    Measure known = measures.get(type);
    if (known != null) {
      return known;
    }
    long parts = 1;
    int depth = 0;
    for (Type component : Types.components(type)) {
      Measure inner = measure(component);
      parts += inner.parts();
      depth = Math.max(depth, inner.depth() + 1);
    }
    if (parts > MOST_PARTS) {
      throw new TypeLimitException(
          "type too complex: written out, it has over " + MOST_PARTS + " parts");
    } else if (depth > DEEPEST) {
      throw new TypeLimitException("type nested more than " + DEEPEST + " levels deep");
    }
    Measure measure = new Measure(parts, depth);
    measures.put(type, measure);
    return measure;
  }
}
