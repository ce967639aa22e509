package lathe.go.lower;

import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.I8;
import static lathe.ir.Scalar.PTR;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import lathe.go.lower.Intrinsics.Expansion;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.ir.Value;

/** The expansions of the {@link Intrinsics}, by symbol. */
final class IntrinsicTable {
  private static final List<String> WIDTHS = List.of("", "8", "16", "32", "64");
  private static final long BYTE_REPEATER = 0x0101010101010101L;
  private static final long EMPTY_CONTROL = 0x80;

  private final Map<String, Expansion> table = new HashMap<>();

  private IntrinsicTable() {}

  static Map<String, Expansion> build() {
    IntrinsicTable builder = new IntrinsicTable();
    builder.addRuntime();
    builder.addFloats();
    builder.addBits();
    builder.addAtomics();
    builder.addMapGroups();
    return Map.copyOf(builder.table);
  }

  private void add(String symbol, BiFunction<Body, List<Value>, Value> expansion) {
    table.put(symbol, (b, arguments, _) -> List.of(expansion.apply(b, arguments)));
  }

  private void addEffect(String symbol, BiConsumer<Body, List<Value>> expansion) {
    table.put(
        symbol,
        (b, arguments, _) -> {
          expansion.accept(b, arguments);
          return List.of();
        });
  }

  /** Adds a function whose parameters and results are those of an operation. */
  private void addOp(String symbol, Op op) {
    table.put(symbol, (b, in, results) -> b.ir.values(op, results, in.toArray(Value[]::new)));
  }

  private void addRuntime() {
    add("runtime.getg", (b, _) -> b.ir.value(new Op.ThreadLoad(), PTR, word(0)));
    addOp("runtime.threadLoad", new Op.ThreadLoad());
    addOp("runtime.threadStore", new Op.ThreadStore());
    addOp("runtime.frameAddress", Op.Machine.FRAME_ADDRESS);
    addOp("runtime.returnAddress", Op.Machine.RETURN_ADDRESS);
    addOp("runtime.stackPointer", Op.Machine.STACK_POINTER);
    addOp("runtime.trap", Op.Machine.TRAP);
    addOp("runtime.memmove", new Op.Copy(Layout.BYTE));
    addOp("runtime.memclrNoHeapPointers", new Op.Zero(Layout.BYTE));
    addOp("runtime.memequal", new Op.MemoryEqual());
    add("runtime.matchBytes", (b, in) -> match(b, in.get(0), in.get(1)));
    addEffect("runtime.KeepAlive", (b, in) -> b.ir.effect(Op.Hint.KEEP_ALIVE, in.get(1)));
    for (String symbol : List.of("runtime.prefetch", "internal/runtime/sys.Prefetch")) {
      addEffect(
          symbol,
          (b, in) ->
              b.ir.effect(
                  Op.Machine.PREFETCH, b.ir.value(Op.Convert.INTEGER_TO_POINTER, PTR, in.get(0))));
    }
    addOp("internal/runtime/sys.GetCallerPC", Op.Machine.RETURN_ADDRESS);
    add(
        "internal/runtime/sys.GetCallerSP",
        (b, _) ->
            b.ir.binary(
                Op.Binary.ADD, b.ir.value(Op.Machine.FRAME_ADDRESS, I64), word(2 * Memory.WORD)));
    add("crypto/internal/constanttime.boolToUint8", (b, in) -> b.ir.resize(in.get(0), I8, false));
  }

  private void addFloats() {
    addOp("math.Sqrt", Op.Intrinsic.SQRT);
    addOp("math.sqrt", Op.Intrinsic.SQRT);
    addOp("math.Abs", Op.Intrinsic.FABS);
    addOp("math.Copysign", Op.Intrinsic.COPYSIGN);
    addOp("math.Floor", Op.Intrinsic.FLOOR);
    addOp("math.Ceil", Op.Intrinsic.CEIL);
    addOp("math.Trunc", Op.Intrinsic.FTRUNC);
    addOp("math.RoundToEven", Op.Intrinsic.ROUND_EVEN);
    addOp("math.FMA", Op.Intrinsic.FMA);
    for (String name :
        List.of("Float32bits", "Float64bits", "Float32frombits", "Float64frombits")) {
      addOp("math." + name, Op.Convert.BITCAST);
    }
  }

