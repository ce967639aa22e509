package lathe.go.types;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** The memory layout of types, which is gc's. Types must be free of type parameters. */
public final class Sizes {
  /** The size of a type that does not fit in 63 bits. */
  public static final long TOO_LARGE = -1;

  private record Layout(long size, int alignment, List<Long> offsets) {}

  private final int wordSize;
  private final IdentityHashMap<Type, Layout> layouts = new IdentityHashMap<>();

  /** Describes a target whose pointers, and largest natural alignment, are so many bytes. */
  public Sizes(int wordSize) {
    this.wordSize = wordSize;
  }

  public int wordSize() {
    return wordSize;
  }

  /** Returns the size in bytes, a multiple of the alignment, or {@link #TOO_LARGE}. */
  public long sizeOf(Type type) {
    return switch (type.underlying()) {
      case BasicType basic -> basicSize(basic);
      case PointerType _, MapType _, ChanType _, Signature _ -> wordSize;
      case InterfaceType _ -> 2L * wordSize;
      case SliceType _ -> 3L * wordSize;
      case ArrayType _, StructType _ -> layout(type.underlying()).size();
      case Tuple _, Union _, TypeParam _, NamedType _ ->
          throw new IllegalArgumentException(type + " has no layout");
    };
  }

  public int alignOf(Type type) {
    if (type instanceof NamedType named
        && (named.is("sync/atomic", "align64") || named.is("internal/runtime/atomic", "align64"))) {
      return 8;
    }
    return switch (type.underlying()) {
      case BasicType basic -> Math.min(basicSize(basic) / (basic.isComplex() ? 2 : 1), wordSize);
      case ArrayType _, StructType _ -> layout(type.underlying()).alignment();
      default -> wordSize;
    };
  }

  /** Returns the offset of a field in bytes, or {@link #TOO_LARGE}. */
  public long offsetOf(StructType struct, int field) {
    return layout(struct).offsets().get(field);
  }

  private int basicSize(BasicType type) {
    return switch (type.defaultType()) {
      case BOOL, INT8, UINT8 -> 1;
      case INT16, UINT16 -> 2;
      case INT32, UINT32, FLOAT32 -> 4;
      case INT64, UINT64, FLOAT64, COMPLEX64 -> 8;
      case COMPLEX128 -> 16;
      case STRING -> 2 * wordSize;
      default -> wordSize;
    };
  }

  private long arraySize(ArrayType array) {
    if (array.length() <= 0) {
      return 0;
    }
    long element = sizeOf(array.element());
    return element < 0 || element > Long.MAX_VALUE / array.length()
        ? TOO_LARGE
        : element * array.length();
  }

  private Layout layout(Type aggregate) {
    Layout layout = layouts.get(aggregate);
    if (layout == null) {
      layout =
          aggregate instanceof ArrayType array
              ? new Layout(arraySize(array), alignOf(array.element()), List.of())
              : layOut((StructType) aggregate);
      layouts.put(aggregate, layout);
    }
    return layout;
  }

  private Layout layOut(StructType struct) {
    List<Long> offsets = new ArrayList<>();
    long end = 0;
    long lastSize = 0;
    int alignment = 1;
    for (Var field : struct.fields()) {
      int fieldAlignment = alignOf(field.type());
      alignment = Math.max(alignment, fieldAlignment);
      end = roundUp(end, fieldAlignment);
      offsets.add(end);
      lastSize = sizeOf(field.type());
      end = add(end, lastSize);
    }
    if (end > 0 && lastSize == 0) {
      // The address of a final empty field must not point into the next object.
      end = add(end, 1);
    }
    return new Layout(roundUp(end, alignment), alignment, offsets);
  }

  private static long add(long a, long b) {
    return (a | b | (a + b)) < 0 ? TOO_LARGE : a + b;
  }

  private static long roundUp(long offset, int alignment) {
    return add(offset, -offset & (alignment - 1));
  }
}
