package lathe.go.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import lathe.go.constant.Constant;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Builtin;
import lathe.go.types.PointerType;
import lathe.go.types.Selection;
import lathe.go.types.Sizes;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.Types;

/** Calls of the functions of package {@code unsafe}. */
final class UnsafeBuiltins {
  private static final Type BYTE_POINTER = new PointerType(BasicType.UINT8);

  private final Context c;

  UnsafeBuiltins(Context c) {
    this.c = c;
  }

  /** Checks a call, other than of {@code Offsetof}, that has the right number of sound values. */
  Operand call(Expr.Call call, Builtin.Kind kind, List<Operand> args) {
    Operand x = args.getFirst();
    String place = "argument to " + kind;
    if (kind == Builtin.Kind.UNSAFE_SIZEOF || kind == Builtin.Kind.UNSAFE_ALIGNOF) {
      Operand typed = c.assignments.assign(x, null, place);
      Type type = typed.type();
      return measure(
          call,
          typed,
          type,
          () -> kind == Builtin.Kind.UNSAFE_SIZEOF ? c.sizes.sizeOf(type) : c.sizes.alignOf(type));
    }
    boolean isOlder = kind == Builtin.Kind.UNSAFE_ADD || kind == Builtin.Kind.UNSAFE_SLICE;
    c.require(isOlder ? 17 : 20, call.function(), "%s", kind);
    Type core = Types.coreType(x.type());
    Operand result =
        switch (kind) {
          case UNSAFE_ADD -> convert(x, BasicType.UNSAFE_POINTER, BasicType.UNSAFE_POINTER, place);
          case UNSAFE_STRING -> convert(x, BYTE_POINTER, BasicType.STRING, place);
          case UNSAFE_STRING_DATA -> convert(x, BasicType.STRING, BYTE_POINTER, place);
          case UNSAFE_SLICE ->
              core instanceof PointerType pointer
                  ? Operand.ofValue(call, new SliceType(pointer.element()))
                  : c.fail(x, "invalid argument: %s is not a pointer", x);
          case UNSAFE_SLICE_DATA ->
              core instanceof SliceType slice
                  ? Operand.ofValue(call, new PointerType(slice.element()))
                  : c.fail(x, "invalid argument: %s is not a slice", x);
          default -> throw new IllegalArgumentException(kind + " is checked elsewhere");
        };
    if (args.size() > 1
        && !result.isInvalid()
        && c.indexing.integer(args.get(1), "length", kind == Builtin.Kind.UNSAFE_ADD).isInvalid()) {
      return Operand.invalid(call);
    }
    return result.at(call);
  }

  private Operand convert(Operand x, Type parameter, Type result, String place) {
    return c.assignments.assign(x, parameter, place).isInvalid()
        ? x.asInvalid()
        : Operand.ofValue(x.expr(), result);
  }

  /** Returns a figure of the layout of a type: a constant, unless type parameters affect it. */
  private Operand measure(Expr.Call call, Operand x, Type type, Supplier<Long> figure) {
    if (x.isInvalid() || !c.finiteness.admitsValues(type)) {
      return Operand.invalid(call);
    } else if (!c.finiteness.isFinite(type) || c.finiteness.hasVariableSize(type)) {
      return Operand.ofValue(call, BasicType.UINTPTR);
    }
    long value = figure.get();
    return value == Sizes.TOO_LARGE
        ? c.fail(x, "%s is too large", x)
        : Operand.ofConstant(call, BasicType.UINTPTR, Constant.of(value));
  }

  Operand offset(Expr.Call call) {
    Expr argument = call.arguments().getFirst();
    if (!(argument.unparen() instanceof Expr.Selector selector)) {
      c.expressions.use(call.arguments());
      return c.fail(argument, "invalid argument: %s is not a selector expression", argument);
    }
    Operand x = c.expressions.value(argument);
    Selection selection = c.info.selectionOf(selector);
    if (x.isInvalid()) {
      return x;
    } else if (selection == null) {
      return c.fail(argument, "invalid argument: %s is not a field", argument);
    } else if (selection.kind() != Selection.Kind.FIELD) {
      return c.fail(argument, "invalid argument: %s is a method value", argument);
    }
    Type base = Types.withoutPointer(selection.receiver().underlying());
    List<Integer> path = selection.member().path();
    List<StructType> structs = new ArrayList<>();
    Type type = base;
    for (int index : path) {
      if (!(type.underlying() instanceof StructType struct)) {
        return c.fail(
            x, "invalid argument: field %s is embedded via a pointer in %s", selector.name(), base);
      }
      structs.add(struct);
      type = struct.field(index).type();
    }
    return measure(call, x, base, () -> offsetAlong(structs, path));
  }

  private long offsetAlong(List<StructType> structs, List<Integer> path) {
    long total = 0;
    for (int i = 0; i < path.size(); i++) {
      long offset = c.sizes.offsetOf(structs.get(i), path.get(i));
      total += offset;
      if (offset < 0 || total < 0) {
        return Sizes.TOO_LARGE;
      }
    }
    return total;
  }
}
