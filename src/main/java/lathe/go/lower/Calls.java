package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Builtin;
import lathe.go.types.Func;
import lathe.go.types.Selection;
import lathe.go.types.Signature;
import lathe.go.types.Tuple;
import lathe.go.types.Type;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Calls of functions, methods and func values. */
final class Calls {
  private Calls() {}

  static List<Operand> evaluate(Body b, Expr.Call call) {
    Builtin.Kind builtin = Builtins.kindOf(b, call);
    List<Operand> special =
        builtin == null ? Intrinsics.onSyntax(b, call) : Builtins.onSyntax(b, builtin, call);
    if (special != null) {
      return special;
    }
    Invocation invocation = prepare(b, call);
    b.at(call);
    return invocation.perform(b);
  }

  /** Evaluates the function and the arguments. */
  static Invocation prepare(Body b, Expr.Call call) {
    EvaluationOrder.hoistInside(b, call);
    Builtin.Kind builtin = Builtins.kindOf(b, call);
    if (builtin != null) {
      return Builtins.prepare(b, builtin, call);
    }
    Callee callee = Callee.ofDeclared(b.unit, b.source, call.function());
    if (callee != null) {
      return keepingOrigins(b, call, callee.function(), () -> prepareDeclared(b, call, callee));
    }
    Signature signature = (Signature) b.typeOf(call.function()).underlying();
    Selection.Kind selected = Methods.kindOf(b, call.function());
    if (selected == Selection.Kind.METHOD_EXPRESSION) {
      Expr.Selector selector = Methods.selectorOf(b, call.function());
      Constant.Address code = Methods.expression(b, selector);
      Func method = requireNonNull(b.info().selectionOf(selector)).member().method();
      return keepingOrigins(
          b,
          call,
          method,
          () ->
              new Invocation(
                  arguments(b, call, signature),
                  code,
                  (c, all) -> invoke(c, signature, code, null, all)));
    }
    if (selected == Selection.Kind.METHOD_VALUE) {
      Methods.Target target = Methods.select(b, Methods.selectorOf(b, call.function()));
      MethodReflection.mark(b, target.instance().method(), call.arguments());
      return keepingOrigins(
          b,
          call,
          target.instance().method(),
          () ->
              new Invocation(
                  prepend(target.receiver(), arguments(b, call, signature)),
                  Methods.staticCode(b, target),
                  (c, all) -> Methods.call(c, target.instance(), all)));
    }
    Operand function = Expressions.value(b, call.function());
    return new Invocation(
        prepend(function, arguments(b, call, signature)),
        null,
        (c, all) -> callValue(c, all.getFirst(), all.subList(1, all.size())));
  }

  private static Invocation prepareDeclared(Body b, Expr.Call call, Callee callee) {
    return new Invocation(
        internsString(callee)
            ? List.of(Strings.borrowed(b, call.arguments().getFirst()))
            : arguments(b, call, callee.signature()),
        callee.code(),
        (c, all) -> callDeclared(c, callee, all));
  }

  /**
   * The objects whose addresses are passed as integers stay alive during the call, as the
   * documentation of unsafe.Pointer promises for system calls. They follow the other operands.
   */
  private static Invocation keepingOrigins(
      Body b, Expr.Call call, Func function, Supplier<Invocation> preparation) {
    List<Value> origins = new ArrayList<>();
    for (Expr argument : call.arguments()) {
      if (Conversions.operandOf(b, argument) != null) {
        UnsafeOperations.findOrigins(b, argument, origins);
      }
    }
    Invocation plain = preparation.get();
    List<Operand> operands = new ArrayList<>(plain.operands());
    int count = operands.size();
    for (Value origin : origins) {
      if (function.hasDirective("go:uintptrescapes")) {
        b.ir.effect(Op.Hint.ESCAPE, origin);
      }
      operands.add(Operand.of(BasicType.UNSAFE_POINTER, origin));
    }
    return new Invocation(
        operands,
        plain.code(),
        (c, all) -> {
          List<Operand> results = plain.action().perform(c, all.subList(0, count));
          for (Operand origin : all.subList(count, all.size())) {
            c.ir.effect(Op.Hint.KEEP_ALIVE, origin.scalar());
          }
          return results;
        });
  }

