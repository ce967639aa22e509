package lathe.go.types;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The set of types that an interface stands for: those with its methods and among its terms. */
public final class TypeSet {
  static final TypeSet ALL = new TypeSet(List.of(), null, false, false);
  static final TypeSet COMPARABLE = new TypeSet(List.of(), null, true, false);
  private static final TypeSet UNKNOWN = new TypeSet(List.of(), null, false, true);

  private final List<Func> methods;
  private final @Nullable List<Term> terms;
  private final boolean comparable;
  private final boolean provisional;

  private TypeSet(
      List<Func> methods, @Nullable List<Term> terms, boolean comparable, boolean provisional) {
    this.methods = methods;
    this.terms = terms;
    this.comparable = comparable;
    this.provisional = provisional;
  }

  static TypeSet of(List<Func> declared, List<Type> embedded) {
    Set<Func> methods = new TreeSet<>(Symbol.METHOD_ORDER);
    methods.addAll(declared);
    List<Term> terms = null;
    boolean comparable = false;
    boolean provisional = false;
    for (Type element : embedded) {
      TypeSet set = ofElement(element);
      methods.addAll(set.methods);
      terms = intersect(terms, set.terms);
      comparable |= set.comparable;
      provisional |= set.provisional;
    }
    if (comparable && terms != null) {
      terms = terms.stream().filter(term -> Types.isStrictlyComparable(term.type())).toList();
      comparable = false;
    }
    return new TypeSet(List.copyOf(methods), terms, comparable, provisional);
  }

  /** Returns the set that a constraint or an element of an interface stands for. */
  public static TypeSet ofElement(Type element) {
    if (element instanceof NamedType named && !named.isComplete()) {
      return UNKNOWN;
    }
    return switch (element.underlying()) {
      case InterfaceType type -> type.typeSet();
      case Union union -> ofUnion(union);
      case BasicType basic when basic == BasicType.INVALID -> ALL;
      default -> new TypeSet(List.of(), List.of(new Term(false, element)), false, false);
    };
  }

  private static TypeSet ofUnion(Union union) {
    List<Term> terms = new ArrayList<>();
    for (Term term : union.terms()) {
      Type type = term.type();
      if (type.underlying() == BasicType.INVALID
          && !(type instanceof NamedType named && !named.isComplete())) {
        continue;
      }
      if (term.tilde()) {
        if (!(type instanceof NamedType || type instanceof InterfaceType)) {
          include(terms, term);
        }
        continue;
      }
      TypeSet set = ofElement(type);
      if (set.terms == null) {
        return set.provisional ? UNKNOWN : ALL;
      }
      set.terms.forEach(inner -> include(terms, inner));
    }
    return new TypeSet(List.of(), terms, false, false);
  }

  private static void include(List<Term> terms, Term term) {
    if (terms.stream().noneMatch(old -> old.includes(term))) {
      terms.removeIf(term::includes);
      terms.add(term);
    }
  }

  private static @Nullable List<Term> intersect(@Nullable List<Term> a, @Nullable List<Term> b) {
    if (a == null || b == null) {
      return a == null ? b : a;
    }
    List<Term> both = new ArrayList<>();
    for (Term x : a) {
      for (Term y : b) {
        if (x.overlaps(y)) {
          include(both, x.includes(y) ? y : x);
        }
      }
    }
    return both;
  }

  /** Returns the methods in {@link Symbol#METHOD_ORDER}. */
  public List<Func> methods() {
    return methods;
  }

  /** Returns the index in {@link #methods} of the method that {@code from} calls so, or -1. */
  public int indexOf(@Nullable GoPackage from, String name) {
    int low = 0;
    int high = methods.size() - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = methods.get(middle).compareName(from, name);
      if (order == 0) {
        return middle;
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return -1;
  }

  /** Returns the disjoint terms; there are none if the set is empty or is not restricted. */
  public List<Term> terms() {
    return terms == null ? List.of() : terms;
  }

  /** Tells whether only the types among {@link #terms} are in the set. */
  public boolean isRestricted() {
    return terms != null;
  }

  /** Tells whether the terms leave no type. */
  public boolean isEmpty() {
    return terms != null && terms.isEmpty();
  }

  public boolean isUniversal() {
    return isMethodSet() && methods.isEmpty();
  }

  /** Tells whether methods alone describe the set, so that variables can have its interface. */
  public boolean isMethodSet() {
    return terms == null && !comparable;
  }

  /** Tells whether the set is restricted by {@code comparable} and by no terms. */
  public boolean embedsComparable() {
    return comparable;
  }

  /** Tells whether a type whose declaration is unfinished was left out. */
  boolean isProvisional() {
    return provisional;
  }

  /** Tells whether the terms allow a type. */
  public boolean allows(Type type) {
    return terms == null || terms.stream().anyMatch(term -> term.includes(type));
  }

  /** Tells whether the terms allow every type that those of another set allow. */
  public boolean allowsAllOf(TypeSet other) {
    List<Term> own = terms;
    if (own == null || other.terms == null) {
      return own == null;
    }
    return other.terms.stream().allMatch(term -> own.stream().anyMatch(t -> t.includes(term)));
  }

  /** Tells whether two sets differ at most in their methods. */
  public boolean hasSameTerms(TypeSet other) {
    return comparable == other.comparable && allowsAllOf(other) && other.allowsAllOf(this);
  }
}
