package lathe.go.check;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import lathe.go.constant.Constant;
import lathe.go.constant.Constants;
import lathe.go.constant.Real;
import lathe.go.constant.Str;
import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.Builtin;
import lathe.go.types.ChanType;
import lathe.go.types.MapType;
import lathe.go.types.Mode;
import lathe.go.types.PointerType;
import lathe.go.types.SliceType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Universe;
import org.jspecify.annotations.Nullable;

/** Calls of the predeclared functions (specification: "Built-in functions"). */
final class Builtins {
  private final Context c;

  Builtins(Context c) {
    this.c = c;
  }

  /** Tells whether a call may stand as a statement, with any result dropped. */
  static boolean isStatement(Builtin.Kind kind) {
    return switch (kind) {
      case CLEAR, CLOSE, COPY, DELETE, PANIC, PRINT, PRINTLN, RECOVER -> true;
      default -> false;
    };
  }

  private static int fewestArguments(Builtin.Kind kind) {
    return switch (kind) {
      case PRINT, PRINTLN, RECOVER -> 0;
      case COMPLEX, COPY, DELETE, UNSAFE_ADD, UNSAFE_SLICE, UNSAFE_STRING -> 2;
      default -> 1;
    };
  }

  private static boolean isVariadic(Builtin.Kind kind) {
    return switch (kind) {
      case APPEND, MAKE, MAX, MIN, PRINT, PRINTLN -> true;
      default -> false;
    };
  }

  Operand call(Expr.Call call, Builtin.Kind kind) {
    List<Expr> arguments = call.arguments();
    if (call.hasDots() && kind != Builtin.Kind.APPEND) {
      c.expressions.use(arguments);
      return c.fail(call, "invalid operation: invalid use of ... with built-in %s", kind);
    }
    return switch (kind) {
      case MAKE -> checkCount(call, kind, arguments.size()) ? make(call) : Operand.invalid(call);
      case NEW -> checkCount(call, kind, arguments.size()) ? allocate(call) : Operand.invalid(call);
      case UNSAFE_OFFSETOF ->
          checkCount(call, kind, arguments.size())
              ? c.unsafeBuiltins.offset(call)
              : Operand.invalid(call);
      case UNSAFE_SIZEOF, UNSAFE_ALIGNOF ->
          arguments.size() == 1 && c.resolver.isUnfinishedFunction(arguments.getFirst())
              ? Operand.ofConstant(call, BasicType.UINTPTR, Constant.of(c.sizes.wordSize()))
              : callWithValues(call, kind);
      default -> callWithValues(call, kind);
    };
  }

  private boolean checkCount(Expr.Call call, Builtin.Kind kind, int given) {
    int wanted = fewestArguments(kind);
    boolean fits = given == wanted || (given > wanted && isVariadic(kind));
    if (!fits) {
      c.error(
          call,
          "invalid operation: %s arguments for %s (expected %s, found %s)",
          given < wanted ? "not enough" : "too many",
          call,
          wanted,
          given);
    }
    return fits;
  }

