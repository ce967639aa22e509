package lathe.go.types;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A struct type. */
public final class StructType implements Type {
  private static final int LONGEST_SCAN = 16;

  private final List<Var> fields;
  private @Nullable Map<String, Integer> indexByName;
  private @Nullable List<Integer> embeddedIndices;
  private int hash;

  /** Makes a struct of fields that {@link Var#field} made. */
  public StructType(List<Var> fields) {
    this.fields = List.copyOf(fields);
  }

  public List<Var> fields() {
    return fields;
  }

  public Var field(int index) {
    return fields.get(index);
  }

  /** Returns the index of the field that code in {@code from} means by {@code name}, or -1. */
  public int indexOf(@Nullable GoPackage from, String name) {
    int first = fields.size() > LONGEST_SCAN ? index().getOrDefault(name, fields.size()) : 0;
    for (int i = first; i < fields.size(); i++) {
      if (fields.get(i).answersTo(from, name)) {
        return i;
      }
    }
    return -1;
  }

  /** Returns the indices of the embedded fields. */
  List<Integer> embeddedIndices() {
    if (embeddedIndices == null) {
      embeddedIndices =
          IntStream.range(0, fields.size()).filter(i -> field(i).isEmbedded()).boxed().toList();
    }
    return embeddedIndices;
  }

  private Map<String, Integer> index() {
    if (indexByName == null) {
      indexByName = new HashMap<>();
      for (int i = 0; i < fields.size(); i++) {
        indexByName.putIfAbsent(fields.get(i).name(), i);
      }
    }
    return indexByName;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StructType struct && Identity.identical(this, struct);
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      int sum = 17;
      for (Var field : fields) {
        sum = 31 * (31 * sum + field.name().hashCode()) + field.type().hashCode();
      }
      hash = sum | 1;
    }
    return hash;
  }

  @Override
  public String toString() {
    return TypePrinter.qualified(this);
  }
}
