package lathe.go.lower;

import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.Builtin;
import lathe.go.types.ChanType;
import lathe.go.types.MapType;
import lathe.go.types.Mode;
import lathe.go.types.PointerType;
import lathe.go.types.SliceType;
import lathe.go.types.Tuple;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Universe;
import lathe.ir.Function;
import lathe.ir.Op;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** The built-in functions. */
final class Builtins {
  private Builtins() {}

  /** Returns the built-in function that a call names, or null. */
  static Builtin.@Nullable Kind kindOf(Body b, Expr expr) {
    if (!(expr.unparen() instanceof Expr.Call call)) {
      return null;
    }
    Expr function = call.function().unparen();
    if (function instanceof Expr.Selector qualified) {
      function = qualified.name();
    }
    return function instanceof Expr.Name name && b.info().useOf(name) instanceof Builtin builtin
        ? builtin.kind()
        : null;
  }

  /** Evaluates a call that does not just evaluate all its arguments; gives null for any other. */
  static @Nullable List<Operand> onSyntax(Body b, Builtin.Kind kind, Expr.Call call) {
    Operand result =
        switch (kind) {
          case MAKE -> make(b, call);
          case NEW -> allocate(b, call);
          case LEN, CAP -> measureWithoutValue(b, kind, call.arguments().getFirst());
          case APPEND -> appendZeros(b, call);
          case UNSAFE_ALIGNOF, UNSAFE_OFFSETOF, UNSAFE_SIZEOF ->
              integer(word(UnsafeOperations.measure(b, kind, call.arguments().getFirst())));
          default -> null;
        };
    return result == null ? null : List.of(result.as(b.typeOf(call)));
  }

  private static Operand integer(Value value) {
    return Operand.of(BasicType.INT, value);
  }

  private static Operand make(Body b, Expr.Call call) {
    List<Value> sizes = sizes(b, call);
    Type type = b.typeOf(call);
    Value first = sizes.isEmpty() ? word(0) : sizes.getFirst();
    return switch (type.underlying()) {
      case MapType _ -> Maps.make(b, type, first);
      case ChanType _ -> Operand.of(type, b.runtime("makechan", PTR, b.descriptor(type), first));
      default -> Slices.make(b, type, first, sizes.getLast());
    };
  }

  private static List<Value> sizes(Body b, Expr.Call make) {
    List<Expr> arguments = make.arguments().subList(1, make.arguments().size());
    EvaluationOrder.hoist(b, arguments);
    List<Value> sizes = arguments.stream().map(size -> Expressions.index(b, size)).toList();
    b.at(make);
    return sizes;
  }

  private static Operand allocate(Body b, Expr.Call call) {
    Expr argument = call.arguments().getFirst();
    Type type = ((PointerType) b.typeOf(call)).element();
    Operand initial =
        b.info().modeOf(argument) == Mode.TYPE ? null : Expressions.evaluate(b, argument).as(type);
    b.at(call);
    Value address = Memory.allocate(b, type);
    if (initial != null) {
      Memory.store(b, address, initial);
    }
    return Operand.of(BasicType.UNSAFE_POINTER, address);
  }

  private static @Nullable Operand measureWithoutValue(Body b, Builtin.Kind kind, Expr argument) {
    if (Types.withoutPointer(b.typeOf(argument).underlying()).underlying()
        instanceof ArrayType array) {
      Ranges.evaluateIfEffectful(b, argument);
      return integer(word(array.length()));
    }
    Expr text = Conversions.operandOf(b, argument);
    if (kind != Builtin.Kind.LEN
        || text == null
        || !Types.isString(b.typeOf(text))
        || !(b.typeOf(argument).underlying() instanceof SliceType)) {
      return null;
    }
    Operand string = Expressions.evaluate(b, text);
    return integer(
        Strings.isByteSlice(b.typeOf(argument))
            ? string.part(1)
            : b.runtime("countrunes", I64, string.part(0), string.part(1)));
  }

  /** Evaluates {@code append(slice, make([]T, n)...)} without making the second slice. */
  private static @Nullable Operand appendZeros(Body b, Expr.Call call) {
    if (!call.hasDots()
        || kindOf(b, call.arguments().getLast()) != Builtin.Kind.MAKE
        || !(call.arguments().getLast().unparen() instanceof Expr.Call make)
        || make.arguments().size() != 2) {
      return null;
    }
    EvaluationOrder.hoist(b, call.arguments().getFirst());
    Value count = sizes(b, make).getFirst();
    return Slices.appendZeros(b, Expressions.value(b, call.arguments().getFirst()), count);
  }

  /** Evaluates the hoisted arguments of a call. */
  static Invocation prepare(Body b, Builtin.Kind kind, Expr.Call call) {
    Type result = b.typeOf(call);
    List<Operand> operands = Expressions.valuesAs(b, call.arguments(), parameters(b, kind, call));
    return new Invocation(
        operands,
        null,
        (c, values) -> {
          Operand value = apply(c, kind, values, result, call.hasDots());
          return value == null ? List.of() : List.of(value.as(result));
        });
  }