  private Operand callWithValues(Expr.Call call, Builtin.Kind kind) {
    boolean sawEarlier = c.frame.sawCallOrReceive;
    c.frame.sawCallOrReceive = false;
    List<Operand> args =
        call.arguments().size() == 1
            ? c.expressions.values(call.arguments().getFirst())
            : call.arguments().stream().map(c.expressions::value).toList();
    boolean hasEffects = c.frame.sawCallOrReceive;
    c.frame.sawCallOrReceive |= sawEarlier;
    if (args.stream().anyMatch(Operand::isInvalid) || !checkCount(call, kind, args.size())) {
      return Operand.invalid(call);
    }
    return switch (kind) {
      case APPEND -> append(call, args);
      case CAP, LEN -> length(call, kind, args.getFirst(), hasEffects);
      case CLEAR -> clear(call, args.getFirst());
      case CLOSE -> close(call, args.getFirst());
      case COMPLEX -> complex(call, args.get(0), args.get(1));
      case COPY -> copy(call, args.get(0), args.get(1));
      case DELETE -> delete(call, args.get(0), args.get(1));
      case IMAG, REAL -> part(call, kind, args.getFirst());
      case MAX, MIN -> extreme(call, kind, args);
      case PANIC -> {
        c.assignments.assign(args.getFirst(), Universe.ANY, "argument to panic");
        yield Operand.noValue(call);
      }
      case PRINT, PRINTLN -> {
        args.forEach(
            x ->
                c.limits.watchPrinted(
                    c.assignments.assign(x, null, "argument to built-in " + kind)));
        yield Operand.noValue(call);
      }
      case RECOVER -> Operand.ofValue(call, Universe.ANY);
      default -> c.unsafeBuiltins.call(call, kind, args);
    };
  }

  /** Returns the element type that all the slices of a type share, or null. */
  private static @Nullable Type sliceElement(Type type) {
    return Types.coreType(type) instanceof SliceType slice ? slice.element() : null;
  }

  private Operand append(Expr.Call call, List<Operand> args) {
    Operand slice = args.getFirst();
    Type element = sliceElement(slice.type());
    if (element == null) {
      Object have = slice.isNil() ? slice.type() : slice;
      return c.fail(slice, "invalid append: argument must be a slice; have %s", have);
    }
    if (!call.hasDots()) {
      args.subList(1, args.size())
          .forEach(x -> c.assignments.assign(x, element, "argument to append"));
    } else if (call.arguments().size() != 2) {
      String amount = call.arguments().size() < 2 ? "not enough" : "too many";
      c.error(Calls.blameForCount(args, 2, call), "%s arguments in call to append", amount);
    } else if (element == BasicType.UINT8 && Indexing.isBytesOrString(args.get(1).type())) {
      c.untyped.toDefault(args.get(1));
    } else {
      c.assignments.assign(args.get(1), new SliceType(element), "argument to append");
    }
    c.limits.watchAllocation(call.position(), element);
    return Operand.ofValue(call, slice.type());
  }

  private Operand length(Expr.Call call, Builtin.Kind kind, Operand x, boolean hasEffects) {
    boolean isLen = kind == Builtin.Kind.LEN;
    Predicate<Type> applies =
        type ->
            switch (type) {
              case ArrayType _, SliceType _, ChanType _ -> true;
              case PointerType pointer -> pointer.element().underlying() instanceof ArrayType;
              case MapType _ -> isLen;
              default -> isLen && Types.isString(type);
            };
    if (!Types.all(x.type(), applies)) {
      return c.fail(x, "invalid argument: %s for built-in %s", x, kind);
    } else if (x.value() instanceof Str text) {
      return Operand.ofConstant(call, BasicType.INT, Constant.of(text.length()));
    } else if (!hasEffects
        && Types.withoutPointer(x.type().underlying()).underlying() instanceof ArrayType array) {
      return Operand.ofConstant(call, BasicType.INT, Constant.of(array.length()));
    }
    return Operand.ofValue(call, BasicType.INT);
  }

  private Operand clear(Expr.Call call, Operand x) {
    c.require(21, call.function(), "clear");
    return Types.all(x.type(), type -> type instanceof MapType || type instanceof SliceType)
        ? Operand.noValue(call)
        : c.fail(
            x,
            "invalid argument: cannot clear %s: argument must be (or constrained by) map or slice",
            x);
  }

  private Operand close(Expr.Call call, Operand x) {
    if (!Types.all(x.type(), ChanType.class::isInstance)) {
      return c.fail(x, "invalid operation: cannot close non-channel %s", x);
    }
    return Types.all(x.type(), type -> ((ChanType) type).direction() != ChanType.Direction.RECEIVE)
        ? Operand.noValue(call)
        : c.fail(x, "invalid operation: cannot close receive-only channel %s", x);
  }

