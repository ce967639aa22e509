package lathe.go.check;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.Func;
import lathe.go.types.InterfaceType;
import lathe.go.types.MapType;
import lathe.go.types.Member;
import lathe.go.types.NamedType;
import lathe.go.types.PointerType;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Tuple;
import lathe.go.types.Type;
import lathe.go.types.TypeLimitException;
import lathe.go.types.TypeParam;
import lathe.go.types.TypeSet;
import lathe.go.types.Types;
import lathe.go.types.Union;
import org.jspecify.annotations.Nullable;

/** Solves equations between types (specification: "Type unification rules"). */
@SuppressWarnings("ReferenceEquality")
final class Unifier {
  /** Unknowns whose values mention each other could otherwise be followed forever. */
  private static final int DEEPEST = 50;

  /** Recursive interfaces can branch at each of those levels. */
  private static final int MOST_STEPS = 5_000_000;

  /** How closely two types must agree. */
  private enum Match {
    EXACT,
    /** Loosely at the top, and exactly in the elements. */
    ASSIGNABLE,
    LOOSE;

    Match ofElements() {
      return this == ASSIGNABLE ? EXACT : this;
    }
  }

  /** The value of some unknowns that have been found equal. */
  private static final class Cell {
    @Nullable Type value;
  }

  private final Context c;
  private final Map<Type, Cell> cells = new IdentityHashMap<>();
  private int depth;
  private int steps;

  Unifier(Context c) {
    this.c = c;
  }

  void declare(TypeParam unknown, @Nullable Type value) {
    Cell cell = new Cell();
    cell.value = value;
    cells.put(unknown, cell);
  }

  boolean isUnknown(Type type) {
    return cells.containsKey(type);
  }

  @Nullable Type valueOf(TypeParam unknown) {
    return requireNonNull(cells.get(unknown)).value;
  }

  void bind(TypeParam unknown, Type value) {
    requireNonNull(cells.get(unknown)).value = value;
  }

  boolean unifyForAssignment(Type x, Type y) {
    return unify(x, y, Match.ASSIGNABLE);
  }

  boolean unifyLoosely(Type x, Type y) {
    return unify(x, y, Match.LOOSE);
  }

  boolean unifyExactly(Type x, Type y) {
    return unify(x, y, Match.EXACT);
  }

  private boolean unify(Type x, Type y, Match match) {
    if (x == y) {
      return true;
    } else if (depth >= DEEPEST) {
      return x.equals(y);
    }
    if (++steps > MOST_STEPS) {
      throw new TypeLimitException("type inference takes more than " + MOST_STEPS + " steps");
    }
    depth++;
    Cell left = cells.get(x);
    Cell right = cells.get(y);
    boolean unified;
    if (left != null && right != null) {
      unified = join(left, right, match);
    } else if (left != null) {
      unified = learn(left, y, match);
    } else if (right != null) {
      unified = learn(right, x, match);
    } else {
      unified = match == Match.EXACT ? sameStructure(x, y, match) : unifyInexactly(x, y, match);
    }
    depth--;
    return unified;
  }

  private boolean join(Cell a, Cell b, Match match) {
    if (a != b && a.value != null && b.value != null) {
      return unify(a.value, b.value, match);
    }
    Cell kept = a.value != null ? a : b;
    cells.replaceAll((_, cell) -> cell == a || cell == b ? kept : cell);
    return true;
  }

  /** Binds an unknown or, if it has a value, keeps whichever of the two types says more. */
  private boolean learn(Cell cell, Type type, Match match) {
    Type known = cell.value;
    if (known == null) {
      cell.value = type;
      return true;
    } else if (!unify(known, type, match) || Types.isInterface(known) != Types.isInterface(type)) {
      return false;
    }
    if (Types.isInterface(known)) {
      // The order of the arguments must not decide between two different interfaces.
      if (known instanceof NamedType && type instanceof NamedType) {
        return known.equals(type);
      } else if (TypeSet.ofElement(known).methods().size()
          != TypeSet.ofElement(type).methods().size()) {
        return false;
      }
    }
    boolean saysMore =
        type instanceof NamedType
            || (type instanceof ChanType channel && channel.direction() != ChanType.Direction.BOTH);
    if (match != Match.EXACT && saysMore && !(known instanceof NamedType)) {
      cell.value = type;
    }
    return true;
  }

