package lathe.go.lower;

import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.List;
import lathe.go.lower.meta.MapLayout;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.MapType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Constant;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.ir.Value;

/** Operations on maps, which call the runtime's functions for their kind of key. */
final class Maps {
  private static final long EMPTY_CONTROLS = 0x8080808080808080L;
  private static final long ZERO_VALUE_SIZE = 1024;
  private static final long DIRECTORY_OFFSET = 16;
  private static final Layout HEADER = new Layout(48, 8, List.of(new Layout.Run(16, 1, 8)));
  private static final Layout ITERATOR = new Layout(80, 8, List.of(new Layout.Run(0, 3, 8)));
  private static final long PAIR = 2 * Memory.WORD;

  /** From this many constant entries on, a literal is filled from tables. */
  private static final int TABLE_THRESHOLD = 12;

  private Maps() {}

  static MapType typeOf(Operand map) {
    return (MapType) map.type().underlying();
  }

  private static MapLayout layoutOf(Body b, Type type) {
    return MapLayout.of((MapType) type.underlying(), b.unit.shapes);
  }

  /** Makes a map. A small one that does not escape has its group in the frame. */
  static Operand make(Body b, Type type, Value hint) {
    Value header = b.ir.value(new Op.Alloc(HEADER, true), PTR, word(1), NULL);
    Runnable reserve = () -> b.runtime("makemap", PTR, b.descriptor(type), hint, header);
    if (!(hint instanceof Constant.Int constant)) {
      offerGroup(b, type, header);
      b.when(b.ir.compare(Op.Compare.SLT, word(MapLayout.GROUP_SLOTS), hint), reserve);
    } else if (constant.value() > MapLayout.GROUP_SLOTS) {
      reserve.run();
    } else {
      offerGroup(b, type, header);
    }
    return Operand.of(type, header);
  }

  private static void offerGroup(Body b, Type type, Value header) {
    Layout layout = layoutOf(b, type).group();
    Value group = b.ir.value(new Op.Scratch(layout), PTR);
    b.when(
        b.ir.compare(Op.Compare.NE, group, NULL),
        () -> {
          b.ir.effect(new Op.Zero(layout), group, word(1));
          b.ir.store(group, word(EMPTY_CONTROLS));
          b.ir.store(b.ir.offset(header, DIRECTORY_OFFSET), group);
        });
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
    return lookUpChecked(b, map, key).getFirst();
  }

  static List<Operand> lookUpChecked(Body b, Expr.Index index) {
    Operand map = Expressions.value(b, index.operand());
    return lookUpChecked(b, map, keyToFind(b, map, index));
  }

  private static List<Operand> lookUpChecked(Body b, Operand map, Operand key) {
    Type element = typeOf(map).element();
    List<Value> found = call(b, "mapFind", List.of(PTR, I1), map, key);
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
    return call(b, "mapInsert", List.of(PTR), map, stable).getFirst();
  }

  static void delete(Body b, Operand map, Operand key) {
    call(b, "mapDelete", List.of(), map, key);
  }

  private static List<Value> call(
      Body b, String name, List<Scalar> results, Operand map, Operand key) {
    List<Value> arguments = new ArrayList<>(List.of(b.descriptor(map.type()), map.scalar()));
    Type type = typeOf(map).key();
    long size = b.shape(type).size();
    boolean direct = layoutOf(b, map.type()).isDirect();
    String suffix = "";
    if (direct && Types.isString(type)) {
      suffix = "String";
      arguments.addAll(Memory.fetch(b, key).parts());
    } else if (direct && size > 0 && size <= PAIR && b.unit.descriptors.isPlainMemory(type)) {
      boolean exact = Long.bitCount(size) == 1;
      suffix = exact ? Long.toString(size * Byte.SIZE) : "Padded";
      arguments.addAll(exact ? bitsOf(b, key, size) : padded(b, key));
    } else {
      arguments.add(Memory.addressOf(b, key));
    }
    return b.runtime(name + suffix, results, arguments.toArray(Value[]::new));
  }

  /** Returns plain memory as one integer, or as two words. */
  private static List<Value> bitsOf(Body b, Operand key, long size) {
    Scalar type = Scalar.integer(Math.min(size, Memory.WORD));
    if (key instanceof Operand.Scalars && key.parts().stream().allMatch(p -> p.type() == type)) {
      return key.parts();
    }
    Value address = Memory.addressOf(b, key);
    Value low = b.ir.load(type, address);
    return size > Memory.WORD
        ? List.of(low, b.ir.load(type, b.ir.offset(address, Memory.WORD)))
        : List.of(low);
  }

  /** Returns plain memory as two words that end in zeros. */
  private static List<Value> padded(Body b, Operand key) {
    Value low = b.ir.slot(Layout.plain(PAIR, (int) Memory.WORD));
    Value high = b.ir.offset(low, Memory.WORD);
    b.ir.store(low, word(0));
    b.ir.store(high, word(0));
    Memory.store(b, low, key);
    return List.of(b.ir.load(I64, low), b.ir.load(I64, high));
  }

  /** Returns an iterator that stands before the first entry. */
  static Value startIteration(Body b, Operand map) {
    Value iterator = b.ir.slot(ITERATOR);
    b.runtime("mapStart", b.descriptor(map.type()), map.scalar(), iterator);
    return iterator;
  }

  /** Advances an iterator, and returns the slot of the entry, or null at the end. */
  static Value nextSlot(Body b, Operand map, Value iterator) {
    return b.runtime("mapNext", PTR, map.scalar(), iterator);
  }

  static Operand keyIn(Body b, Operand map, Value slot) {
    boolean indirect = layoutOf(b, map.type()).indirectKey();
    return new Operand.Stored(typeOf(map).key(), indirect ? b.ir.load(PTR, slot) : slot, false);
  }

  static Operand elementIn(Body b, Operand map, Value slot) {
    MapLayout layout = layoutOf(b, map.type());
    Value place = b.ir.offset(slot, layout.elementOffset());
    Value address = layout.indirectElement() ? b.ir.load(PTR, place) : place;
    return new Operand.Stored(typeOf(map).element(), address, false);
  }

  static Value length(Body b, Operand map) {
    Value exists = b.ir.compare(Op.Compare.NE, map.scalar(), NULL);
    return b.orElse(exists, () -> b.ir.load(I64, map.scalar(), Op.Access.LENGTH), word(0));
  }
}