  private Operand complex(Expr.Call call, Operand real, Operand imaginary) {
    Operand x = real;
    Operand y = imaginary;
    if (!x.isUntyped() || !y.isUntyped()) {
      x = c.untyped.convert(x, y.isUntyped() ? x.type() : y.type());
      y = c.untyped.convert(y, x.type());
    } else if (x.isConstant() && y.isConstant()) {
      x = asUntypedFloat(x);
      y = asUntypedFloat(y);
    } else {
      x = c.untyped.convert(x, BasicType.FLOAT64);
      y = c.untyped.convert(y, BasicType.FLOAT64);
    }
    if (x.isInvalid() || y.isInvalid()) {
      return Operand.invalid(call);
    } else if (!x.type().equals(y.type())) {
      return c.fail(
          x, "invalid operation: %s (mismatched types %s and %s)", call, x.type(), y.type());
    } else if (!(x.type().underlying() instanceof BasicType part && part.isFloat())) {
      return c.fail(
          x, "invalid argument: arguments have type %s, expected floating-point", x.type());
    }
    Type part = x.type().underlying();
    BasicType type =
        x.isUntyped()
            ? BasicType.UNTYPED_COMPLEX
            : part == BasicType.FLOAT32 ? BasicType.COMPLEX64 : BasicType.COMPLEX128;
    return x.isConstant() && y.isConstant()
        ? Operand.ofConstant(call, type, Constants.complex(x.constant(), y.constant()))
        : Operand.ofValue(call, type);
  }

  private static Operand asUntypedFloat(Operand x) {
    return Constants.toReal(x.constant()) instanceof Real value
        ? Operand.ofConstant(x.expr(), BasicType.UNTYPED_FLOAT, value)
        : x;
  }

  private Operand part(Expr.Call call, Builtin.Kind kind, Operand argument) {
    Operand x = argument;
    if (!x.isConstant()) {
      x = c.untyped.convert(x, BasicType.COMPLEX128);
    } else if (Types.isNumeric(x.type())) {
      x = c.untyped.convert(x, BasicType.UNTYPED_COMPLEX);
    }
    if (x.isInvalid()) {
      return x;
    } else if (!(x.type().underlying() instanceof BasicType whole && whole.isComplex())) {
      return c.fail(x, "invalid argument: argument has type %s, expected complex type", x.type());
    }
    BasicType type =
        x.isUntyped()
            ? BasicType.UNTYPED_FLOAT
            : x.type().underlying() == BasicType.COMPLEX64 ? BasicType.FLOAT32 : BasicType.FLOAT64;
    if (!x.isConstant()) {
      return Operand.ofValue(call, type);
    }
    Constant value =
        kind == Builtin.Kind.REAL
            ? Constants.real(x.constant())
            : Constants.imaginary(x.constant());
    return Operand.ofConstant(call, type, value);
  }

  private Operand copy(Expr.Call call, Operand destination, Operand source) {
    Type to = sliceElement(destination.type());
    Type from =
        Indexing.isBytesOrString(source.type()) ? BasicType.UINT8 : sliceElement(source.type());
    if (to == null || from == null) {
      Operand culprit = to == null ? destination : source;
      return c.fail(
          culprit,
          "invalid copy: argument must be a slice; have %s",
          culprit.isNil() ? culprit.type() : culprit);
    } else if (!to.equals(from)) {
      return c.fail(
          destination,
          "invalid copy: arguments %s and %s have different element types %s and %s",
          destination,
          source,
          to,
          from);
    }
    c.untyped.toDefault(source);
    return Operand.ofValue(call, BasicType.INT);
  }

