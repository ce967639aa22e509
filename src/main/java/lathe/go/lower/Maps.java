package lathe.go.lower;

import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.MapType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.ir.Value;

/** Operations on maps, which {@code internal/runtime/maps} implements. */
final class Maps {
  private static final int GROUP_SLOTS = 8;
  private static final long EMPTY_CONTROLS = 0x8080808080808080L;
  private static final long LARGEST_INLINE_ENTRY = 128;
  private static final long ZERO_VALUE_SIZE = 1024;
  private static final long DIRECTORY_OFFSET = 16;
  private static final Layout HEADER = new Layout(48, 8, List.of(new Layout.Run(16, 1, 8)));
  private static final Layout ITERATOR = Layout.pointerWords(12);

  /** From this many constant entries on, a literal is filled from tables. */
  private static final int TABLE_THRESHOLD = 12;

  private Maps() {}

  static MapType typeOf(Operand map) {
    return (MapType) map.type().underlying();
  }

  /** Makes a map. One that does not escape starts in the frame. */
  static Operand make(Body b, Type type, Value hint) {
    MapType map = (MapType) type.underlying();
    Layout groupLayout = groupLayout(b, map);
    Value header = b.ir.value(new Op.Scratch(HEADER), PTR);
    b.when(
        b.ir.compare(Op.Compare.NE, header, NULL),
        () -> {
          b.ir.effect(new Op.Zero(HEADER), header, word(1));
          Value group = b.ir.value(new Op.Scratch(groupLayout), PTR);
          Value small = b.ir.compare(Op.Compare.SLE, hint, word(GROUP_SLOTS));
          b.when(
              b.ir.binary(Op.Binary.AND, small, b.ir.compare(Op.Compare.NE, group, NULL)),
              () -> {
                b.ir.effect(new Op.Zero(groupLayout), group, word(1));
                b.ir.store(group, word(EMPTY_CONTROLS));
                b.ir.store(b.ir.offset(header, DIRECTORY_OFFSET), group);
              });
        });
    Value made = b.runtime("makemap", PTR, b.descriptor(type), hint, header);
    return Operand.of(type, b.ir.value(Op.Hint.ALIAS, PTR, made, header));
  }

  private static Layout groupLayout(Body b, MapType map) {
    Type slot = Closures.record(List.of(slotPart(b, map.key()), slotPart(b, map.element())));
    return b.shape(Closures.record(List.of(BasicType.UINT64, new ArrayType(slot, GROUP_SLOTS))))
        .layout();
  }

  private static Type slotPart(Body b, Type type) {
    return b.shape(type).size() > LARGEST_INLINE_ENTRY ? BasicType.UNSAFE_POINTER : type;
  }

  static Operand literal(Body b, Expr.CompositeLit literal, Type type) {
    MapType mapType = (MapType) type.underlying();
    b.at(literal);
    Operand map = make(b, type, word(literal.elements().size()));
    List<Expr.KeyValue> constant = new ArrayList<>();
    List<Expr.KeyValue> others = new ArrayList<>();
    for (Expr element : literal.elements()) {
      Expr.KeyValue entry = (Expr.KeyValue) element;
      boolean tabular =
          literal.elements().size() >= TABLE_THRESHOLD
              && StaticData.isConstant(b, entry.key(), mapType.key())
              && StaticData.isConstant(b, entry.value(), mapType.element());
      (tabular ? constant : others).add(entry);
    }
    if (!constant.isEmpty()) {
      fillFromTables(b, map, constant);
    }
    for (Expr.KeyValue entry : others) {
      EvaluationOrder.hoist(b, entry);
      Operand key = Expressions.valueAs(b, entry.key(), mapType.key());
      Operand value = Expressions.valueAs(b, entry.value(), mapType.element());
      b.at(entry);
      assign(b, map, key, value);
    }
    return map;
  }

  private static void fillFromTables(Body b, Operand map, List<Expr.KeyValue> entries) {
    Type key = typeOf(map).key();
    Type element = typeOf(map).element();
    Value keys = StaticData.table(b, key, entries.stream().map(Expr.KeyValue::key).toList());
    Value values =
        StaticData.table(b, element, entries.stream().map(Expr.KeyValue::value).toList());
    b.repeat(
        word(entries.size()),
        i ->
            assign(
                b,
                map,
                Memory.load(b, key, Memory.element(b, keys, key, i)),
                Memory.load(b, element, Memory.element(b, values, element, i))));
  }

