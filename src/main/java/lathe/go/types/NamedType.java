package lathe.go.types;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A defined type, or an instance of a generic one.
 *
 * <p>A type declared inside a generic function is generic in the parameters of that function too,
 * its <em>enclosing</em> type parameters. Within the function the declared type stands for itself;
 * a {@link Substitution} turns it into an instance with enclosing type arguments.
 */
public final class NamedType implements Type {
  /** A few lines of generic types can describe exponentially many instances. */
  private static final int MOST_INSTANCES = 100_000;

  private static final int LONGEST_SCAN = 16;

  private final TypeName symbol;
  private final NamedType origin;
  private final List<Type> typeArgs;
  private final int hash;
  private List<Type> enclosingTypeArgs;
  private List<TypeParam> typeParams = List.of();
  private List<TypeParam> enclosingTypeParams = List.of();
  private int localOrdinal;

  private @Nullable Type definition;
  private @Nullable Supplier<Type> definitionSupplier;
  private @Nullable Type underlying;
  private final List<Func> methods = new ArrayList<>();
  private @Nullable Supplier<List<Func>> methodSupplier;
  private @Nullable Map<String, Integer> methodIndex;
  private @Nullable Map<List<Type>, NamedType> instances;

  /** Declares a type, and makes it the type of its name. */
  public NamedType(TypeName symbol) {
    this.symbol = symbol;
    this.origin = this;
    this.typeArgs = List.of();
    this.enclosingTypeArgs = List.of();
    this.hash = symbol.name().hashCode() * 31 + Objects.hashCode(symbol.packagePath());
    symbol.setType(this);
  }

  private NamedType(NamedType origin, List<Type> enclosingTypeArgs, List<Type> typeArgs) {
    this.symbol = origin.symbol;
    this.origin = origin;
    this.typeArgs = List.copyOf(typeArgs);
    this.enclosingTypeArgs = List.copyOf(enclosingTypeArgs);
    int sum = (origin.hash * 31 + enclosingTypeArgs.hashCode()) * 31 + typeArgs.hashCode();
    // A sum alone would hardly tell A[B[T]] from B[A[T]].
    this.hash = Integer.rotateLeft(sum * 0x9e3779b1, 15);
  }

  /** Returns the declared name, which instances share with their origin. */
  public TypeName symbol() {
    return symbol;
  }

  public String name() {
    return symbol.name();
  }

  /** Returns the declared type that this is an instance of, or else this type. */
  public NamedType origin() {
    return origin;
  }

  @SuppressWarnings("ReferenceEquality")
  public boolean isInstance() {
    return origin != this;
  }

  /** Tells whether the type has parameters and no arguments yet. */
  public boolean isGeneric() {
    return typeArgs.isEmpty() && !origin.typeParams.isEmpty();
  }

  /** Tells whether this is an instance, in erroneous code, with the wrong number of arguments. */
  boolean isMalformed() {
    return !typeArgs.isEmpty() && typeArgs.size() != typeParams().size();
  }

  /** Returns the type parameters of the origin. */
  public List<TypeParam> typeParams() {
    return origin.typeParams;
  }

  public void setTypeParams(List<TypeParam> typeParams) {
    this.typeParams = List.copyOf(typeParams);
  }

  public List<Type> typeArgs() {
    return typeArgs;
  }

  /** Returns the type parameters of the function around the declaration, the receiver's first. */
  public List<TypeParam> enclosingTypeParams() {
    return origin.enclosingTypeParams;
  }

  /** Returns the arguments for the enclosing type parameters; in an origin, those parameters. */
  public List<Type> enclosingTypeArgs() {
    return enclosingTypeArgs;
  }

  /** Returns 0 for a package-level type, else a positive number that is unique in the package. */
  public int localOrdinal() {
    return origin.localOrdinal;
  }

  /** Marks the type as declared inside a function with the given type parameters. */
  public void setLocal(int ordinal, List<TypeParam> enclosing) {
    localOrdinal = ordinal;
    enclosingTypeParams = List.copyOf(enclosing);
    enclosingTypeArgs = List.copyOf(enclosing);
  }

  /** Returns the instance of the origin with these arguments; constraints are not verified. */
  public NamedType instantiate(List<Type> arguments) {
    return instantiate(enclosingTypeArgs, arguments);
  }

