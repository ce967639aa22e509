package lathe.go.check;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import lathe.go.constant.Constant;
import lathe.go.constant.Constants;
import lathe.go.constant.Str;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.MapType;
import lathe.go.types.Mode;
import lathe.go.types.PointerType;
import lathe.go.types.SliceType;
import lathe.go.types.Term;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Types;
import org.jspecify.annotations.Nullable;

/** Index and slice expressions. */
final class Indexing {
  /** Stands for a length or an index that is not constant. */
  static final long UNKNOWN = -1;

  /** What indexing a type gives; only a map has a key. */
  private record Shape(@Nullable Type key, Type element, Mode mode, long length) {}

  private final Context c;

  Indexing(Context c) {
    this.c = c;
  }

  Operand index(Expr.Index expr) {
    Operand x = c.expressions.single(c.expressions.unchecked(expr.operand()));
    if (x.mode() == Mode.TYPE) {
      return Operand.ofType(expr, c.generics.instantiateType(expr, x.type()));
    } else if (x.isGenericFunction() && !(expr.operand() instanceof Expr.Index)) {
      return c.generics.applyTypeArguments(expr, x);
    }
    x = c.expressions.rejectNonValue(c.generics.requireInstance(x, null));
    Shape shape = x.isInvalid() ? null : shapeOf(x, x.type());
    if (shape == null) {
      if (!x.isInvalid()) {
        c.error(expr.position(), "cannot index %s", x);
      }
      c.expressions.use(expr.indices());
      return x.asInvalid();
    }
    if (expr.indices().size() > 1) {
      c.error(expr.indices().get(1), "invalid operation: more than one index");
    }
    c.untyped.toDefault(x);
    Operand index = c.expressions.valueWithin(expr.indices().getFirst(), shape.key());
    if (shape.key() != null) {
      c.assignments.assign(index, shape.key(), "map index");
    } else {
      bounded(index, shape.length());
    }
    return shape.element() == BasicType.INVALID
        ? x.asInvalid()
        : Operand.of(expr, shape.mode(), shape.element());
  }

  private static @Nullable Shape shapeOf(Operand x, Type type) {
    return switch (type.underlying()) {
      case BasicType basic when basic.isString() ->
          new Shape(null, BasicType.UINT8, Mode.VALUE, lengthOfString(x));
      case ArrayType array ->
          new Shape(
              null,
              array.element(),
              x.mode() == Mode.VARIABLE ? Mode.VARIABLE : Mode.VALUE,
              array.length());
      case PointerType pointer when pointer.element().underlying() instanceof ArrayType array ->
          new Shape(null, array.element(), Mode.VARIABLE, array.length());
      case SliceType slice -> new Shape(null, slice.element(), Mode.VARIABLE, UNKNOWN);
      case MapType map -> new Shape(map.key(), map.element(), Mode.MAP_INDEX, UNKNOWN);
      case TypeParam param -> commonShape(x, param);
      default -> null;
    };
  }

  private static long lengthOfString(Operand x) {
    return x.value() instanceof Str text ? text.length() : UNKNOWN;
  }

  /** Returns what holds for every term: the shortest length, and the weakest mode. */
  private static @Nullable Shape commonShape(Operand x, TypeParam param) {
    Shape common = null;
    for (Term term : param.typeSet().terms()) {
      Shape shape = shapeOf(x, term.type());
      if (shape == null) {
        return null;
      } else if (common == null) {
        common = shape;
      } else if (Objects.equals(common.key(), shape.key())
          && common.element().equals(shape.element())) {
        Mode mode = common.mode() == shape.mode() ? shape.mode() : Mode.VALUE;
        // As in gc, constant indices are not checked if the first term has no length.
        long length =
            shape.length() == UNKNOWN ? common.length() : Math.min(shape.length(), common.length());
        common = new Shape(shape.key(), shape.element(), mode, length);
      } else {
        return null;
      }
    }
    return common;
  }

  Operand slice(Expr.Slice expr) {
    List<Expr> indices =
        Stream.of(expr.low(), expr.high(), expr.max()).filter(Objects::nonNull).toList();
    Operand x = c.untyped.toDefault(c.expressions.value(expr.operand()));
    Operand result = x.isInvalid() ? x : sliceOf(expr, x);
    if (result.isInvalid()) {
      c.expressions.use(indices);
      return result;
    }
    Type core = requireNonNullElse(Types.coreType(x.type()), x.type());
    long length =
        Types.withoutPointer(core).underlying() instanceof ArrayType array
            ? array.length()
            : lengthOfString(x);
    long previous = UNKNOWN;
    for (Expr index : indices) {
      long value = bounded(c.expressions.value(index), length == UNKNOWN ? UNKNOWN : length + 1);
      if (value != UNKNOWN && value < previous) {
        c.error(index, "invalid slice indices: %s < %s", value, previous);
        previous = UNKNOWN;
      } else {
        previous = Math.max(previous, value);
      }
    }
    return result;
  }

  private Operand sliceOf(Expr.Slice expr, Operand x) {
    Type type = x.type();
    Type core = Types.coreType(type);
    if (core == null ? isBytesOrString(type) : Types.isString(core)) {
      return expr.max() == null
          ? Operand.ofValue(expr, type)
          : c.fail(expr.max(), "invalid operation: 3-index slice of string");
    }
    return switch (core) {
      case null -> c.fail(x, "cannot slice %s: %s", x, c.operators.whyNoCoreType(type));
      case SliceType _ -> Operand.ofValue(expr, type);
      case ArrayType array ->
          x.mode() == Mode.VARIABLE
              ? Operand.ofValue(expr, new SliceType(array.element()))
              : c.fail(x, "cannot slice unaddressable value %s", x);
      case PointerType pointer when pointer.element().underlying() instanceof ArrayType array ->
          Operand.ofValue(expr, new SliceType(array.element()));
      default -> c.fail(x, "cannot slice %s", x);
    };
  }

  /** Tells whether a type, or each term of a type parameter, is a string or a slice of bytes. */
  static boolean isBytesOrString(Type type) {
    return Types.all(
        type,
        t ->
            Types.isString(t)
                || (t instanceof SliceType slice && slice.element() == BasicType.UINT8));
  }

  /** Checks an index against a limit, if that is known; returns its value if constant and sound. */
  long bounded(Operand index, long limit) {
    Operand x = integer(index, "index", false);
    if (!(x.value() instanceof Constant.Int value)) {
      return UNKNOWN;
    } else if (limit >= 0 && value.longValue() >= limit) {
      c.error(x.expr(), "invalid argument: index %s out of bounds [0:%s]", value, limit);
      return UNKNOWN;
    }
    return value.longValue();
  }

  /** Checks an index, length or offset: any integer, but a constant must fit in an {@code int}. */
  Operand integer(Operand operand, String what, boolean mayBeNegative) {
    Operand x = c.untyped.convert(operand, BasicType.INT);
    if (x.isInvalid()) {
      return x;
    } else if (!Types.isInteger(x.type())) {
      return c.fail(x, "invalid argument: %s %s must be integer", what, x);
    } else if (x.isConstant() && !mayBeNegative && Constants.sign(x.constant()) < 0) {
      return c.fail(x, "invalid argument: %s %s must not be negative", what, x);
    } else if (x.isConstant() && c.untyped.represent(x.constant(), BasicType.INT) == null) {
      return c.fail(x, "invalid argument: %s %s overflows int", what, x);
    }
    return x;
  }
}