  /** {@code unique.Make} copies a string before it keeps it, so it may borrow the bytes. */
  private static boolean internsString(Callee callee) {
    return callee.code().symbol().equals("unique.Make[string]");
  }

  static List<Operand> prepend(Operand first, List<Operand> rest) {
    List<Operand> all = new ArrayList<>(rest);
    all.addFirst(first);
    return all;
  }

  private static List<Operand> arguments(Body b, Expr.Call call, Signature signature) {
    List<Type> types = signature.paramTypes();
    if (!signature.variadic() || call.hasDots()) {
      return Expressions.valuesAs(b, call.arguments(), types);
    }
    int fixed = types.size() - 1;
    List<Type> spread = new ArrayList<>(types.subList(0, fixed));
    while (spread.size() < argumentCount(b, call)) {
      spread.add(Slices.elementOf(types.getLast()));
    }
    List<Operand> values = Expressions.valuesAs(b, call.arguments(), spread);
    List<Operand> arguments = new ArrayList<>(values.subList(0, fixed));
    b.at(call);
    arguments.add(Slices.of(b, types.getLast(), values.subList(fixed, values.size())));
    return arguments;
  }

  static int argumentCount(Body b, Expr.Call call) {
    List<Expr> arguments = call.arguments();
    return arguments.size() == 1 && b.info().typeOf(arguments.getFirst()) instanceof Tuple tuple
        ? tuple.types().size()
        : arguments.size();
  }

  private static List<Operand> callDeclared(Body b, Callee callee, List<Operand> arguments) {
    List<Operand> expanded =
        Intrinsics.expand(b, callee.code().symbol(), callee.signature(), arguments);
    if (expanded != null) {
      return expanded;
    }
    boolean borrows = callee.function().hasDirective("go:noescape");
    return emit(b, callee.signature(), callee.code(), null, arguments, borrows);
  }

  static List<Operand> callValue(Body b, Operand function, List<Operand> arguments) {
    Value record = b.nonNil(function.scalar());
    Signature signature = (Signature) function.type().underlying();
    return invoke(b, signature, b.ir.load(PTR, record), record, arguments);
  }

  /**
   * Calls code. An argument beyond the parameters of the signature comes first, as the receiver.
   */
  static List<Operand> invoke(
      Body b, Signature signature, Value code, @Nullable Value context, List<Operand> arguments) {
    return emit(b, signature, code, context, arguments, false);
  }

  private static List<Operand> emit(
      Body b,
      Signature signature,
      Value code,
      @Nullable Value context,
      List<Operand> arguments,
      boolean borrows) {
    List<Value> values = new ArrayList<>();
    for (Type result : signature.resultTypes()) {
      if (b.shape(result).inMemory()) {
        values.add(Memory.slot(b, result));
      }
    }
    List<Value> pointers = List.copyOf(values);
    for (Operand argument : arguments) {
      switch (Memory.snapshot(b, argument)) {
        case Operand.Stored stored -> values.add(stored.address());
        case Operand.Scalars scalars -> values.addAll(scalars.parts());
      }
    }
    if (context != null) {
      values.add(context);
    }
    Type receiver =
        arguments.size() > signature.params().size() ? arguments.getFirst().type() : null;
    var flat = b.unit.shapes.signature(signature, receiver).withContext(context != null);
    return results(b, signature, pointers, b.ir.call(new Op.Call(flat, borrows), code, values));
  }

  /** Groups what a call gave into its results. */
  static List<Operand> results(
      Body b, Signature signature, List<Value> pointers, List<Value> scalars) {
    List<Operand> results = new ArrayList<>();
    Iterator<Value> pointer = pointers.iterator();
    int next = 0;
    for (Type type : signature.resultTypes()) {
      if (b.shape(type).inMemory()) {
        results.add(new Operand.Stored(type, pointer.next(), true));
      } else {
        int count = b.shape(type).parts().size();
        results.add(new Operand.Scalars(type, scalars.subList(next, next + count)));
        next += count;
      }
    }
    return results;
  }
}
