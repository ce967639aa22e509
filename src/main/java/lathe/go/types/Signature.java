package lathe.go.types;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A function type. The receiver and the names of parameters play no part in identity.
 *
 * @param receiver the receiver of a concrete method; null for functions and interface methods
 * @param receiverTypeParams the names that a method of a generic type gives to its type's
 *     parameters
 * @param typeParams the function's own type parameters
 * @param params the parameters; the last has a slice type if the function is variadic
 * @param results the results
 * @param variadic whether the last parameter is written {@code ...T}
 */
public record Signature(
    @Nullable Var receiver,
    List<TypeParam> receiverTypeParams,
    List<TypeParam> typeParams,
    List<Var> params,
    List<Var> results,
    boolean variadic)
    implements Type {

  /** Makes the type of a plain function. */
  public Signature(List<Var> params, List<Var> results, boolean variadic) {
    this(null, List.of(), List.of(), params, results, variadic);
  }

  /** Makes the type of a plain function with unnamed parameters. */
  public static Signature of(List<Type> params, List<Type> results, boolean variadic) {
    return new Signature(
        unnamed(Var.Kind.PARAM, params), unnamed(Var.Kind.RESULT, results), variadic);
  }

  private static List<Var> unnamed(Var.Kind kind, List<Type> types) {
    return types.stream().map(type -> Var.unnamed(kind, type)).toList();
  }

  public List<Type> paramTypes() {
    return params.stream().map(Var::type).toList();
  }

  public List<Type> resultTypes() {
    return results.stream().map(Var::type).toList();
  }

  /** Returns the type of a call: the single result, or else a tuple. */
  public Type resultType() {
    return results.size() == 1 ? results.getFirst().type() : new Tuple(resultTypes());
  }

  /** Returns the type of the method value. */
  public Signature withoutReceiver() {
    return receiver == null
        ? this
        : new Signature(null, List.of(), typeParams, params, results, variadic);
  }

  /** Returns the type of the method expression, which takes the receiver first. */
  public Signature withLeadingParam(Type receiverType) {
    List<Var> all = new ArrayList<>();
    all.add(Var.unnamed(Var.Kind.PARAM, receiverType));
    all.addAll(params);
    return new Signature(null, List.of(), typeParams, all, results, variadic);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Signature signature && Identity.identical(this, signature);
  }

  @Override
  public int hashCode() {
    int hash = 31 * params.size() + results.size();
    // Generic signatures are identical up to renaming, so their parameter types cannot count.
    if (typeParams.isEmpty()) {
      for (Var param : params) {
        hash = 31 * hash + param.type().hashCode();
      }
      for (Var result : results) {
        hash = 37 * hash + result.type().hashCode();
      }
    }
    return hash;
  }

  @Override
  public String toString() {
    return TypePrinter.qualified(this);
  }
}
