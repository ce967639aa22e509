package lathe.go.lower.meta;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.InterfaceType;
import lathe.go.types.NotInHeap;
import lathe.go.types.PointerType;
import lathe.go.types.Sizes;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.TypeLimitException;
import lathe.ir.Layout;
import lathe.ir.Scalar;
import lathe.ir.Signature;
import lathe.ir.Signature.Parameter;
import lathe.ir.Signature.Role;
import org.jspecify.annotations.Nullable;

/**
 * How values are held. A <em>scalar-like</em> type travels as at most {@link #MOST_PARTS} scalars;
 * any other lives in memory. The overlay of package reflect applies the same rules at run time.
 */
public final class Shapes {
  /** The greatest number of scalars in a scalar-like type. */
  public static final int MOST_PARTS = 8;

  private static final long ADDRESS_SPACE = 1L << 50;

  static final int WORD = Scalar.PTR.size();

  /**
   * One scalar of a value.
   *
   * @param offset its place in memory, in bytes
   * @param isLength whether it is a length or capacity, and so never negative
   */
  public record Part(Scalar scalar, long offset, boolean isLength) {}

  private record Shape(Layout layout, @Nullable List<Part> parts) {}

  private static final Part POINTER = new Part(Scalar.PTR, 0, false);
  private static final Part LENGTH = new Part(Scalar.I64, WORD, true);
  private static final Part CAPACITY = new Part(Scalar.I64, 2L * WORD, true);

  private final Sizes sizes;
  private final NotInHeap notInHeap = new NotInHeap();
  private final Map<Type, Shape> shapes = new HashMap<>();

  public Shapes(Sizes sizes) {
    this.sizes = sizes;
  }

  public Layout layout(Type type) {
    return shape(type).layout();
  }

  public long sizeOf(Type type) {
    return layout(type).size();
  }

  /** Returns the offset in bytes of a field of a type whose underlying type is a struct. */
  public long offsetOf(Type struct, int field) {
    return sizes.offsetOf((StructType) struct.underlying(), field);
  }

  public boolean isScalarLike(Type type) {
    return shape(type).parts() != null;
  }

  /** Returns the parts of a scalar-like type, in order. */
  public List<Part> parts(Type type) {
    List<Part> parts = shape(type).parts();
    if (parts == null) {
      throw new IllegalArgumentException(type + " lives in memory");
    }
    return parts;
  }

  /** Returns the types of the parts of a scalar-like type. */
  public List<Scalar> scalars(Type type) {
    return parts(type).stream().map(Part::scalar).toList();
  }

  /** Returns the index among the parts of a scalar-like struct at which those of a field start. */
  public int firstPartOf(Type struct, int field) {
    StructType fields = (StructType) struct.underlying();
    int index = 0;
    for (int i = 0; i < field; i++) {
      index += parts(fields.field(i).type()).size();
    }
    return index;
  }

  /** Tells whether a value is itself the data word of an interface: it is exactly one pointer. */
  public boolean isDirect(Type type) {
    Layout layout = layout(type);
    return layout.size() == WORD && layout.hasPointers();
  }

  /**
   * Returns the signature, without context, of a function that takes the given receiver, if any.
   * The receiver that {@code function} declares is ignored.
   */
  public Signature signature(lathe.go.types.Signature function, @Nullable Type receiver) {
    List<Parameter> parameters = new ArrayList<>();
    List<Scalar> results = new ArrayList<>();
    for (Type result : function.resultTypes()) {
      if (isScalarLike(result)) {
        results.addAll(scalars(result));
      } else {
        parameters.add(new Parameter(Scalar.PTR, Role.RESULT, sizeOf(result)));
      }
    }
    if (receiver != null) {
      addParameter(receiver, parameters);
    }
    function.params().forEach(parameter -> addParameter(parameter.type(), parameters));
    return new Signature(List.copyOf(parameters), List.copyOf(results), false);
  }

  private void addParameter(Type type, List<Parameter> parameters) {
    if (isScalarLike(type)) {
      parts(type).forEach(part -> parameters.add(Parameter.of(part.scalar())));
    } else {
      parameters.add(new Parameter(Scalar.PTR, Role.INDIRECT, sizeOf(type)));
    }
  }

  private Shape shape(Type type) {
    Shape shape = shapes.get(type);
    if (shape == null) {
      shape = measure(type);
      shapes.put(type, shape);
    }
    return shape;
  }

  private Shape measure(Type type) {
    long size = sizes.sizeOf(type);
    if (size == Sizes.TOO_LARGE || size >= ADDRESS_SPACE) {
      throw new TypeLimitException("type " + type + " larger than address space");
    }
    int alignment = sizes.alignOf(type);
    if (size == 0) {
      return new Shape(Layout.plain(0, alignment), List.of());
    }
    PointerRuns pointers = new PointerRuns();
    List<Part> parts =
        switch (type.underlying()) {
          case ArrayType array -> {
            Shape element = shape(array.element());
            pointers.addRepeated(element.layout(), array.length());
            yield array.length() == 1 ? element.parts() : null;
          }
          case StructType struct -> measureFields(struct, pointers);
          // As in gc, where reflection relies on it, the collector does not see such a pointer.
          case PointerType(Type target) when notInHeap.holdsFor(target) -> List.of(POINTER);
          case Type primitive -> {
            List<Part> all = primitiveParts(primitive, size);
            all.stream()
                .filter(part -> part.scalar() == Scalar.PTR)
                .forEach(part -> pointers.addWord(part.offset()));
            yield all;
          }
        };
    return new Shape(new Layout(size, alignment, pointers.runs()), parts);
  }

  private @Nullable List<Part> measureFields(StructType struct, PointerRuns pointers) {
    List<Part> parts = new ArrayList<>();
    for (int i = 0; i < struct.fields().size(); i++) {
      Shape field = shape(struct.field(i).type());
      long offset = sizes.offsetOf(struct, i);
      pointers.add(field.layout(), offset);
      List<Part> inner = field.parts();
      if (parts == null || inner == null || parts.size() + inner.size() > MOST_PARTS) {
        parts = null;
        continue;
      }
      for (Part part : inner) {
        parts.add(new Part(part.scalar(), offset + part.offset(), part.isLength()));
      }
    }
    return parts == null ? null : List.copyOf(parts);
  }

  private static List<Part> primitiveParts(Type type, long size) {
    return switch (type) {
      case SliceType _ -> List.of(POINTER, LENGTH, CAPACITY);
      case InterfaceType _ -> repeat(Scalar.PTR, 2);
      case BasicType basic when basic.isString() -> List.of(POINTER, LENGTH);
      case BasicType basic when basic.isBoolean() -> repeat(Scalar.I1, 1);
      case BasicType basic when basic.isInteger() -> repeat(Scalar.integer(size), 1);
      case BasicType basic when basic.isFloat() -> repeat(floatOf(size), 1);
      case BasicType basic when basic.isComplex() -> repeat(floatOf(size / 2), 2);
      default -> List.of(POINTER);
    };
  }

  private static Scalar floatOf(long size) {
    return size == Scalar.F32.size() ? Scalar.F32 : Scalar.F64;
  }

  private static List<Part> repeat(Scalar scalar, int count) {
    List<Part> parts = new ArrayList<>();
    for (long i = 0; i < count; i++) {
      parts.add(new Part(scalar, i * scalar.size(), false));
    }
    return List.copyOf(parts);
  }
}
