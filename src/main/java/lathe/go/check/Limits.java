package lathe.go.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.ChanType;
import lathe.go.types.Func;
import lathe.go.types.InterfaceType;
import lathe.go.types.MapType;
import lathe.go.types.NamedType;
import lathe.go.types.NotInHeap;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import lathe.source.Position;

/** What the language allows but gc does not, and so neither does Lathe; for sound packages only. */
final class Limits {
  private static final long LARGEST_CHANNEL_ELEMENT = (1 << 16) - 1;
  private static final long LARGEST_VARIABLE = 2_000_000_000;

  private record Use(Expr syntax, Type type) {}

  private final Context c;
  private final List<Use> literals = new ArrayList<>();
  private final List<Use> typeArguments = new ArrayList<>();
  private final List<Use> printed = new ArrayList<>();
  private final Map<Position, Type> allocated = new HashMap<>();

  /** True for a type that is being searched for a cycle, and false once that is over. */
  private final Map<Type, Boolean> searching = new IdentityHashMap<>();

  private final NotInHeap notInHeap = new NotInHeap();

  Limits(Context c) {
    this.c = c;
  }

  /** Notes a type literal, and returns its type. */
  Type watch(Expr syntax, Type type) {
    literals.add(new Use(syntax, type));
    return type;
  }

  void watchTypeArgument(Expr generic, Type argument) {
    typeArguments.add(new Use(generic, argument));
  }

  void watchPrinted(Operand x) {
    printed.add(new Use(x.expr(), x.type()));
  }

  void watchAllocation(Position position, Type type) {
    if (type instanceof NamedType) {
      allocated.put(position, type);
    }
  }

  void enforce() {
    // Of the interfaces that lead to one cycle, the first in the source takes the blame.
    literals.sort(Comparator.comparing(use -> use.syntax().position()));
    allocated.forEach(
        (position, type) -> {
          if (notInHeap.holdsFor(type)) {
            c.error(
                position, "%s can't be allocated in Go; it is incomplete (or unallocatable)", type);
          }
        });
    for (String name : c.pkg.names()) {
      if (c.pkg.lookup(name) instanceof Var variable
          && exceeds(variable.type(), LARGEST_VARIABLE)
          && !exceeds(variable.type(), largestType())) {
        c.error(
            variable.position(),
            "%s: symbol too large (%s bytes > %s bytes)",
            name,
            c.sizes.sizeOf(variable.type()),
            LARGEST_VARIABLE);
      }
    }
    literals.forEach(use -> checkLiteral(use.syntax(), use.type()));
    for (Use use : typeArguments) {
      c.progress = use.syntax();
      if (notInHeap.holdsFor(use.type())) {
        c.error(
            use.syntax(),
            "cannot use incomplete (or unallocatable) type as a type argument: %s",
            use.type());
      }
    }
    for (Use use : printed) {
      if (use.type().underlying() instanceof StructType
          || use.type().underlying() instanceof ArrayType) {
        c.error(use.syntax(), "illegal types for operand: print\n\t%s", use.type());
      }
    }
  }

  private void checkLiteral(Expr syntax, Type type) {
    c.progress = syntax;
    switch (type) {
      case InterfaceType literal -> {
        if (reachesCycle(literal)) {
          c.error(syntax, "invalid recursive type: anonymous interface refers to itself");
        }
      }
      case MapType map -> {
        if (notInHeap.holdsFor(map.key()) || notInHeap.holdsFor(map.element())) {
          String part = notInHeap.holdsFor(map.key()) ? "key" : "value";
          c.error(syntax, "incomplete (or unallocatable) map %s not allowed", part);
        }
      }
      case ChanType channel -> {
        if (notInHeap.holdsFor(channel.element())) {
          c.error(syntax, "chan of incomplete (or unallocatable) type not allowed");
        } else if (exceeds(channel.element(), LARGEST_CHANNEL_ELEMENT)) {
          c.error(syntax, "channel element type too large (>64kB)");
        }
      }
      default -> {
        long largest = largestType();
        if (exceeds(type, largest)
            && Types.components(type).stream().noneMatch(part -> exceeds(part, largest))) {
          c.error(
              syntax,
              type instanceof ArrayType ? "type %s larger than address space" : "type %s too large",
              type);
        }
      }
    }
  }

  private long largestType() {
    return c.sizes.wordSize() < Long.BYTES ? Integer.MAX_VALUE : (1L << 50) - 1;
  }

  private boolean exceeds(Type type, long limit) {
    return !c.finiteness.hasVariableSize(type)
        && Long.compareUnsigned(c.sizes.sizeOf(type), limit) > 0;
  }

  /**
   * Tells whether an unnamed type would be infinite if its embedded interfaces were written out.
   */
  private boolean reachesCycle(Type type) {
    if (Types.hasName(type)) {
      return false;
    }
    Boolean unfinished = searching.putIfAbsent(type, true);
    if (unfinished != null) {
      return unfinished;
    }
    Stream<Type> parts =
        type instanceof InterfaceType literal
            ? literal.methods().stream().map(Func::type)
            : Types.components(type).stream();
    boolean cyclic = parts.anyMatch(this::reachesCycle);
    searching.put(type, false);
    return cyclic;
  }
}
