package lathe.go.types;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Replaces type parameters by type arguments. A type that mentions none of the parameters is
 * returned as it is. Types declared inside a generic function become instances.
 */
@SuppressWarnings("ReferenceEquality")
public final class Substitution {
  /** The substitution that changes nothing. */
  public static final Substitution EMPTY = new Substitution(Map.of());

  private final Map<TypeParam, Type> arguments;

  /** Keeps shared parts shared: aliases can build a type that is exponential as a tree. */
  private @Nullable IdentityHashMap<Type, Type> results;

  private Substitution(Map<TypeParam, Type> arguments) {
    this.arguments = arguments;
  }

  /** Makes the substitution of each argument for the parameter at the same index. */
  public static Substitution of(List<TypeParam> params, List<? extends Type> args) {
    return EMPTY.with(params, args);
  }

  /** Returns this substitution extended to more parameters. */
  public Substitution with(List<TypeParam> params, List<? extends Type> args) {
    if (params.isEmpty()) {
      return this;
    }
    Map<TypeParam, Type> all = new HashMap<>(arguments);
    for (int i = 0; i < params.size(); i++) {
      // Only erroneous code has too few arguments.
      all.put(params.get(i), i < args.size() ? args.get(i) : BasicType.INVALID);
    }
    return new Substitution(all);
  }

  public boolean isEmpty() {
    return arguments.isEmpty();
  }

  public List<Type> apply(List<Type> types) {
    return map(types, this::apply);
  }

  /** Substitutes in a signature; the result lacks the type parameters that were replaced. */
  public Signature apply(Signature signature) {
    Var receiver = signature.receiver() == null ? null : variable(signature.receiver());
    List<TypeParam> receiverParams = remaining(signature.receiverTypeParams());
    List<TypeParam> typeParams = remaining(signature.typeParams());
    List<Var> params = map(signature.params(), this::variable);
    List<Var> resultVars = map(signature.results(), this::variable);
    boolean unchanged =
        receiver == signature.receiver()
            && receiverParams == signature.receiverTypeParams()
            && typeParams == signature.typeParams()
            && params == signature.params()
            && resultVars == signature.results();
    return unchanged
        ? signature
        : new Signature(
            receiver, receiverParams, typeParams, params, resultVars, signature.variadic());
  }

  public Type apply(Type type) {
    if (arguments.isEmpty() || type instanceof BasicType) {
      return type;
    }
    if (type instanceof TypeParam param) {
      return arguments.getOrDefault(param, param);
    }
    if (results == null) {
      results = new IdentityHashMap<>(4);
    }
    IdentityHashMap<Type, Type> known = results;
    Type result = known.get(type);
    if (result == null) {
      result = rebuild(type);
      known.put(type, result);
    }
    return result;
  }

  private Type rebuild(Type type) {
    return switch (type) {
      case BasicType _, TypeParam _ -> apply(type);
      case PointerType(Type element) -> wrap(type, element, PointerType::new);
      case SliceType(Type element) -> wrap(type, element, SliceType::new);
      case ArrayType(Type element, long length) ->
          wrap(type, element, e -> new ArrayType(e, length));
      case ChanType(ChanType.Direction direction, Type element) ->
          wrap(type, element, e -> new ChanType(direction, e));
      case MapType(Type key, Type element) ->
          apply(key) == key && apply(element) == element
              ? type
              : new MapType(apply(key), apply(element));
      case StructType struct -> {
        List<Var> fields = map(struct.fields(), this::variable);
        yield fields == struct.fields() ? type : new StructType(fields);
      }
      case Signature signature -> apply(signature);
      case InterfaceType literal -> interfaceType(literal);
      case Tuple(List<Type> types) -> {
        List<Type> replaced = apply(types);
        yield replaced == types ? type : new Tuple(replaced);
      }
      case Union(List<Term> terms) -> {
        List<Term> replaced = map(terms, this::term);
        yield replaced == terms ? type : new Union(replaced);
      }
      case NamedType named when named.isMalformed() -> BasicType.INVALID;
      case NamedType named -> {
        List<Type> enclosing = apply(named.enclosingTypeArgs());
        List<Type> own = apply(named.typeArgs());
        yield enclosing == named.enclosingTypeArgs() && own == named.typeArgs()
            ? type
            : named.instantiate(enclosing, own);
      }
    };
  }

  private Type wrap(Type whole, Type element, UnaryOperator<Type> constructor) {
    Type replaced = apply(element);
    return replaced == element ? whole : constructor.apply(replaced);
  }

  private Type interfaceType(InterfaceType type) {
    List<Func> methods = map(type.declaredMethods(), this::method);
    List<Type> embedded = apply(type.embedded());
    if (methods == type.declaredMethods() && embedded == type.embedded()) {
      return type;
    }
    return type.isImplicit()
        ? InterfaceType.implicit(embedded.getFirst())
        : new InterfaceType(methods, embedded);
  }

  private Term term(Term term) {
    Type type = apply(term.type());
    return type == term.type() ? term : new Term(term.tilde(), type);
  }

  private Var variable(Var variable) {
    Type type = apply(variable.type());
    return type == variable.type() ? variable : variable.withType(type);
  }

  private Func method(Func method) {
    Signature signature = apply(method.signature());
    return signature == method.signature() ? method : method.withSignature(signature);
  }

  private List<TypeParam> remaining(List<TypeParam> params) {
    return !params.isEmpty() && arguments.containsKey(params.getFirst()) ? List.of() : params;
  }

  /** Maps a list, and returns the list itself if no element changes. */
  private static <T> List<T> map(List<T> list, UnaryOperator<T> function) {
    List<T> copy = null;
    for (int i = 0; i < list.size(); i++) {
      T replaced = function.apply(list.get(i));
      if (replaced != list.get(i)) {
        if (copy == null) {
          copy = new ArrayList<>(list);
        }
        copy.set(i, replaced);
      }
    }
    return copy == null ? list : copy;
  }
}
