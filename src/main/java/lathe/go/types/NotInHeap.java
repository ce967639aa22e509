package lathe.go.types;

import java.util.IdentityHashMap;
import java.util.Map;

/**
 * Finds the types that contain the marker for what Go must not allocate, as incomplete C types do.
 */
public final class NotInHeap {
  private final Map<Type, Boolean> known = new IdentityHashMap<>();

  public boolean holdsFor(Type type) {
    if (type instanceof NamedType named && named.is("internal/runtime/sys", "nih")) {
      return true;
    }
    Type underlying = type.underlying();
    if (!(underlying instanceof StructType || underlying instanceof ArrayType)) {
      return false;
    }
    Boolean holds = known.get(underlying);
    if (holds == null) {
      holds = Types.components(underlying).stream().anyMatch(this::holdsFor);
      known.put(underlying, holds);
    }
    return holds;
  }
}
