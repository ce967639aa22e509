package lathe.go.lower;

import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.InterfaceType;
import lathe.go.types.SliceType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Puts values into interfaces and takes them out. */
final class Interfaces {
  private static final long ITAB_TYPE = 8;
  private static final long ITAB_METHODS = 24;
  private static final long FIRST_TABLE_ENTRY = 16;

  private Interfaces() {}

  static boolean isEmpty(Type type) {
    return ((InterfaceType) type.underlying()).methods().isEmpty();
  }

  /** Returns the first word of an interface that holds a concrete type. */
  static Constant typeWord(Unit unit, Type concrete, Type target) {
    return isEmpty(target)
        ? unit.descriptors.type(concrete)
        : unit.descriptors.itab(concrete, target);
  }

  /** Converts a fetched value to an interface that its type implements. */
  static Operand convert(Body b, Operand value, Type target) {
    if (!Types.isInterface(value.type())) {
      return Operand.of(target, typeWord(b.unit, value.type(), target), box(b, value));
    }
    if (value.type().underlying().equals(target.underlying())) {
      return value.as(target);
    }
    Value type = dynamicType(b, value);
    return Operand.of(target, isEmpty(target) ? type : findItab(b, type, target), value.part(1));
  }

  /** Converts a composite literal without allocating, or gives null if it is not constant. */
  static @Nullable Operand boxStatically(Body b, Expr literal, Type target) {
    Type type = b.typeOf(literal);
    if (b.shape(type).size() == 0 || b.unit.shapes.isDirect(type)) {
      return null;
    }
    Constant data = StaticData.readOnlyCopy(b, literal, type);
    return data == null ? null : Operand.of(target, typeWord(b.unit, type, target), data);
  }

  /** Returns the descriptor of the type in an interface, or null. */
  static Value dynamicType(Body b, Operand value) {
    Value first = value.scalar();
    if (isEmpty(value.type())) {
      return first;
    }
    return b.orElse(b.ir.compare(Op.Compare.NE, first, NULL), () -> itabType(b, first), NULL);
  }

  static Value itabType(Body b, Value itab) {
    return b.ir.load(PTR, b.ir.offset(itab, ITAB_TYPE), Op.Access.INVARIANT);
  }

  /** Returns the code of an interface's method, after a panic if the interface is nil. */
  static Value method(Body b, Operand value, int index) {
    Value entry = b.ir.offset(b.nonNil(value.scalar()), ITAB_METHODS + index * Memory.WORD);
    return b.ir.load(PTR, entry, Op.Access.INVARIANT);
  }

  /** Returns the itab of a dynamic type, or null if it does not implement the interface. */
  static Value findItab(Body b, Value type, Type target) {
    return b.orElse(
        b.ir.compare(Op.Compare.NE, type, NULL), () -> cachedItab(b, type, target), NULL);
  }

  /** Tries the type's first entry in the interface's {@code runtime.typeTable}. */
  private static Value cachedItab(Body b, Value type, Type target) {
    Value cache = b.unit.descriptors.itabCache(target);
    Value table = b.ir.load(PTR, cache);
    Value bits = b.ir.value(Op.Convert.POINTER_TO_INTEGER, I64, type);
    Value distance = b.ir.binary(Op.Binary.AND, bits, b.ir.load(I64, table));
    Value entry = b.ir.offset(b.ir.offset(table, FIRST_TABLE_ENTRY), distance);
    return b.choose(
            b.ir.compare(Op.Compare.EQ, b.ir.value(Op.Atomic.LOAD, I64, entry), bits),
            Op.Expectation.TRUE,
            () -> List.of(b.ir.load(PTR, b.ir.offset(entry, Memory.WORD))),
            () -> List.of(b.runtime("findItab", PTR, b.descriptor(target), type, cache)))
        .getFirst();
  }

  /** Returns the fetched value of a concrete type that an interface's data word stands for. */
  static Operand unbox(Body b, Type type, Value data) {
    return b.unit.shapes.isDirect(type) ? Operand.of(type, data) : Memory.load(b, type, data);
  }

  private static Value box(Body b, Operand value) {
    Type type = value.type();
    Shape shape = b.shape(type);
    if (b.unit.shapes.isDirect(type)) {
      return value.scalar();
    }
    if (shape.size() == 0) {
      return Memory.ZERO_BASE;
    }
    if (!shape.inMemory()) {
      if (shape.size() == 1) {
        Value table = Constant.address("runtime.staticuint64s");
        return Memory.element(b, table, BasicType.UINT64, b.ir.resize(value.scalar(), I64, false));
      }
      if (value.parts().stream().allMatch(Constant.class::isInstance)) {
        return StaticData.readOnlyCopy(b.unit, value);
      }
      String boxer = boxerOf(value, shape);
      if (boxer != null) {
        return boxSparingly(b, value, boxer);
      }
    }
    Value data = Memory.allocate(b, type, word(1), false);
    Memory.store(b, data, value);
    return data;
  }

  /** Names the runtime function that boxes small numbers and empty sequences without memory. */
  private static @Nullable String boxerOf(Operand value, Shape shape) {
    if (shape.parts().size() == 1 && shape.size() == value.scalar().type().size()) {
      return value.scalar().type() == PTR ? null : "boxNumber";
    }
    if (Types.isString(value.type())) {
      return "convTstring";
    }
    return value.type().underlying() instanceof SliceType ? "convTslice" : null;
  }

  private static Value boxSparingly(Body b, Operand value, String boxer) {
    Value local = b.ir.value(new Op.Scratch(b.shape(value.type()).layout()), PTR);
    return b.choose(
            b.ir.compare(Op.Compare.NE, local, NULL),
            Op.Expectation.NONE,
            () -> {
              Memory.store(b, local, value);
              return List.of(local);
            },
            () -> List.of(b.runtime(boxer, PTR, boxerArguments(b, value))))
        .getFirst();
  }

  private static Value[] boxerArguments(Body b, Operand value) {
    if (value.parts().size() > 1) {
      return value.parts().toArray(Value[]::new);
    }
    Value bits = value.scalar();
    if (bits.type().isFloat()) {
      bits = b.ir.value(Op.Convert.BITCAST, Scalar.integer(bits.type().size()), bits);
    }
    return new Value[] {b.ir.resize(bits, I64, false)};
  }
}
