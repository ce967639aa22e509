package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.Signature;
import lathe.go.types.StructType;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * Library functions that are machine operations, or that only a compiler can provide. A call is
 * expanded in place, and a declaration without a body gets the same expansion as its body.
 */
final class Intrinsics {
  /** Gives the flattened results for the flattened arguments. */
  @FunctionalInterface
  interface Expansion {
    List<Value> expand(Body b, List<Value> arguments, List<Scalar> results);
  }

  private static final Map<String, Expansion> TABLE = IntrinsicTable.build();
  private static final String KEEP_ALIVE = "runtime.KeepAlive";

  private Intrinsics() {}

  static boolean defines(String symbol) {
    return TABLE.containsKey(symbol);
  }

  /** Expands a call, or gives null if the function is an ordinary one. */
  static @Nullable List<Operand> expand(
      Body b, String symbol, Signature signature, List<Operand> arguments) {
    Expansion expansion = TABLE.get(symbol);
    if (expansion == null) {
      return null;
    }
    List<Value> values = new ArrayList<>();
    arguments.forEach(argument -> values.addAll(argument.parts()));
    List<Scalar> results = b.unit.shapes.signature(signature, null).results();
    return Calls.results(b, signature, List.of(), expansion.expand(b, values, results));
  }

  static void lowerBody(Body b, Signature signature) {
    List<Operand> arguments = Frames.incoming(b, signature.paramTypes());
    Frames.give(b, requireNonNull(expand(b, b.ir.function.symbol, signature, arguments)));
  }

  /** Evaluates a call that needs more than the values of its arguments; gives null for others. */
  static @Nullable List<Operand> onSyntax(Body b, Expr.Call call) {
    Expr.Name name = Callee.declaredName(b.info(), call.function());
    if (name == null || call.arguments().size() != 1 || Calls.argumentCount(b, call) != 1) {
      return null;
    }
    Symbol function = requireNonNull(b.info().useOf(name));
    Expr argument = call.arguments().getFirst();
    switch (function.packagePath() + "." + function.name()) {
      case KEEP_ALIVE -> keepAlive(b, Expressions.evaluate(b, argument));
      case "internal/abi.EscapeNonString" -> escapeNonStrings(b, Expressions.evaluate(b, argument));
      case "internal/abi.FuncPCABI0", "internal/abi.FuncPCABIInternal" -> {
        Value code = codeOf(b, argument, function.name().endsWith("0"));
        Value address = b.ir.value(Op.Convert.POINTER_TO_INTEGER, I64, code);
        return List.of(Operand.of(BasicType.UINTPTR, address));
      }
      default -> {
        return null;
      }
    }
    return List.of();
  }

  private static Value codeOf(Body b, Expr function, boolean forAssembly) {
    Callee callee = Callee.ofDeclared(b.unit, b.source, function);
    if (callee == null) {
      return b.ir.load(PTR, b.nonNil(Expressions.evaluate(b, function).parts().getLast()));
    }
    String symbol = callee.code().symbol();
    UnaryOperator<String> entry = b.unit.options.assemblyEntry();
    return Constant.address(forAssembly && entry != null ? entry.apply(symbol) : symbol);
  }

  static void keepAlive(Body b, Operand value) {
    if (value instanceof Operand.Stored stored) {
      b.ir.effect(Op.Hint.KEEP_ALIVE, stored.address());
      return;
    }
    for (Value part : value.parts()) {
      if (part.type() == PTR) {
        b.ir.effect(Op.Hint.KEEP_ALIVE, part);
      }
    }
  }

  private static void escapeNonStrings(Body b, Operand value) {
    Type type = value.type().underlying();
    if (!hasNonStringPointers(b, type)) {
      return;
    }
    if (type instanceof StructType struct) {
      for (int i = 0; i < struct.fields().size(); i++) {
        escapeNonStrings(b, Memory.fetch(b, Memory.field(b, value, i)));
      }
    } else {
      Memory.retainContents(b, type, Memory.addressOf(b, value));
    }
  }

  private static boolean hasNonStringPointers(Body b, Type type) {
    return switch (type.underlying()) {
      case StructType struct ->
          struct.fields().stream().anyMatch(field -> hasNonStringPointers(b, field.type()));
      case ArrayType array -> hasNonStringPointers(b, array.element());
      default -> !Types.isString(type) && b.shape(type).layout().hasPointers();
    };
  }
}
