package lathe.go.lower;

import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.PointerType;
import lathe.go.types.SliceType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Constant;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Making, slicing, appending to and copying slices. */
final class Slices {
  /** The size of the largest object, as the runtime has it. */
  private static final long MAX_ALLOCATION = 1L << 48;

  /** As in gc, since programs can see the capacity. */
  private static final long FIRST_BUFFER_SIZE = 32;

  private Slices() {}

  static Type elementOf(Type slice) {
    return ((SliceType) slice.underlying()).element();
  }

  static Operand make(Body b, Type type, Value length, Value capacity) {
    checkSize(b, elementOf(type), length, "panicmakeslicelen");
    if (!capacity.equals(length)) {
      checkSize(b, elementOf(type), capacity, "panicmakeslicecap");
      b.check(b.ir.compare(Op.Compare.ULE, length, capacity), "panicmakeslicecap");
    }
    return Operand.of(type, Memory.allocate(b, elementOf(type), capacity, true), length, capacity);
  }

  private static void checkSize(Body b, Type element, Value count, String failure) {
    long size = b.shape(element).size();
    long most = size == 0 ? Long.MAX_VALUE : MAX_ALLOCATION / size;
    b.check(b.ir.compare(Op.Compare.ULE, count, word(most)), failure);
  }

  static Operand slice(Body b, Expr.Slice expr) {
    Type from = b.typeOf(expr.operand()).underlying();
    Operand whole = asSequence(b, expr, from);
    boolean isString = whole.parts().size() == 2;
    Value capacity = whole.parts().getLast();
    Value low = expr.low() == null ? word(0) : Expressions.index(b, expr.low());
    Value high = expr.high() == null ? whole.part(1) : Expressions.index(b, expr.high());
    Value max = expr.max() == null ? capacity : Expressions.index(b, expr.max());
    b.at(expr);
    boolean ofSlice = from instanceof SliceType;
    if (expr.max() != null) {
      check(b, ofSlice ? Bounds.MAX_CAPACITY : Bounds.MAX_LENGTH, expr.max(), max, capacity);
      check(b, Bounds.HIGH_MAX, expr.high(), high, max);
      check(b, Bounds.LOW_HIGH_OF_THREE, expr.low(), low, high);
    } else {
      check(b, ofSlice ? Bounds.HIGH_CAPACITY : Bounds.HIGH_LENGTH, expr.high(), high, capacity);
      check(b, Bounds.LOW_HIGH, expr.low(), low, high);
    }
    Type type = b.typeOf(expr);
    Value base = whole.part(0);
    if (!low.equals(word(0))) {
      high = b.ir.binary(Op.Binary.SUB, high, low);
      max = isString ? high : b.ir.binary(Op.Binary.SUB, max, low);
      // An empty result stays at the start, so that it does not keep the next object alive.
      Value step = b.ir.select(b.ir.compare(Op.Compare.NE, max, word(0)), low, word(0));
      base = Memory.element(b, base, isString ? BasicType.UINT8 : elementOf(type), step);
    }
    return isString ? Operand.of(type, base, high) : Operand.of(type, base, high, max);
  }

  private static Operand asSequence(Body b, Expr.Slice expr, Type from) {
    if (!(Types.withoutPointer(from).underlying() instanceof ArrayType array)) {
      return Expressions.value(b, expr.operand());
    }
    Value base;
    if (from instanceof PointerType) {
      Value pointer = Expressions.value(b, expr.operand()).scalar();
      b.at(expr);
      base = b.nonNil(pointer);
    } else {
      base = Places.address(b, expr.operand());
    }
    Value length = word(array.length());
    return Operand.of(new SliceType(array.element()), base, length, length);
  }

  private static void check(
      Body b, Bounds bounds, @Nullable Expr written, Value value, Value limit) {
    if (written != null && !value.equals(word(0))) {
      bounds.check(b, value, Types.isUnsigned(b.typeOf(written)), limit);
    }
  }

  /** Converts a slice to an array or to a pointer to one. */
  static Operand toArray(Body b, Operand slice, Type type) {
    ArrayType array = (ArrayType) Types.withoutPointer(type.underlying()).underlying();
    Bounds.CONVERSION.check(b, word(array.length()), false, slice.part(1));
    return type.underlying() instanceof PointerType
        ? Operand.of(type, slice.part(0))
        : new Operand.Stored(type, slice.part(0), false);
  }

  /** Makes a slice of fresh memory that holds the values. */
  static Operand of(Body b, Type type, List<Operand> elements) {
    if (elements.isEmpty()) {
      return Memory.zero(b, type);
    }
    Value length = word(elements.size());
    Value base = Memory.allocate(b, elementOf(type), length, false);
    storeAll(b, base, elementOf(type), elements);
    return Operand.of(type, base, length, length);
  }

  private static void storeAll(Body b, Value base, Type element, List<Operand> values) {
    for (int i = 0; i < values.size(); i++) {
      Memory.store(b, Memory.element(b, base, element, word(i)), values.get(i));
    }
  }

  static Operand append(Body b, Operand slice, List<Operand> elements) {
    if (elements.isEmpty()) {
      return slice;
    }
    Type element = elementOf(slice.type());
    List<Operand> values = new ArrayList<>();
    for (Operand value : elements) {
      // One store may overwrite what the next would read.
      values.add(elements.size() > 1 ? Memory.snapshot(b, value) : value);
    }
    Operand longer = extend(b, slice, word(values.size()), true);
    storeAll(b, Memory.element(b, longer.part(0), element, slice.part(1)), element, values);
    return longer;
  }