  private static List<Type> parameters(Body b, Builtin.Kind kind, Expr.Call call) {
    List<Type> types = new ArrayList<>();
    for (Expr argument : call.arguments()) {
      Type type = b.typeOf(argument);
      types.addAll(type instanceof Tuple tuple ? tuple.types() : List.of(type));
    }
    switch (kind) {
      case PANIC -> types.set(0, Universe.ANY);
      case DELETE -> types.set(1, ((MapType) types.getFirst().underlying()).key());
      case MIN, MAX -> Collections.fill(types, b.typeOf(call));
      case APPEND -> {
        if (!call.hasDots()) {
          Collections.fill(types.subList(1, types.size()), Slices.elementOf(types.getFirst()));
        } else if (Expressions.isNil(b, call.arguments().getLast())) {
          types.set(1, types.getFirst());
        }
      }
      default -> {}
    }
    return types;
  }

  private static @Nullable Operand apply(
      Body b, Builtin.Kind kind, List<Operand> arguments, Type result, boolean hasDots) {
    if (kind == Builtin.Kind.PRINT || kind == Builtin.Kind.PRINTLN) {
      Printing.print(b, arguments, kind == Builtin.Kind.PRINTLN);
      return null;
    }
    if (kind == Builtin.Kind.RECOVER) {
      noteRecover(b);
      return new Operand.Scalars(result, b.runtime("gorecover", List.of(PTR, PTR)));
    }
    Operand first = arguments.getFirst();
    Operand last = arguments.getLast();
    return switch (kind) {
      case APPEND ->
          hasDots
              ? Slices.appendAll(b, first, last)
              : Slices.append(b, first, arguments.subList(1, arguments.size()));
      case LEN, CAP -> integer(measure(b, first, kind == Builtin.Kind.CAP));
      case COPY -> integer(Slices.copy(b, first, last));
      case COMPLEX -> Operand.of(result, first.scalar(), last.scalar());
      case REAL -> Operand.of(result, first.part(0));
      case IMAG -> Operand.of(result, first.part(1));
      case MIN, MAX -> extreme(b, arguments, kind == Builtin.Kind.MAX);
      case UNSAFE_ADD ->
          Operand.of(result, b.ir.value(new Op.Offset(false), PTR, first.scalar(), widen(b, last)));
      case UNSAFE_SLICE, UNSAFE_STRING -> fromPointer(b, first, widen(b, last), result);
      case UNSAFE_SLICE_DATA, UNSAFE_STRING_DATA -> Operand.of(result, first.scalar());
      default -> {
        applyStatement(b, kind, first, last);
        yield null;
      }
    };
  }

  private static void applyStatement(Body b, Builtin.Kind kind, Operand first, Operand last) {
    switch (kind) {
      case CLOSE -> b.runtime("closechan", first.scalar());
      case DELETE -> Maps.delete(b, first, last);
      case CLEAR -> {
        if (first.type().underlying() instanceof SliceType(Type element)) {
          b.ir.effect(new Op.Zero(b.shape(element).layout()), first.part(0), first.part(1));
        } else {
          b.runtime("mapclear", b.descriptor(first.type()), first.scalar());
        }
      }
      case PANIC -> {
        b.ir.effect(Op.Hint.ESCAPE, first.part(1));
        b.runtime("gopanic", first.part(0), first.part(1));
        b.ir.unreachable();
      }
      default -> throw new IllegalArgumentException(kind.toString());
    }
  }

  /** The runtime tells by the frames on the stack whether this function may recover. */
  static void noteRecover(Body b) {
    b.ir.function.attributes.add(Function.Attribute.RECOVERS);
    b.ir.function.attributes.add(Function.Attribute.NO_INLINE);
  }

  private static Value widen(Body b, Operand integer) {
    return b.ir.resize(integer.scalar(), I64, !Types.isUnsigned(integer.type()));
  }

  private static Value measure(Body b, Operand operand, boolean capacity) {
    return switch (operand.type().underlying()) {
      case MapType _ -> Maps.length(b, operand);
      case ChanType _ -> b.runtime(capacity ? "chancap" : "chanlen", I64, operand.scalar());
      default -> operand.part(capacity ? 2 : 1);
    };
  }

  private static Operand extreme(Body b, List<Operand> arguments, boolean greatest) {
    Operand best = arguments.getFirst();
    for (Operand next : arguments.subList(1, arguments.size())) {
      List<Value> parts = new ArrayList<>();
      if (Types.isFloat(best.type())) {
        Op op = greatest ? Op.Intrinsic.FMAX : Op.Intrinsic.FMIN;
        parts.add(b.ir.value(op, best.scalar().type(), best.scalar(), next.scalar()));
      } else {
        Value better = Comparisons.less(b, greatest ? best : next, greatest ? next : best, false);
        for (int i = 0; i < best.parts().size(); i++) {
          parts.add(b.ir.select(better, next.part(i), best.part(i)));
        }
      }
      best = new Operand.Scalars(best.type(), parts);
    }
    return best;
  }

  private static Operand fromPointer(Body b, Operand pointer, Value length, Type type) {
    if (Types.isString(type)) {
      UnsafeOperations.checkExtent(b, pointer.scalar(), length, 1, "string");
      return Operand.of(type, pointer.scalar(), length);
    }
    long size = b.shape(Slices.elementOf(type)).size();
    UnsafeOperations.checkExtent(b, pointer.scalar(), length, size, "slice");
    return Operand.of(type, pointer.scalar(), length, length);
  }
}