  private void addBits() {
    for (String pkg : List.of("math/bits.", "internal/runtime/sys.")) {
      for (String width : WIDTHS) {
        add(pkg + "TrailingZeros" + width, (b, in) -> count(b, Op.Intrinsic.TRAILING_ZEROS, in));
        add(pkg + "LeadingZeros" + width, (b, in) -> count(b, Op.Intrinsic.LEADING_ZEROS, in));
        add(pkg + "OnesCount" + width, (b, in) -> count(b, Op.Intrinsic.COUNT_ONES, in));
        add(pkg + "Len" + width, IntrinsicTable::bitLength);
        add(pkg + "RotateLeft" + width, IntrinsicTable::rotate);
        addOp(pkg + "ReverseBytes" + width, Op.Intrinsic.SWAP_BYTES);
        addOp(pkg + "Bswap" + width, Op.Intrinsic.SWAP_BYTES);
        addOp(pkg + "Reverse" + width, Op.Intrinsic.REVERSE_BITS);
      }
    }
    for (String width : List.of("", "64")) {
      addOp("math/bits.Mul" + width, Op.Intrinsic.MULTIPLY_WIDE);
      addOp("math/bits.Add" + width, Op.Intrinsic.ADD_CARRY);
      addOp("math/bits.Sub" + width, Op.Intrinsic.SUBTRACT_BORROW);
      table.put("math/bits.Div" + width, IntrinsicTable::divideWide);
    }
    addOp("internal/runtime/math.Mul64", Op.Intrinsic.MULTIPLY_WIDE);
    addOp("internal/runtime/math.Add64", Op.Intrinsic.ADD_CARRY);
    table.put(
        "internal/runtime/math.MulUintptr",
        (b, in, _) -> {
          List<Value> product =
              b.ir.values(Op.Intrinsic.MULTIPLY_WIDE, List.of(I64, I64), in.get(0), in.get(1));
          return List.of(product.get(1), b.ir.compare(Op.Compare.NE, product.get(0), word(0)));
        });
  }

  private static Value count(Body b, Op.Intrinsic op, List<Value> in) {
    return b.ir.resize(b.ir.value(op, in.get(0).type(), in.get(0)), I64, false);
  }

  private static Value bitLength(Body b, List<Value> in) {
    Value width = word(in.get(0).type().bits());
    return b.ir.binary(Op.Binary.SUB, width, count(b, Op.Intrinsic.LEADING_ZEROS, in));
  }

  private static Value rotate(Body b, List<Value> in) {
    Scalar type = in.get(0).type();
    return b.ir.value(
        Op.Intrinsic.ROTATE_LEFT, type, in.get(0), b.ir.resize(in.get(1), type, true));
  }

  private static List<Value> divideWide(Body b, List<Value> in, List<Scalar> results) {
    b.check(b.ir.compare(Op.Compare.NE, in.get(2), word(0)), "panicdivide");
    b.check(b.ir.compare(Op.Compare.ULT, in.get(0), in.get(2)), "panicoverflow");
    return b.ir.values(Op.Intrinsic.DIVIDE_WIDE, results, in.toArray(Value[]::new));
  }