  /** Appends the elements of a slice or the bytes of a string. */
  static Operand appendAll(Body b, Operand slice, Operand more) {
    Type element = elementOf(slice.type());
    Operand longer = extend(b, slice, more.part(1), false);
    Value end = Memory.element(b, longer.part(0), element, slice.part(1));
    b.ir.effect(new Op.Copy(b.shape(element).layout()), end, more.part(0), more.part(1));
    return longer;
  }

  /**
   * Appends scalar values, or with {@code spread} the elements of one value, to the slice that was
   * read from {@code home}. Its base and capacity are written back only if it grows.
   */
  static void appendAt(Body b, Value home, Operand slice, List<Operand> values, boolean spread) {
    Type element = elementOf(slice.type());
    Value count = spread ? values.getFirst().part(1) : word(values.size());
    Value length = b.ir.binary(Op.Binary.ADD, slice.part(1), count);
    List<Value> base =
        b.choose(
            b.ir.compare(Op.Compare.ULE, length, slice.part(2)),
            Op.Expectation.TRUE,
            () -> List.of(slice.part(0)),
            () -> {
              List<Value> room = startOrGrow(b, slice, count, length);
              b.ir.store(home, room.get(0));
              b.ir.store(b.ir.offset(home, 2 * Memory.WORD), room.get(1));
              return List.of(room.get(0));
            });
    b.ir.store(b.ir.offset(home, Memory.WORD), length);
    Value end = Memory.element(b, base.getFirst(), element, slice.part(1));
    if (spread) {
      b.ir.effect(new Op.Copy(b.shape(element).layout()), end, values.getFirst().part(0), count);
    } else {
      storeAll(b, end, element, values);
    }
  }

  /** Appends zero values, for {@code append(slice, make([]T, count)...)}. */
  static Operand appendZeros(Body b, Operand slice, Value count) {
    Type element = elementOf(slice.type());
    b.check(b.ir.compare(Op.Compare.SLE, word(0), count), "panicmakeslicelen");
    Operand longer = extend(b, slice, count, false);
    Value end = Memory.element(b, longer.part(0), element, slice.part(1));
    b.ir.effect(new Op.Zero(b.shape(element).layout()), end, count);
    return longer;
  }

  /** As in gc, only elements that are listed one by one may start a slice in the frame. */
  private static Operand extend(Body b, Operand slice, Value count, boolean listed) {
    Value base = slice.part(0);
    Value length = b.ir.binary(Op.Binary.ADD, slice.part(1), count);
    List<Value> room =
        b.choose(
            b.ir.compare(Op.Compare.ULE, length, slice.part(2)),
            Op.Expectation.TRUE,
            () -> List.of(base, slice.part(2)),
            () -> listed ? startOrGrow(b, slice, count, length) : grow(b, slice, length));
    return Operand.of(slice.type(), room.get(0), length, room.get(1));
  }

  /** Returns a base and a capacity. A variable that does not escape starts out in the frame. */
  private static List<Value> startOrGrow(Body b, Operand slice, Value count, Value length) {
    Layout element = b.shape(elementOf(slice.type())).layout();
    long capacity = element.size() == 0 ? 0 : FIRST_BUFFER_SIZE / element.size();
    if (!(count instanceof Constant.Int few)
        || few.value() > capacity
        || capacity == 0
        || isField(slice)) {
      return grow(b, slice, length);
    }
    Value empty = b.ir.compare(Op.Compare.EQ, slice.part(1), word(0));
    Value buffer = b.ir.value(new Op.Spare(element.repeat(capacity)), PTR, empty);
    return b.choose(
        b.ir.compare(Op.Compare.NE, buffer, NULL),
        Op.Expectation.NONE,
        () -> List.of(buffer, word(capacity)),
        () -> grow(b, slice, length));
  }

  /** Tells whether a slice was read through a pointer, and so will most likely be stored back. */
  private static boolean isField(Operand slice) {
    Instruction source = definition(slice.part(0));
    if (source == null || !(source.op instanceof Op.Load)) {
      return false;
    }
    do {
      source = definition(source.operands[0]);
    } while (source != null && source.op instanceof Op.Offset);
    return source == null || !(source.op instanceof Op.Slot || source.op instanceof Op.Alloc);
  }

  private static @Nullable Instruction definition(Value value) {
    return value instanceof Register register ? register.definition() : null;
  }

  private static List<Value> grow(Body b, Operand slice, Value length) {
    Type element = elementOf(slice.type());
    Memory.retainContents(b, element, slice.part(0));
    Value[] arguments = {
      slice.part(0), slice.part(1), slice.part(2), length, b.descriptor(element)
    };
    return b.runtime("growSlice", List.of(PTR, I64), arguments);
  }

  /** Copies from a slice or string, and returns the number of elements. */
  static Value copy(Body b, Operand to, Operand from) {
    Value shorter = b.ir.compare(Op.Compare.SLT, from.part(1), to.part(1));
    Value count = b.ir.select(shorter, from.part(1), to.part(1));
    Layout element = b.shape(elementOf(to.type())).layout();
    b.ir.effect(new Op.Copy(element), to.part(0), from.part(0), count);
    return count;
  }
}