  private boolean unifyInexactly(Type x, Type y, Match match) {
    if (c.allows(21) && (Types.isInterface(x) || Types.isInterface(y))) {
      return Types.isInterface(x) ? hasMethodsOf(y, x) : hasMethodsOf(x, y);
    } else if (x instanceof NamedType && isLiteral(y)) {
      return sameStructure(x.underlying(), y, match);
    } else if (y instanceof NamedType && isLiteral(x)) {
      return sameStructure(x, y.underlying(), match);
    }
    return sameStructure(x, y, match);
  }

  private static boolean isLiteral(Type type) {
    return !(type instanceof NamedType || type instanceof TypeParam);
  }

  /** Unifies the methods of an interface with those of a type; of two interfaces, the fewer. */
  private boolean hasMethodsOf(Type type, Type wanted) {
    TypeSet required = TypeSet.ofElement(wanted);
    if (Types.isInterface(type)) {
      TypeSet offered = TypeSet.ofElement(type);
      if (!offered.hasSameTerms(required)) {
        return false;
      } else if (offered.methods().size() < required.methods().size()) {
        return hasMethodsOf(wanted, type);
      }
    }
    for (Func method : required.methods()) {
      Member found = c.selectors.lookup(type, method.pkg(), method.name());
      if (found == null
          || !found.isInMethodSet()
          || !unifyExactly(method.type(), found.symbol().type())) {
        return false;
      }
    }
    return true;
  }

  private boolean sameStructure(Type x, Type y, Match match) {
    if (x instanceof TypeParam || y instanceof TypeParam) {
      // A parameter of the enclosing function stands for its core type.
      boolean second = y instanceof TypeParam;
      Type core = Types.coreType(second ? y : x);
      return core != null && unify(core, second ? x : y, Match.ASSIGNABLE);
    }
    Match inner = match.ofElements();
    return switch (x) {
      case PointerType a -> y instanceof PointerType b && unify(a.element(), b.element(), inner);
      case SliceType a -> y instanceof SliceType b && unify(a.element(), b.element(), inner);
      case ArrayType a ->
          y instanceof ArrayType b
              && a.length() == b.length()
              && unify(a.element(), b.element(), inner);
      case MapType a ->
          y instanceof MapType b && pairwise(Types.components(a), Types.components(b), inner);
      case ChanType a ->
          y instanceof ChanType b
              && (match != Match.EXACT || a.direction() == b.direction())
              && unify(a.element(), b.element(), inner);
      case StructType a ->
          y instanceof StructType b
              && sameFields(a, b)
              && pairwise(Types.components(a), Types.components(b), inner);
      case Signature a ->
          y instanceof Signature b
              && a.variadic() == b.variadic()
              && pairwise(a.paramTypes(), b.paramTypes(), inner)
              && pairwise(a.resultTypes(), b.resultTypes(), inner);
      case InterfaceType a ->
          y instanceof InterfaceType b
              && a.methods().size() == b.methods().size()
              && hasMethodsOf(b, a);
      case NamedType a ->
          y instanceof NamedType b
              && a.origin().equals(b.origin())
              && pairwise(a.typeArgs(), b.typeArgs(), match);
      case BasicType _, TypeParam _, Tuple _, Union _ -> x == y;
    };
  }

  private static boolean sameFields(StructType a, StructType b) {
    return a.fields().size() == b.fields().size()
        && IntStream.range(0, a.fields().size())
            .allMatch(
                i ->
                    a.field(i).answersTo(b.field(i).pkg(), b.field(i).name())
                        && a.field(i).isEmbedded() == b.field(i).isEmbedded()
                        && a.field(i).tag().equals(b.field(i).tag()));
  }

  private boolean pairwise(List<Type> xs, List<Type> ys, Match match) {
    return xs.size() == ys.size()
        && IntStream.range(0, xs.size()).allMatch(i -> unify(xs.get(i), ys.get(i), match));
  }
}
