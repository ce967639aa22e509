package lathe.go.lower.meta;

import java.util.List;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.MapType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.Var;
import lathe.ir.Layout;
import lathe.source.Position;

/**
 * How a map keeps its entries: in groups of a control word and {@link #GROUP_SLOTS} slots. A slot
 * has a key and then an element, or the address of either if it is large.
 */
public record MapLayout(
    boolean indirectKey, boolean indirectElement, long slotSize, long elementOffset, Layout group) {
  public static final int GROUP_SLOTS = 8;

  /** The place of the first slot in a group. */
  static final int SLOTS_OFFSET = Long.BYTES;

  private static final int LARGEST_IN_SLOT = 128;

  public static MapLayout of(MapType map, Shapes shapes) {
    boolean indirectKey = shapes.sizeOf(map.key()) > LARGEST_IN_SLOT;
    boolean indirectElement = shapes.sizeOf(map.element()) > LARGEST_IN_SLOT;
    Type key = indirectKey ? BasicType.UNSAFE_POINTER : map.key();
    // An empty element shares the key's address; after the key it would need padding.
    boolean isSet = shapes.sizeOf(map.element()) == 0;
    Type slot =
        isSet ? key : pairOf(key, indirectElement ? BasicType.UNSAFE_POINTER : map.element());
    return new MapLayout(
        indirectKey,
        indirectElement,
        shapes.sizeOf(slot),
        isSet ? 0 : shapes.offsetOf(slot, 1),
        shapes.layout(pairOf(BasicType.UINT64, new ArrayType(slot, GROUP_SLOTS))));
  }

  /** Tells whether both the key and the element lie in the slot. */
  public boolean isDirect() {
    return !indirectKey && !indirectElement;
  }

  private static StructType pairOf(Type first, Type second) {
    return new StructType(
        List.of(
            Var.field("First", null, Position.NONE, first, false, ""),
            Var.field("Second", null, Position.NONE, second, false, "")));
  }
}