  /** Returns the instance of the origin with these enclosing and own type arguments. */
  public NamedType instantiate(List<Type> enclosing, List<Type> arguments) {
    if (arguments.isEmpty() && enclosing.equals(origin.enclosingTypeArgs)) {
      return origin;
    }
    if (origin.instances == null) {
      origin.instances = new HashMap<>();
    }
    Map<List<Type>, NamedType> known = origin.instances;
    List<Type> key = new ArrayList<>(enclosing);
    key.addAll(arguments);
    NamedType instance = known.get(key);
    if (instance == null) {
      if (known.size() >= MOST_INSTANCES) {
        throw new TypeLimitException(
            "generic type " + name() + " has more than " + MOST_INSTANCES + " instances");
      }
      instance = new NamedType(origin, enclosing, arguments);
      known.put(key, instance);
    }
    return instance;
  }

  /** Returns the substitution that turns the parts of the origin into those of this type. */
  public Substitution substitution() {
    Substitution enclosing = Substitution.of(enclosingTypeParams(), enclosingTypeArgs);
    return typeArgs.isEmpty() ? enclosing : enclosing.with(typeParams(), typeArgs);
  }

  /** Sets the type on the right of the declaration; the underlying type will do. */
  public void setDefinition(Type definition) {
    this.definition = definition;
    definitionSupplier = null;
    underlying = null;
  }

  /** Arranges for the definition to be fetched when it is first needed. */
  public void supplyDefinition(Supplier<Type> supplier) {
    definitionSupplier = supplier;
  }

  /** Returns the type on the right of the origin's declaration, or null while it is worked out. */
  public @Nullable Type definition() {
    Supplier<Type> supplier = origin.definitionSupplier;
    if (supplier != null) {
      origin.definitionSupplier = null;
      origin.definition = supplier.get();
    }
    return origin.definition;
  }

  /** Tells whether the underlying type is known, as it always is after checking. */
  public boolean isComplete() {
    return resolveUnderlying() != null;
  }

  /** Returns the underlying type, which is invalid until the type is complete. */
  @Override
  public Type underlying() {
    Type result = resolveUnderlying();
    return result == null ? BasicType.INVALID : result;
  }

  private @Nullable Type resolveUnderlying() {
    if (underlying == null) {
      if (isMalformed()) {
        underlying = BasicType.INVALID;
      } else if (isInstance()) {
        Type generic = origin.resolveUnderlying();
        underlying = generic == null ? null : substitution().apply(generic);
      } else {
        Type right = definition();
        underlying = right instanceof NamedType named ? named.resolveUnderlying() : right;
      }
    }
    return underlying;
  }

  /** Returns the declared methods, in source order; an instance has instantiated ones. */
  public List<Func> methods() {
    if (methodSupplier != null) {
      Supplier<List<Func>> supplier = methodSupplier;
      methodSupplier = null;
      methods.addAll(supplier.get());
    }
    if (isInstance()) {
      List<Func> generic = origin.methods();
      while (methods.size() < generic.size()) {
        methods.add(generic.get(methods.size()).instantiateFor(this));
      }
    }
    return Collections.unmodifiableList(methods);
  }

  public void addMethod(Func method) {
    if (methodIndex != null) {
      methodIndex.putIfAbsent(method.name(), methods.size());
    }
    methods.add(method);
  }

  /** Arranges for the methods to be fetched when they are first needed. */
  public void supplyMethods(Supplier<List<Func>> supplier) {
    methodSupplier = supplier;
  }

  /** Returns the index in {@link #methods} of the method that {@code from} calls so, or -1. */
  public int indexOfMethod(@Nullable GoPackage from, String name) {
    List<Func> all = origin.methods();
    int first = all.size() > LONGEST_SCAN ? origin.methodIndex().getOrDefault(name, all.size()) : 0;
    for (int i = first; i < all.size(); i++) {
      if (all.get(i).answersTo(from, name)) {
        return i;
      }
    }
    return -1;
  }

  private Map<String, Integer> methodIndex() {
    if (methodIndex == null) {
      methodIndex = new HashMap<>();
      for (int i = 0; i < methods.size(); i++) {
        methodIndex.putIfAbsent(methods.get(i).name(), i);
      }
    }
    return methodIndex;
  }

  /** Tells whether this is the package-level type {@code path.name} or an instance of it. */
  public boolean is(String path, String name) {
    return name.equals(name()) && path.equals(symbol.packagePath()) && localOrdinal() == 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NamedType named && Identity.identical(this, named);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return TypePrinter.qualified(this);
  }
}