  private Operand delete(Expr.Call call, Operand map, Operand key) {
    Set<Type> keys = new HashSet<>();
    Predicate<Type> isMap =
        type -> {
          if (type instanceof MapType each) {
            keys.add(each.key());
          }
          return type instanceof MapType;
        };
    if (!Types.all(map.type(), isMap)) {
      return c.fail(map, "invalid argument: %s is not a map", map);
    } else if (keys.size() > 1) {
      return c.fail(map, "invalid argument: maps of %s must have identical key types", map);
    }
    c.assignments.assign(key, keys.iterator().next(), "argument to delete");
    return Operand.noValue(call);
  }

  private Operand extreme(Expr.Call call, Builtin.Kind kind, List<Operand> args) {
    c.require(21, call.function(), "built-in %s", kind);
    BinaryOp beats = kind == Builtin.Kind.MIN ? BinaryOp.LT : BinaryOp.GT;
    Operand best = args.getFirst();
    for (Operand argument : args) {
      if (!Types.allBasic(argument.type(), BasicType::isOrdered)) {
        return c.fail(argument, "invalid argument: %s cannot be ordered", argument);
      }
      Operators.Pair pair = c.operators.match(best, argument);
      if (pair == null) {
        return Operand.invalid(call);
      }
      Operand x = pair.left();
      Operand y = pair.right();
      if (!x.type().equals(y.type())) {
        return c.fail(
            y,
            "invalid argument: mismatched types %s (previous argument) and %s (type of %s)",
            x.type(),
            y.type(),
            y.expr());
      } else if (x.isConstant() && y.isConstant()) {
        best = Constants.compare(beats, y.constant(), x.constant()) ? y : x;
      } else {
        best = Operand.ofValue(x.expr(), x.type());
      }
    }
    if (best.isConstant()) {
      return best.at(call);
    }
    Type type = Types.defaultType(best.type());
    args.forEach(argument -> c.untyped.settle(argument.expr(), type));
    return Operand.ofValue(call, type);
  }

  private Operand make(Expr.Call call) {
    Expr first = call.arguments().getFirst();
    List<Expr> sizes = call.arguments().subList(1, call.arguments().size());
    Type type = c.types.type(first);
    Type core = Types.coreType(type);
    int fewest = core instanceof SliceType ? 2 : 1;
    if (!(core instanceof SliceType || core instanceof MapType || core instanceof ChanType)) {
      c.expressions.use(sizes);
      String reason =
          core == null ? c.operators.whyNoCoreType(type) : "type must be slice, map, or channel";
      return core == BasicType.INVALID
          ? Operand.invalid(call)
          : c.fail(first, "invalid argument: cannot make %s: %s", first, reason);
    } else if (sizes.size() < fewest - 1 || sizes.size() > fewest) {
      c.expressions.use(sizes);
      return c.fail(
          call,
          "invalid operation: %s expects %s or %s arguments; found %s",
          call,
          fewest,
          fewest + 1,
          call.arguments().size());
    }
    long previous = Indexing.UNKNOWN;
    for (Expr size : sizes) {
      long value = c.indexing.bounded(c.expressions.value(size), Indexing.UNKNOWN);
      if (value != Indexing.UNKNOWN && value < previous) {
        c.error(sizes.getFirst(), "invalid argument: length and capacity swapped");
      }
      previous = value;
    }
    if (core instanceof SliceType slice) {
      c.limits.watchAllocation(call.position(), slice.element());
    }
    return Operand.ofValue(call, type);
  }

  private Operand allocate(Expr.Call call) {
    Expr argument = call.arguments().getFirst();
    Operand x = c.expressions.single(c.expressions.valueOrType(argument));
    if (x.mode() == Mode.TYPE) {
      c.types.rejectConstraint(argument, x.type());
    } else {
      x = c.assignments.assign(c.expressions.rejectNonValue(x), null, "argument to new");
      if (x.isInvalid()) {
        return x;
      }
      c.require(26, call.function(), "new(%s)", argument);
    }
    c.limits.watchAllocation(call.position(), x.type());
    return Operand.ofValue(call, new PointerType(x.type()));
  }
}