  static Operand lookUp(Body b, Expr.Index index) {
    Operand map = Expressions.value(b, index.operand());
    return lookUp(b, map, keyToFind(b, map, index));
  }

  static Operand lookUp(Body b, Operand map, Operand key) {
    Type element = typeOf(map).element();
    if (b.shape(element).size() > ZERO_VALUE_SIZE) {
      return lookUpChecked(b, map, key).getFirst();
    }
    return Memory.load(b, element, call(b, "mapaccess1", List.of(PTR), map, key).getFirst());
  }

  static List<Operand> lookUpChecked(Body b, Expr.Index index) {
    Operand map = Expressions.value(b, index.operand());
    return lookUpChecked(b, map, keyToFind(b, map, index));
  }

  private static List<Operand> lookUpChecked(Body b, Operand map, Operand key) {
    Type element = typeOf(map).element();
    List<Value> found = call(b, "mapaccess2", List.of(PTR, I1), map, key);
    Value address = found.get(0);
    if (b.shape(element).size() > ZERO_VALUE_SIZE) {
      address = b.ir.select(found.get(1), address, Memory.addressOf(b, Memory.zero(b, element)));
    }
    return List.of(Memory.load(b, element, address), Operand.of(BasicType.BOOL, found.get(1)));
  }

  private static Operand keyToFind(Body b, Operand map, Expr.Index index) {
    Expr expr = index.indices().getFirst();
    Type type = typeOf(map).key();
    Operand key =
        Types.isString(type) ? Strings.borrowed(b, expr) : Expressions.valueAs(b, expr, type);
    b.at(index);
    return key;
  }

  static void assign(Body b, Operand map, Operand key, Operand value) {
    // The value may lie in the map, which the insertion may move.
    Operand stable = Memory.snapshot(b, value);
    Memory.store(b, insert(b, map, key), stable);
  }

  /** Returns the address of a key's element, which is zero if the key is new. */
  static Value insert(Body b, Operand map, Operand key) {
    Operand stable = Memory.snapshot(b, key);
    if (stable instanceof Operand.Stored stored) {
      Memory.retainContents(b, key.type(), stored.address());
    } else {
      stable.parts().stream()
          .filter(part -> part.type() == PTR)
          .forEach(part -> b.ir.effect(Op.Hint.ESCAPE, part));
    }
    return call(b, "mapassign", List.of(PTR), map, stable).getFirst();
  }

  static void delete(Body b, Operand map, Operand key) {
    call(b, "mapdelete", List.of(), map, key);
  }

  private static List<Value> call(
      Body b, String name, List<Scalar> results, Operand map, Operand key) {
    List<Value> arguments = new ArrayList<>(List.of(b.descriptor(map.type()), map.scalar()));
    String variant = variant(b, typeOf(map), name.equals("mapassign"));
    if (variant.isEmpty()) {
      arguments.add(Memory.addressOf(b, key));
    } else if (key instanceof Operand.Scalars
        && (key.parts().size() == 1 || Types.isString(key.type()))) {
      arguments.addAll(key.parts());
    } else {
      arguments.add(
          b.ir.load(Scalar.integer(b.shape(key.type()).size()), Memory.addressOf(b, key)));
    }
    return b.runtime(name + variant, results, arguments.toArray(Value[]::new));
  }

  /** Returns the suffix of the functions that are specialised for the key, if there are any. */
  private static String variant(Body b, MapType map, boolean inserts) {
    if (b.shape(map.element()).size() > LARGEST_INLINE_ENTRY) {
      return "";
    }
    if (Types.isString(map.key())) {
      return "_faststr";
    }
    Layout key = b.shape(map.key()).layout();
    if ((key.size() != 4 && key.size() != 8) || !b.unit.descriptors.isPlainMemory(map.key())) {
      return "";
    }
    return "_fast" + key.size() * Byte.SIZE + (inserts && key.hasPointers() ? "ptr" : "");
  }

  /** Starts an iteration. The first two words of the result point to the key and the element. */
  static Value startIteration(Body b, Operand map) {
    Value iterator = b.ir.slot(ITERATOR);
    b.ir.effect(new Op.Zero(ITERATOR), iterator, word(1));
    b.runtime("mapIterStart", b.descriptor(map.type()), map.scalar(), iterator);
    return iterator;
  }

  static Value length(Body b, Operand map) {
    Value exists = b.ir.compare(Op.Compare.NE, map.scalar(), NULL);
    return b.orElse(exists, () -> b.ir.load(I64, map.scalar(), Op.Access.LENGTH), word(0));
  }
}
