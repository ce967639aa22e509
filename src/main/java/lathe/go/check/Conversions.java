package lathe.go.check;

import java.util.List;
import lathe.go.constant.Constant;
import lathe.go.constant.Str;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.Identity;
import lathe.go.types.InterfaceType;
import lathe.go.types.PointerType;
import lathe.go.types.SliceType;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Types;
import org.jspecify.annotations.Nullable;

/** Explicit conversions (specification: "Conversions"). */
final class Conversions {
  private final Context c;

  Conversions(Context c) {
    this.c = c;
  }

  Operand conversion(Expr.Call call, Type target) {
    List<Expr> arguments = call.arguments();
    if (arguments.isEmpty()) {
      return c.fail(call, "missing argument in conversion to %s", target);
    } else if (arguments.size() > 1) {
      c.expressions.use(arguments);
      return c.fail(arguments.getLast(), "too many arguments in conversion to %s", target);
    }
    Operand x = c.expressions.valueWithin(arguments.getFirst(), target);
    if (x.isInvalid()) {
      return x;
    } else if (target.underlying() instanceof InterfaceType type && !type.typeSet().isMethodSet()) {
      return c.fail(
          call,
          "cannot use interface %s in conversion (contains specific type constraints or is comparable)",
          target);
    } else if (call.hasDots()) {
      return c.fail(x, "invalid use of ... in conversion to %s", target);
    } else if (x.isConstant() && Untyped.isConstantType(target)) {
      Constant value = convertConstant(x, target);
      if (value != null) {
        return Operand.ofConstant(call, target, value);
      }
      return Types.isInteger(x.type()) && Types.isInteger(target)
          ? c.fail(x, "constant %s overflows %s", x.constant(), target)
          : c.fail(x, "cannot convert %s to type %s", x, target);
    }
    String problem = whyNot(x, target);
    if (problem != null) {
      return c.fail(x, "cannot convert %s to type %s%s", x, target, Assignability.suffix(problem));
    }
    if (x.isUntyped()) {
      boolean takesTarget =
          x.isNil()
              || (!Types.isInterface(target)
                  && (!x.isConstant() || c.untyped.attempt(x, target) != null));
      c.untyped.settle(x.expr(), takesTarget ? target : Types.defaultType(x.type()));
    }
    return Operand.ofValue(call, target);
  }

  private @Nullable Constant convertConstant(Operand x, Type target) {
    if (!(target.underlying() instanceof BasicType basic)) {
      return null;
    }
    return basic.isString()
            && Types.isInteger(x.type())
            && x.constant() instanceof Constant.Int rune
        ? Str.ofRune(rune)
        : c.untyped.represent(x.constant(), basic);
  }

  /** Returns null if the operand is convertible, and otherwise a reason, which may be empty. */
  private @Nullable String whyNot(Operand x, Type target) {
    Type source = x.type();
    if (x.isConstant() && target instanceof TypeParam param && !(source instanceof TypeParam)) {
      return Assignability.firstFailure(
          param,
          term -> convertConstant(x, term) != null || (Types.isString(source) && isText(term)),
          term ->
              Types.isInteger(source) && Types.isInteger(term)
                  ? c.format("constant %s overflows %s (in %s)", x.constant(), term, param)
                  : c.format("cannot convert %s to type %s (in %s)", x, term, param));
    }
    if (changesRepresentation(source, target)) {
      return null;
    }
    String problem = c.assignability.whyNot(x, target);
    if (problem == null) {
      return null;
    } else if (source instanceof TypeParam param) {
      return Assignability.firstFailure(
          param,
          term -> whyNot(x.withType(term), target) == null,
          term -> c.format("cannot convert %s (in %s) to type %s", term, param, target));
    } else if (target instanceof TypeParam param) {
      return Assignability.firstFailure(
          param,
          term -> whyNot(x, term) == null,
          term -> c.format("cannot convert %s to type %s (in %s)", source, term, param));
    }
    if (source.underlying() instanceof SliceType slice
        && Types.withoutPointer(target.underlying()).underlying() instanceof ArrayType array
        && slice.element().equals(array.element())) {
      boolean toPointer = target.underlying() instanceof PointerType;
      int version = toPointer ? 17 : 20;
      return c.allows(version)
          ? null
          : "conversion of slice to array "
              + (toPointer ? "pointer " : "")
              + c.requirement(version);
    }
    return problem;
  }

  /** Tests the conversions that go beyond assignment, other than from a slice to an array. */
  private static boolean changesRepresentation(Type source, Type target) {
    Type from = source.underlying();
    Type to = target.underlying();
    if (from instanceof TypeParam || to instanceof TypeParam) {
      return false;
    } else if (Identity.identicalIgnoringTags(from, to)) {
      return true;
    } else if (source instanceof PointerType a && target instanceof PointerType b) {
      return !(a.element() instanceof TypeParam)
          && Identity.identicalIgnoringTags(a.element().underlying(), b.element().underlying());
    } else if (from == BasicType.UNSAFE_POINTER || to == BasicType.UNSAFE_POINTER) {
      Type other = from == BasicType.UNSAFE_POINTER ? to : from;
      return other instanceof PointerType || other == BasicType.UINTPTR;
    } else if (Types.isString(to)) {
      return Types.isInteger(from) || isText(from);
    } else if (Types.isString(from)) {
      return isText(to);
    }
    return Types.isNumeric(from)
        && Types.isNumeric(to)
        && Types.isComplex(from) == Types.isComplex(to);
  }

  /** Tells whether a type is a slice of bytes or runes. */
  private static boolean isText(Type type) {
    return type.underlying() instanceof SliceType slice
        && (slice.element().underlying() == BasicType.UINT8
            || slice.element().underlying() == BasicType.INT32);
  }
}
