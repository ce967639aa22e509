package lathe.go.check;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.Signature;
import lathe.go.types.Sizes;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.Typed;
import lathe.go.types.Types;
import lathe.go.types.Var;
import lathe.source.Position;

/**
 * Rejects a function whose stack frame would reach a gigabyte, as gc does.
 *
 * <p>The estimate comes from the source, so that the verdict does not depend on optimisation. Only
 * arrays and structs are counted.
 */
final class StackFrames {
  private static final long LIMIT = 1L << 30;

  /** A larger variable lives in the heap. */
  private static final long LARGEST_LOCAL = 128 << 10;

  /** What one function keeps in its frame. */
  static final class Usage {
    private final Position position;
    private final Signature signature;
    private final List<Var> locals = new ArrayList<>();

    /** Groups of values that need room at the same time. */
    private final List<List<Type>> temporaries = new ArrayList<>();

    private Usage(Position position, Signature signature) {
      this.position = position;
      this.signature = signature;
    }
  }

  private final Context c;
  private final List<Usage> functions = new ArrayList<>();
  private final Map<Expr, Type> sparseLiterals = new IdentityHashMap<>();

  StackFrames(Context c) {
    this.c = c;
  }

  /** Starts the account of the function whose body the current frame checks. */
  void enter(Position position, Signature signature) {
    c.frame.usage = new Usage(position, signature);
    functions.add(c.frame.usage);
  }

  void addLocal(Var variable) {
    if (c.frame.usage != null) {
      c.frame.usage.locals.add(variable);
    }
  }

  void addTemporaries(List<Type> types) {
    if (c.frame.usage != null) {
      c.frame.usage.temporaries.add(types);
    }
  }

  /** Notes the array behind a slice literal whose keys make it longer than its text. */
  void noteSparseLiteral(Expr literal, Type array) {
    sparseLiterals.put(literal, array);
  }

  /** Counts the array of a slice literal that a local variable starts with. */
  void addInitializer(Expr value) {
    if (!sparseLiterals.isEmpty() && sparseLiterals.get(value) instanceof Type array) {
      addTemporaries(List.of(array));
    }
  }

  /** Counts the arguments and results; an argument that is a call waits for the others too. */
  void addCall(Expr.Call call, Signature signature) {
    if (hasAggregate(signature.params()) || hasAggregate(signature.results())) {
      List<Type> types = new ArrayList<>(Types.components(signature));
      for (Expr argument : call.arguments()) {
        if (argument instanceof Expr.Call
            && call.arguments().size() > 1
            && c.info.find(argument) instanceof Typed result) {
          types.add(result.type());
        }
      }
      addTemporaries(types);
    }
  }

  private static boolean hasAggregate(List<Var> variables) {
    for (Var variable : variables) {
      if (isAggregate(variable.type())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isAggregate(Type type) {
    return type.underlying() instanceof ArrayType || type.underlying() instanceof StructType;
  }

  /** Reports the frames that are too large; the package must be sound otherwise. */
  void enforce() {
    for (Usage usage : functions) {
      long locals = usage.temporaries.stream().mapToLong(this::sizeOf).max().orElse(0);
      for (Var variable : usage.locals) {
        long size = sizeOf(variable.type());
        locals += size <= LARGEST_LOCAL ? size : 0;
      }
      Var receiver = usage.signature.receiver();
      long arguments =
          sizeOf(Types.components(usage.signature))
              + (receiver == null ? 0 : sizeOf(receiver.type()));
      if (locals >= LIMIT || arguments >= LIMIT) {
        c.error(
            usage.position,
            "stack frame too large (>1GB): %s MB locals + %s MB args",
            locals >> 20,
            arguments >> 20);
      }
    }
  }

  private long sizeOf(List<Type> types) {
    return types.stream().mapToLong(this::sizeOf).sum();
  }

  /** Returns a size, capped so that no sum overflows. */
  private long sizeOf(Type type) {
    if (!isAggregate(type) || c.finiteness.hasVariableSize(type)) {
      return 0;
    }
    long size = c.sizes.sizeOf(type);
    return size == Sizes.TOO_LARGE || size > LIMIT << 10 ? LIMIT << 10 : size;
  }
}
