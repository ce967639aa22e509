package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Constant.word;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.MapType;
import lathe.go.types.PointerType;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.Var;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Value;

/** Composite literals of structs, arrays and slices. */
final class Composites {
  /** A literal with more constant elements than this starts as a copy of read-only data. */
  private static final int MOST_STORED_CONSTANTS = 12;

  /** Up to this many values are computed before the allocation that they fill. */
  private static final int MOST_PENDING_VALUES = 16;

  /**
   * An expression for a field or element.
   *
   * @param offset its place in bytes, or {@link #BLANK}
   */
  record Element(long offset, Type type, Expr value) {
    /** The offset of a blank field, which stays zero. */
    static final long BLANK = -1;
  }

  private Composites() {}

  static Operand evaluate(Body b, Expr.CompositeLit literal) {
    Type type = b.typeOf(literal);
    if (type.underlying() instanceof PointerType(Type element)) {
      return Operand.of(type, allocate(b, literal, element));
    }
    return evaluate(b, literal, type);
  }

  private static Operand evaluate(Body b, Expr.CompositeLit literal, Type type) {
    return switch (type.underlying()) {
      case MapType _ -> Maps.literal(b, literal, type);
      case SliceType(Type element) -> {
        ArrayType array = new ArrayType(element, length(b, literal));
        Value length = word(array.length());
        Value base = build(b, literal, array, () -> Memory.allocate(b, element, length, true));
        yield Operand.of(type, base, length, length);
      }
      default -> {
        Value slot = build(b, literal, type, () -> Memory.addressOf(b, Memory.zero(b, type)));
        yield new Operand.Stored(type, slot, true);
      }
    };
  }

  /** Evaluates {@code &literal}. */
  static Value allocate(Body b, Expr.CompositeLit literal, Type type) {
    if (isAggregate(type)) {
      return build(b, literal, type, () -> Memory.allocate(b, type));
    }
    Operand value =
        b.evaluated.containsKey(literal)
            ? Expressions.value(b, literal)
            : evaluate(b, literal, type);
    Value address = Memory.allocate(b, type);
    Memory.store(b, address, value);
    return address;
  }

  /** Fills zeroed memory with a struct or array, and returns its address. */
  private static Value build(Body b, Expr.CompositeLit literal, Type type, Supplier<Value> zeroed) {
    List<Element> elements = leaves(b, literal, type);
    Map<Boolean, List<Element>> byConstancy =
        elements.stream()
            .collect(Collectors.partitioningBy(e -> StaticData.isConstant(b, e.value, e.type)));
    List<Element> constants = requireNonNull(byConstancy.get(true));
    Value template = null;
    if (constants.size() > MOST_STORED_CONSTANTS) {
      template = StaticData.readOnly(b, type, constants);
      elements = requireNonNull(byConstancy.get(false));
    }
    List<Operand> pending = new ArrayList<>();
    for (Element element : elements.size() <= MOST_PENDING_VALUES ? elements : List.<Element>of()) {
      pending.add(Expressions.valueAs(b, element.value, element.type));
    }
    b.at(literal);
    Value address = zeroed.get();
    if (template != null) {
      b.ir.effect(new Op.Copy(b.shape(type).layout()), address, template, word(1));
    }
    for (int i = 0; i < elements.size(); i++) {
      Element element = elements.get(i);
      Operand value =
          pending.isEmpty() ? Expressions.valueAs(b, element.value, element.type) : pending.get(i);
      if (element.offset != Element.BLANK) {
        Memory.store(b, b.ir.offset(address, element.offset), value);
      }
    }
    return address;
  }

  /** Returns the elements of a struct or array literal, with nested ones spread out in place. */
  static List<Element> leaves(Body b, Expr.CompositeLit literal, Type type) {
    List<Element> leaves = new ArrayList<>();
    addLeaves(b, literal, type, 0, leaves);
    return leaves;
  }

  private static void addLeaves(
      Body b, Expr.CompositeLit literal, Type type, long start, List<Element> leaves) {
    long index = 0;
    for (Expr written : literal.elements()) {
      Expr value = written instanceof Expr.KeyValue entry ? entry.value() : written;
      Element element;
      if (type.underlying() instanceof StructType) {
        List<Integer> path =
            written instanceof Expr.KeyValue entry
                ? b.info().fieldPathOf(entry)
                : List.of((int) index);
        element = field(b, new Element(start, type, value), path);
      } else {
        index = written instanceof Expr.KeyValue entry ? keyOf(b, entry) : index;
        Type each = ((ArrayType) type.underlying()).element();
        element = new Element(start + index * b.shape(each).size(), each, value);
      }
      if (element.offset != Element.BLANK
          && value.unparen() instanceof Expr.CompositeLit inner
          && isAggregate(element.type)) {
        addLeaves(b, inner, element.type, element.offset, leaves);
      } else {
        leaves.add(element);
      }
      index++;
    }
  }

  /** Narrows the place of a struct to the field that a path leads to. */
  private static Element field(Body b, Element whole, List<Integer> path) {
    Element part = whole;
    for (int index : path) {
      StructType struct = (StructType) part.type.underlying();
      Var field = struct.field(index);
      long offset = part.offset + b.unit.shapes.offsetOf(struct, index);
      part = new Element(field.isBlank() ? Element.BLANK : offset, field.type(), part.value);
    }
    return part;
  }

  static boolean isAggregate(Type type) {
    return type.underlying() instanceof StructType || type.underlying() instanceof ArrayType;
  }

  /** Returns the length of a slice literal. */
  static long length(Body b, Expr.CompositeLit literal) {
    long length = 0;
    long index = 0;
    for (Expr element : literal.elements()) {
      index = (element instanceof Expr.KeyValue entry ? keyOf(b, entry) : index) + 1;
      length = Math.max(length, index);
    }
    return length;
  }

  private static long keyOf(Body b, Expr.KeyValue entry) {
    var key = requireNonNull(b.info().constantOf(entry.key()));
    return ((Constant.Int) ConstantValues.of(b.unit, key, BasicType.INT).scalar()).value();
  }
}
