package lathe.go.lower.meta;

import static lathe.go.lower.meta.Shapes.WORD;

import java.util.List;
import lathe.go.lower.meta.Comparisons.Plan;
import lathe.go.release.Change;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.Func;
import lathe.go.types.InterfaceType;
import lathe.go.types.MapType;
import lathe.go.types.Member;
import lathe.go.types.Members;
import lathe.go.types.NamedType;
import lathe.go.types.PointerType;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Constant;
import lathe.ir.Layout;
import org.jspecify.annotations.Nullable;

/**
 * Lays out one descriptor as package {@code internal/abi} declares it: the header, what the kind
 * adds, the uncommon part, the kind's table of parameters, fields or methods, and the concrete
 * methods. The type's string comes last of all, which is how the runtime finds the next descriptor.
 */
final class DescriptorWriter {
  static final int HEADER_SIZE = 6 * WORD;
  private static final int UNCOMMON_SIZE = 16;
  private static final int METHOD_SIZE = 16;
  private static final int INTERFACE_METHOD_SIZE = 8;
  private static final int FIELD_SIZE = 3 * WORD;
  private static final int VARIADIC = 1 << 15;

  /** Marks the name offsets that reflection also resolves against the pointer to their type. */
  static final int VALUE_METHOD_BIAS = 1 << 30;

  private static final int FLAG_UNCOMMON = 1;
  private static final int FLAG_NAMED = 1 << 2;
  private static final int FLAG_REGULAR_MEMORY = 1 << 3;
  private static final int FLAG_MASK_ON_DEMAND = 1 << 4;
  private static final int FLAG_DIRECT = 1 << 5;

  private static final long LARGEST_STATIC_MASK_EXTENT = 2048L * Byte.SIZE * WORD;

  private static final int MAP_UPDATES_KEY = 1;
  private static final int MAP_HASH_MAY_PANIC = 1 << 1;
  private static final int MAP_INDIRECT_KEY = 1 << 2;
  private static final int MAP_INDIRECT_ELEMENT = 1 << 3;

  private final Descriptors descriptors;
  private final Shapes shapes;
  private final Comparisons comparisons;
  private final Type type;
  private final List<Func> methods;
  private final boolean hasUncommon;
  private final int tableOffset;
  private final DescriptorImage image;

  DescriptorWriter(Descriptors descriptors, Type type, String symbol) {
    this.descriptors = descriptors;
    this.shapes = descriptors.shapes;
    this.comparisons = descriptors.comparisons;
    this.type = type;
    this.methods = concreteMethods(type);
    this.hasUncommon = Types.hasName(type) || !methods.isEmpty();
    this.tableOffset =
        HEADER_SIZE
            + Kind.of(type).extraWords(descriptors.release) * WORD
            + (hasUncommon ? UNCOMMON_SIZE : 0);
    this.image =
        new DescriptorImage(symbol, tableOffset + tableSize(type) + methods.size() * METHOD_SIZE);
  }

  private static List<Func> concreteMethods(Type type) {
    Type base = Types.withoutPointer(type);
    return (base instanceof NamedType || base instanceof StructType) && !Types.isInterface(base)
        ? Members.methodSet(type).stream().map(Member::method).toList()
        : List.of();
  }

  private static int tableSize(Type type) {
    return switch (type.underlying()) {
      case Signature function -> (function.params().size() + function.results().size()) * WORD;
      case InterfaceType literal -> literal.methods().size() * INTERFACE_METHOD_SIZE;
      case StructType struct -> struct.fields().size() * FIELD_SIZE;
      case MapType _ when type instanceof NamedType -> WORD;
      default -> 0;
    };
  }

  DescriptorImage write() {
    image.moveTo(HEADER_SIZE);
    writeKindPart();
    if (hasUncommon) {
      writeUncommon();
    }
    writeTable();
    int bias = type instanceof PointerType ? 0 : VALUE_METHOD_BIAS;
    for (Func method : methods) {
      image.int32(bias + image.methodName(method, packagePath()));
      image.relative(descriptors.type(method.signature()));
      image.relative(descriptors.interfaceEntry(type, method));
      image.relative(descriptors.methodCode.entry(type, method));
    }
    image.moveTo(0);
    writeHeader();
    return image;
  }

  private void writeHeader() {
    Layout layout = shapes.layout(type);
    boolean onDemand = PointerRuns.extent(layout) > LARGEST_STATIC_MASK_EXTENT;
    int flags =
        (hasUncommon ? FLAG_UNCOMMON : 0)
            | (Types.hasName(type) ? FLAG_NAMED : 0)
            | (comparisons.isPlainMemory(type) ? FLAG_REGULAR_MEMORY : 0)
            | (onDemand ? FLAG_MASK_ON_DEMAND : 0)
            | (shapes.isDirect(type) ? FLAG_DIRECT : 0);
    writeShape(image, layout, descriptors.typeHash(type), flags, Kind.of(type));
    image.cell(
        Types.isComparable(type)
            ? descriptors.funcValue(descriptors.equalFunction(type))
            : Constant.NULL);
    image.cell(onDemand ? descriptors.maskCell(type) : mask(layout));
    boolean exported =
        Types.withoutPointer(type) instanceof NamedType named && named.symbol().isExported();
    image.int32(image.name(descriptors.reflectString(type), exported));
    // Reflection can make any other pointer type itself, since it has no methods.
    PointerType pointer = new PointerType(type);
    if (Types.hasName(type) || !concreteMethods(pointer).isEmpty()) {
      image.relative(descriptors.type(pointer));
    } else {
      image.int32(0);
    }
  }

