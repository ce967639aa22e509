package lathe.go.types;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Supplier;
import lathe.go.syntax.Directive;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** A declared function, a concrete method or the method of an interface. */
public final class Func extends Symbol {
  private static final Signature UNKNOWN = new Signature(List.of(), List.of(), false);

  private Func origin = this;
  private @Nullable NamedType receiverInstance;
  private @Nullable Supplier<GenericBody> bodySupplier;
  private @Nullable GenericBody body;

  /** Makes a function whose signature is set later, with {@link #setType}. */
  public Func(String name, @Nullable GoPackage pkg, Position position) {
    super(name, pkg, position);
  }

  /** Makes a function with a known signature. */
  public static Func of(
      String name, @Nullable GoPackage pkg, Position position, Signature signature) {
    Func function = new Func(name, pkg, position);
    function.setType(signature);
    return function;
  }

  @Override
  public Type type() {
    return signature();
  }

  public Signature signature() {
    if (!hasType() && receiverInstance != null && origin.hasType()) {
      setType(signatureInInstance());
    }
    return super.type() instanceof Signature signature ? signature : UNKNOWN;
  }

  /** The method's own type parameters are made anew: their constraints may name the receiver's. */
  private Signature signatureInInstance() {
    Signature declared = origin.signature();
    if (declared.typeParams().isEmpty()) {
      return substitution().apply(declared);
    }
    List<TypeParam> own = declared.typeParams().stream().map(TypeParam::namesake).toList();
    Substitution substitution = substitution().with(declared.typeParams(), own);
    for (TypeParam param : declared.typeParams()) {
      own.get(param.index()).setConstraint(substitution.apply(param.constraint()));
    }
    Signature plain = substitution.apply(declared);
    return new Signature(
        plain.receiver(), List.of(), own, plain.params(), plain.results(), plain.variadic());
  }

  @Override
  public List<Directive> directives() {
    return receiverInstance == null ? super.directives() : origin.directives();
  }

  /** Returns the method as declared if this is a method of an instance, or else this function. */
  public Func origin() {
    return origin;
  }

  /** Returns the type arguments of the receiver if this is a concrete method of an instance. */
  public List<Type> receiverTypeArgs() {
    return receiverInstance == null ? List.of() : receiverInstance.typeArgs();
  }

  /** Returns the substitution of {@link #receiverTypeArgs} in the origin's signature and body. */
  public Substitution substitution() {
    return Substitution.of(origin.signature().receiverTypeParams(), receiverTypeArgs());
  }

  /** Tells whether this is a concrete method; an interface method has no receiver. */
  public boolean hasReceiver() {
    return origin.signature().receiver() != null;
  }

  public boolean hasPointerReceiver() {
    Var receiver = origin.signature().receiver();
    return receiver != null && receiver.type() instanceof PointerType;
  }

  /** Returns the type that a concrete method belongs to, or null. */
  public @Nullable NamedType receiverBase() {
    Var receiver = signature().receiver();
    return receiver != null && Types.withoutPointer(receiver.type()) instanceof NamedType base
        ? base
        : null;
  }

  /** Tells whether the declaration has type parameters besides its receiver's. */
  public boolean hasOwnTypeParams() {
    return !origin.signature().typeParams().isEmpty();
  }

  /** Tells whether the declaration has type parameters, its own or its receiver's. */
  public boolean isGeneric() {
    return hasOwnTypeParams() || !origin.signature().receiverTypeParams().isEmpty();
  }

  /** Returns the checked declaration of the origin, which must be {@link #isGeneric generic}. */
  public GenericBody genericBody() {
    if (origin.body == null) {
      origin.body = requireNonNull(origin.bodySupplier, name()).get();
    }
    return origin.body;
  }

  /** Arranges for the declaration to be fetched when it is first needed. */
  public void supplyGenericBody(Supplier<GenericBody> supplier) {
    bodySupplier = supplier;
  }

  Func instantiateFor(NamedType instance) {
    Func method = new Func(name(), pkg(), position());
    method.origin = this;
    method.receiverInstance = instance;
    return method;
  }

  Func withSignature(Signature signature) {
    Func method = of(name(), pkg(), position(), signature);
    method.origin = origin;
    return method;
  }
}