  private void addAtomics() {
    String sync = "sync/atomic.";
    for (String type : List.of("Int32", "Int64", "Uint32", "Uint64", "Uintptr", "Pointer")) {
      addAtomic(sync + "Load" + type, Op.Atomic.LOAD);
      addAtomic(sync + "Store" + type, Op.Atomic.STORE);
      addAtomic(sync + "Swap" + type, Op.Atomic.SWAP);
      addAtomic(sync + "CompareAndSwap" + type, Op.Atomic.COMPARE_AND_SWAP);
      addAtomic(sync + "Add" + type, Op.Atomic.ADD);
      addAtomic(sync + "And" + type, Op.Atomic.AND);
      addAtomic(sync + "Or" + type, Op.Atomic.OR);
    }
    String internal = "internal/runtime/atomic.";
    for (String type :
        List.of("", "8", "32", "64", "p", "p1", "pNoWB", "int32", "int64", "uint", "uintptr")) {
      for (String ordering : List.of("", "Acq", "Rel")) {
        addAtomic(internal + "Load" + ordering + type, Op.Atomic.LOAD);
        addAtomic(internal + "Store" + ordering + type, Op.Atomic.STORE);
        addAtomic(internal + "Cas" + ordering + type, Op.Atomic.COMPARE_AND_SWAP);
      }
      addAtomic(internal + "Xchg" + type, Op.Atomic.SWAP);
      addAtomic(internal + "Xadd" + type, Op.Atomic.ADD);
      addAtomic(internal + "And" + type, Op.Atomic.AND);
      addAtomic(internal + "Or" + type, Op.Atomic.OR);
    }
    addAtomic(internal + "storePointer", Op.Atomic.STORE);
    addAtomic(internal + "casPointer", Op.Atomic.COMPARE_AND_SWAP);
  }

  private void addAtomic(String symbol, Op.Atomic op) {
    table.put(
        symbol,
        (b, in, results) -> {
          b.followed(in.getFirst());
          Value[] operands = in.toArray(Value[]::new);
          if (op == Op.Atomic.ADD || op == Op.Atomic.AND || op == Op.Atomic.OR) {
            Value old = b.ir.value(op, in.get(1).type(), operands);
            Value result = op == Op.Atomic.ADD ? b.ir.binary(Op.Binary.ADD, old, in.get(1)) : old;
            return results.isEmpty() ? List.of() : List.of(result);
          }
          return b.ir.values(op, results, operands);
        });
  }

  /** Together these replace the portable set of slots, a byte for each, by one with a bit each. */
  private void addMapGroups() {
    String maps = "internal/runtime/maps.";
    add(maps + "ctrlGroupMatchH2", (b, in) -> match(b, in.get(0), in.get(1)));
    add(maps + "ctrlGroupMatchEmpty", (b, in) -> match(b, in.get(0), word(EMPTY_CONTROL)));
    add(maps + "ctrlGroupMatchEmptyOrDeleted", IntrinsicTable::matchVacant);
    add(
        maps + "ctrlGroupMatchFull",
        (b, in) -> b.ir.binary(Op.Binary.XOR, matchVacant(b, in), word(0xff)));
    add(maps + "bitsetFirst", (b, in) -> count(b, Op.Intrinsic.TRAILING_ZEROS, in));
    add(
        maps + "bitsetRemoveBelow",
        (b, in) -> {
          Value count = b.ir.binary(Op.Binary.AND, in.get(1), word(Long.SIZE - 1));
          return b.ir.binary(Op.Binary.AND, in.get(0), b.ir.binary(Op.Binary.SHL, word(-1), count));
        });
    add(maps + "bitsetLowestSet", (b, in) -> b.ir.resize(in.get(0), I1, false));
    add(maps + "bitsetShiftOutLowest", (b, in) -> b.ir.binary(Op.Binary.LSHR, in.get(0), word(1)));
  }

  private static Value match(Body b, Value controls, Value control) {
    Value pattern = b.ir.binary(Op.Binary.MUL, control, word(BYTE_REPEATER));
    return b.ir.value(Op.Intrinsic.MATCH_BYTES, I64, controls, pattern);
  }

  /** The controls of empty and deleted slots are those with the high bit set. */
  private static Value matchVacant(Body b, List<Value> in) {
    Value high = b.ir.binary(Op.Binary.AND, in.get(0), word(BYTE_REPEATER << (Byte.SIZE - 1)));
    return match(b, high, word(EMPTY_CONTROL));
  }
}