  private static void writeShape(
      DescriptorImage image, Layout layout, int hash, int flags, Kind kind) {
    image.word(layout.size());
    image.word(PointerRuns.extent(layout));
    image.int32(hash);
    int alignment = layout.alignment();
    image.pair(flags | (alignment << Byte.SIZE), alignment | (kind.code << Byte.SIZE));
  }

  private static Constant mask(Layout layout) {
    return new Constant.Bytes(layout.hasPointers() ? PointerRuns.mask(layout) : "\0".repeat(WORD));
  }

  /**
   * Returns a descriptor that only serves to allocate and clear memory: a struct with no fields.
   */
  static DescriptorImage opaque(String symbol, Layout layout) {
    DescriptorImage image =
        new DescriptorImage(symbol, HEADER_SIZE + Kind.STRUCT.extraWords * WORD);
    writeShape(image, layout, 0, 0, Kind.STRUCT);
    image.cell(Constant.NULL);
    image.cell(mask(layout));
    image.int32(image.name("map.group", false));
    return image;
  }

  private void writeKindPart() {
    switch (type.underlying()) {
      case PointerType pointer -> writeType(pointer.element());
      case SliceType slice -> writeType(slice.element());
      case ArrayType array -> {
        writeType(array.element());
        writeType(new SliceType(array.element()));
        image.word(array.length());
      }
      case ChanType channel -> {
        writeType(channel.element());
        image.word(
            switch (channel.direction()) {
              case RECEIVE -> 1;
              case SEND -> 2;
              case BOTH -> 3;
            });
      }
      case Signature function -> {
        int results = function.results().size() | (function.variadic() ? VARIADIC : 0);
        image.pair(function.params().size(), results);
        image.int32(0);
      }
      case InterfaceType literal -> {
        image.interior(image.path(packagePath()));
        image.slice(tableOffset, literal.methods().size());
      }
      case StructType struct -> {
        image.interior(
            struct.fields().stream()
                .filter(field -> !field.isExported())
                .findFirst()
                .map(field -> image.path(field.packagePath()))
                .orElse(0));
        image.slice(tableOffset, struct.fields().size());
      }
      case MapType map -> writeMap(map);
      default -> {}
    }
  }

  private void writeMap(MapType map) {
    MapLayout layout = MapLayout.of(map, shapes);
    Plan key = comparisons.plan(map.key());
    writeType(map.key());
    writeType(map.element());
    image.cell(descriptors.mapGroup(layout.group()));
    image.cell(descriptors.funcValue(descriptors.hashFunction(map.key())));
    image.word(layout.group().size());
    if (descriptors.release.has(Change.MAP_STRIDES)) {
      image.word(MapLayout.SLOTS_OFFSET);
      image.word(layout.slotSize());
      image.word(MapLayout.SLOTS_OFFSET + layout.elementOffset());
    }
    image.word(layout.slotSize());
    image.word(layout.elementOffset());
    // Equal keys can differ in the sign of a zero, or in how much memory they keep alive.
    image.int32(
        (key.primitives().isEmpty() ? 0 : MAP_UPDATES_KEY)
            | (key.mayPanic() ? MAP_HASH_MAY_PANIC : 0)
            | (layout.indirectKey() ? MAP_INDIRECT_KEY : 0)
            | (layout.indirectElement() ? MAP_INDIRECT_ELEMENT : 0));
    image.int32(0);
  }

  private void writeUncommon() {
    image.int32(image.path(packagePath()));
    image.pair(methods.size(), (int) methods.stream().filter(Symbol::isExported).count());
    image.int32(UNCOMMON_SIZE + tableSize(type));
    image.int32(0);
  }

  private void writeTable() {
    switch (type.underlying()) {
      case Signature function -> {
        function.paramTypes().forEach(this::writeType);
        function.resultTypes().forEach(this::writeType);
      }
      case InterfaceType literal -> {
        for (Func method : literal.methods()) {
          image.int32(image.methodName(method, packagePath()));
          image.relative(descriptors.type(method.signature()));
        }
      }
      case StructType struct -> {
        for (int i = 0; i < struct.fields().size(); i++) {
          image.interior(image.fieldName(struct.field(i)));
          writeType(struct.field(i).type());
          image.word(shapes.offsetOf(struct, i));
        }
      }
      // reflect.MapOf must find this type: its own would hash differently, yet convert to ours.
      case MapType map when type instanceof NamedType -> writeType(map);
      default -> {}
    }
  }

  private void writeType(Type other) {
    image.cell(descriptors.type(other));
  }

  private @Nullable String packagePath() {
    if (type == BasicType.UNSAFE_POINTER) {
      return "unsafe";
    }
    return Types.withoutPointer(type) instanceof NamedType named
        ? named.symbol().packagePath()
        : null;
  }
}
