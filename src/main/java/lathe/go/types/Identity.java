package lathe.go.types;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Type identity, as the specification's section of that name defines it. */
@SuppressWarnings("ReferenceEquality")
public final class Identity {
  /** A pair of interfaces under comparison; methods can mention the interface that holds them. */
  private record Assumption(InterfaceType x, InterfaceType y) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Assumption pair && x == pair.x && y == pair.y;
    }

    @Override
    public int hashCode() {
      return 31 * System.identityHashCode(x) + System.identityHashCode(y);
    }
  }

  private static final Identity EXACT = new Identity(false, null);
  private static final Identity IGNORING_TAGS = new Identity(true, null);

  private final boolean ignoreTags;

  /** Pairs stay assumed once compared: had they differed, the whole comparison would be over. */
  private final @Nullable Set<Assumption> assumed;

  private Identity(boolean ignoreTags, @Nullable Set<Assumption> assumed) {
    this.ignoreTags = ignoreTags;
    this.assumed = assumed;
  }

  public static boolean identical(Type x, Type y) {
    return EXACT.same(x, y);
  }

  /** Compares as conversions do. */
  public static boolean identicalIgnoringTags(Type x, Type y) {
    return IGNORING_TAGS.same(x, y);
  }

  private boolean same(Type x, Type y) {
    if (x == y) {
      return true;
    }
    return switch (x) {
      case BasicType _, TypeParam _ -> false;
      case NamedType a ->
          y instanceof NamedType b
              && a.hashCode() == b.hashCode()
              && a.symbol() == b.symbol()
              && sameArguments(a, b);
      case PointerType a -> y instanceof PointerType b && same(a.element(), b.element());
      case SliceType a -> y instanceof SliceType b && same(a.element(), b.element());
      case ArrayType a ->
          y instanceof ArrayType b
              && (a.length() == b.length() || a.length() < 0 || b.length() < 0)
              && same(a.element(), b.element());
      case MapType a ->
          y instanceof MapType b && same(a.key(), b.key()) && same(a.element(), b.element());
      case ChanType a ->
          y instanceof ChanType b
              && a.direction() == b.direction()
              && same(a.element(), b.element());
      case StructType a ->
          y instanceof StructType b && all(a.fields(), b.fields(), this::sameField);
      case Signature a -> y instanceof Signature b && sameSignature(a, b);
      case InterfaceType a -> y instanceof InterfaceType b && sameInterface(a, b);
      case Tuple a -> y instanceof Tuple b && all(a.types(), b.types(), this::same);
      case Union a ->
          y instanceof Union b && TypeSet.ofElement(a).hasSameTerms(TypeSet.ofElement(b));
    };
  }

  private boolean sameArguments(NamedType a, NamedType b) {
    Identity exact = ignoreTags ? EXACT : this;
    return all(a.typeArgs(), b.typeArgs(), exact::same)
        && all(a.enclosingTypeArgs(), b.enclosingTypeArgs(), exact::same);
  }

  private boolean sameField(Var a, Var b) {
    return a.isEmbedded() == b.isEmbedded()
        && a.answersTo(b.pkg(), b.name())
        && (ignoreTags || a.tag().equals(b.tag()))
        && same(a.type(), b.type());
  }

  private boolean sameSignature(Signature a, Signature b) {
    if (a.variadic() != b.variadic() || a.typeParams().size() != b.typeParams().size()) {
      return false;
    }
    Substitution renaming = Substitution.of(b.typeParams(), a.typeParams());
    BiPredicate<Var, Var> sameVar = (p, q) -> same(p.type(), renaming.apply(q.type()));
    return all(a.params(), b.params(), sameVar)
        && all(a.results(), b.results(), sameVar)
        && all(
            a.typeParams(),
            b.typeParams(),
            (p, q) -> same(p.constraint(), renaming.apply(q.constraint())));
  }

  private boolean sameInterface(InterfaceType a, InterfaceType b) {
    Set<Assumption> pairs = assumed == null ? new HashSet<>() : assumed;
    if (!pairs.add(new Assumption(a, b))) {
      return true;
    }
    TypeSet x = a.typeSet();
    TypeSet y = b.typeSet();
    if (x.isProvisional() || y.isProvisional() || !x.hasSameTerms(y)) {
      return false;
    }
    Identity inner = new Identity(ignoreTags, pairs);
    return all(
        x.methods(),
        y.methods(),
        (m, n) -> m.answersTo(n.pkg(), n.name()) && inner.same(m.type(), n.type()));
  }

  private static <T> boolean all(List<T> a, List<T> b, BiPredicate<T, T> test) {
    if (a.size() != b.size()) {
      return false;
    }
    for (int i = 0; i < a.size(); i++) {
      if (!test.test(a.get(i), b.get(i))) {
        return false;
      }
    }
    return true;
  }
}
