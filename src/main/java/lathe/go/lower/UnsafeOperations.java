package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Builtin;
import lathe.go.types.NamedType;
import lathe.go.types.PointerType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Value;

/** Package unsafe, and the patterns that its documentation allows. */
final class UnsafeOperations {
  private UnsafeOperations() {}

  /**
   * Converts an integer to a pointer. If it is arithmetic on converted pointers, the result points
   * into their objects, which escape analysis must know.
   */
  static Value pointerFromInteger(Body b, Expr integer) {
    List<Value> origins = new ArrayList<>();
    findOrigins(b, integer, origins);
    Value address = Expressions.value(b, integer).scalar();
    Value pointer = b.ir.value(Op.Convert.INTEGER_TO_POINTER, PTR, address);
    if (origins.isEmpty()) {
      return pointer;
    }
    origins.addFirst(pointer);
    return b.ir.value(Op.Hint.ALIAS, PTR, origins.toArray(Value[]::new));
  }

  /** Evaluates, and collects, the pointers that an integer expression is computed from. */
  static void findOrigins(Body b, Expr integer, List<Value> origins) {
    if (b.info().constantOf(integer) != null || !Types.isInteger(b.typeOf(integer))) {
      return;
    }
    Expr converted = Conversions.operandOf(b, integer);
    if (converted != null && b.typeOf(converted).underlying() == BasicType.UNSAFE_POINTER) {
      Operand pointer = Expressions.value(b, converted);
      b.evaluated.put(converted, List.of(pointer));
      origins.add(pointer.scalar());
    } else if (isHeaderData(b, integer)) {
      Value pointer = b.ir.load(PTR, Places.address(b, integer));
      Value address = b.ir.value(Op.Convert.POINTER_TO_INTEGER, I64, pointer);
      b.evaluated.put(integer, List.of(Operand.of(BasicType.UINTPTR, address)));
      origins.add(pointer);
    } else if (integer.unparen() instanceof Expr.Binary binary) {
      findOrigins(b, binary.left(), origins);
      if (!binary.op().isShift()) {
        findOrigins(b, binary.right(), origins);
      }
    }
  }

  /**
   * Tells whether an expression is the integer that stands for the pointer of a slice or string.
   */
  private static boolean isHeaderData(Body b, Expr expr) {
    return expr.unparen() instanceof Expr.Selector selector
        && selector.name().value().equals("Data")
        && b.info().selectionOf(selector) != null
        && b.typeOf(selector.operand()).underlying() instanceof PointerType(NamedType header)
        && (header.is("reflect", "SliceHeader") || header.is("reflect", "StringHeader"));
  }

  /** If an assignment sets the pointer of a slice or string, lets what it will point to escape. */
  static void noteAssignment(Body b, Expr target, Expr value) {
    if (isHeaderData(b, target)) {
      List<Value> origins = new ArrayList<>();
      findOrigins(b, value, origins);
      origins.forEach(origin -> b.ir.effect(Op.Hint.ESCAPE, origin));
    }
  }

  /** Evaluates Sizeof, Alignof or Offsetof of an operand whose type has type parameters. */
  static long measure(Body b, Builtin.Kind kind, Expr operand) {
    if (kind != Builtin.Kind.UNSAFE_OFFSETOF) {
      Layout layout = b.shape(b.typeOf(operand)).layout();
      return kind == Builtin.Kind.UNSAFE_SIZEOF ? layout.size() : layout.alignment();
    }
    Expr.Selector selector = (Expr.Selector) operand.unparen();
    Type type = Types.withoutPointer(b.typeOf(selector.operand()).underlying());
    long offset = 0;
    for (int index : requireNonNull(b.info().selectionOf(selector)).member().path()) {
      StructType struct = (StructType) type.underlying();
      offset += b.unit.shapes.offsetOf(struct, index);
      type = struct.field(index).type();
    }
    return offset;
  }

  /** Checks that so many elements fit between a pointer and the end of the address space. */
  static void checkExtent(Body b, Value pointer, Value length, long elementSize, String kind) {
    String failure = "panicunsafe" + kind;
    long most = elementSize == 0 ? Long.MAX_VALUE : Long.MAX_VALUE / elementSize;
    b.check(b.ir.compare(Op.Compare.ULE, length, word(most)), failure + "len");
    Value usable =
        b.ir.binary(
            Op.Binary.OR,
            b.ir.compare(Op.Compare.NE, pointer, NULL),
            b.ir.compare(Op.Compare.EQ, length, word(0)));
    b.check(usable, failure + "nilptr");
    Value address = b.ir.value(Op.Convert.POINTER_TO_INTEGER, I64, pointer);
    Value room = b.ir.binary(Op.Binary.SUB, word(0), address);
    Value size = b.ir.binary(Op.Binary.MUL, length, word(elementSize));
    b.check(b.ir.compare(Op.Compare.ULE, size, room), failure + "len");
  }
}
