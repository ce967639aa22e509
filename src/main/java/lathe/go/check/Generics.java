package lathe.go.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import lathe.go.release.Change;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Instantiation;
import lathe.go.types.Mode;
import lathe.go.types.NamedType;
import lathe.go.types.Signature;
import lathe.go.types.Substitution;
import lathe.go.types.Type;
import lathe.go.types.TypeName;
import lathe.go.types.TypeParam;
import lathe.go.types.Typed;
import lathe.go.types.Types;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/**
 * Instantiates generic types and functions.
 *
 * <p>A function with too few type arguments stays a generic operand. The call or assignment that
 * consumes it infers the rest.
 */
final class Generics {
  private final Context c;

  Generics(Context c) {
    this.c = c;
  }

  /** Tells whether a checked expression names a generic alias without giving it arguments. */
  boolean isGenericAlias(Expr expr) {
    return (expr instanceof Expr.Name || expr instanceof Expr.Selector)
        && c.names.symbolOf(expr) instanceof TypeName symbol
        && !symbol.aliasTypeParams().isEmpty();
  }

  private List<TypeParam> missingTypeParams(Expr expr, Type type) {
    if (isGenericAlias(expr) && c.names.symbolOf(expr) instanceof TypeName alias) {
      return alias.aliasTypeParams();
    }
    return type instanceof NamedType named && named.isGeneric() ? named.typeParams() : List.of();
  }

  /** Rejects a type that lacks its type arguments. */
  Operand requireTypeArguments(Operand x) {
    return x.isInvalid() || missingTypeParams(x.expr(), x.type()).isEmpty()
        ? x
        : c.fail(
            x,
            "cannot use generic type %s without instantiation",
            isGenericAlias(x.expr()) ? x.expr() : x.type());
  }

  /** Applies type arguments to the checked operand of an index expression. */
  Type instantiateType(Expr.Index expr, Type generic) {
    c.require(18, expr, "type instantiation");
    Expr name = expr.operand();
    List<TypeParam> params = missingTypeParams(name, generic);
    if (generic == BasicType.INVALID) {
      return generic;
    } else if (params.isEmpty()) {
      return c.fail(name, "invalid operation: %s (%s is not a generic type)", expr, generic).type();
    }
    List<Type> arguments = typeArguments(expr);
    if (arguments.contains(BasicType.INVALID)) {
      return BasicType.INVALID;
    } else if (arguments.size() != params.size()) {
      c.error(
          name,
          "%s type arguments for type %s: have %s, want %s",
          arguments.size() < params.size() ? "not enough" : "too many",
          name,
          arguments.size(),
          params.size());
      return isGenericAlias(name)
          ? BasicType.INVALID
          : ((NamedType) generic).instantiate(arguments);
    }
    Type instance =
        isGenericAlias(name)
            ? Substitution.of(params, arguments).apply(generic)
            : ((NamedType) generic).instantiate(arguments);
    c.finiteness.noteMention(instance, expr.start());
    complete(expr, expr.position(), params, new Instantiation(arguments, instance));
    return instance;
  }

  private List<Type> typeArguments(Expr.Index expr) {
    return expr.indices().stream().map(c.types::type).toList();
  }

  /** Applies the written type arguments to a generic function. */
  Operand applyTypeArguments(Expr.Index expr, Operand function) {
    c.require(18, expr, "function instantiation");
    List<Type> arguments = typeArguments(expr);
    int wanted = signatureOf(function).typeParams().size();
    if (arguments.contains(BasicType.INVALID)) {
      return function.asInvalid();
    } else if (arguments.size() > wanted) {
      return c.fail(
          expr.indices().get(wanted),
          "got %s type arguments but want %s",
          arguments.size(),
          wanted);
    }
    return arguments.size() < wanted
        ? function.at(expr)
        : instantiate(function.at(expr), arguments, expr.position());
  }

  private static Signature signatureOf(Operand function) {
    return (Signature) function.type();
  }

  private static List<Expr> writtenArguments(Expr expr) {
    return expr instanceof Expr.Index index ? index.indices() : List.of();
  }

  /** Enters a generic function into an inference, with the type arguments written for it. */
  private Signature enter(Operand function, Inference inference) {
    List<Type> written = writtenArguments(function.expr()).stream().map(c.info::typeOf).toList();
    return inference.addUnknowns(signatureOf(function), written);
  }

  /** Rejects what is generic, unless it is a function whose type arguments can be inferred. */
  Operand requireInstance(Operand x, @Nullable Type destination) {
    if (x.mode() == Mode.TYPE) {
      return requireTypeArguments(x);
    } else if (!x.isGenericFunction()) {
      return x;
    }
    Expr expr = x.expr();
    Signature wanted = destination == null ? null : functionTypeOf(destination);
    if (wanted == null && !(expr instanceof Expr.Index)) {
      return c.fail(x, "cannot use generic function %s without instantiation", expr);
    }
    Inference inference = new Inference(c, expr.position(), () -> "");
    Signature own = enter(x, inference);
    if (wanted != null) {
      String how = expr instanceof Expr.Index ? "partially" : "implicitly";
      c.require(21, expr, "%s instantiated function in assignment", how);
      inference.addEquation(
          own, Operand.ofValue(new Expr.Name(expr.start(), "the destination"), wanted));
    }
    List<Type> arguments = inference.solve();
    return arguments == null ? x.asInvalid() : instantiate(x, arguments, expr.position());
  }

  private @Nullable Signature functionTypeOf(Type destination) {
    Type type =
        c.has(Change.WIDER_INFERENCE) ? Types.coreType(destination) : destination.underlying();
    return type instanceof Signature signature ? signature : null;
  }

  /**
   * Infers the type arguments of the callee and of the arguments that are generic functions, and
   * replaces those in the list. Returns the callee's signature, or null after an error.
   */
  @Nullable Signature inferCall(Expr.Call call, Operand callee, List<Operand> arguments) {
    if (arguments.stream().anyMatch(Operand::isInvalid)) {
      return null;
    }
    Inference inference =
        new Inference(c, call.position(), () -> c.format("in call to %s, ", call.function()));
    Signature signature = signatureOf(callee);
    if (callee.isGenericFunction()) {
      if (!(call.function() instanceof Expr.Index)) {
        c.require(18, call, "implicit function instantiation");
      }
      signature = enter(callee, inference);
    }
    for (int i = 0; i < arguments.size(); i++) {
      Operand x = arguments.get(i);
      if (x.isGenericFunction()) {
        c.require(21, x.expr(), "implicitly instantiated function as argument");
        x = x.withType(enter(x, inference));
      }
      inference.addEquation(Calls.parameterType(call, signature, i), x);
    }
    List<Type> solution = inference.solve();
    if (solution == null) {
      return null;
    }
    Iterator<Type> inferred = solution.iterator();
    UnaryOperator<Operand> finish =
        x -> {
          if (!x.isGenericFunction()) {
            return x;
          }
          List<Type> own = new ArrayList<>();
          signatureOf(x).typeParams().forEach(_ -> own.add(inferred.next()));
          return instantiate(x, List.copyOf(own), call.position());
        };
    Operand instance = finish.apply(callee);
    arguments.replaceAll(finish);
    return signatureOf(instance);
  }

  private Operand instantiate(Operand function, List<Type> arguments, Position position) {
    Signature generic = signatureOf(function);
    Signature instance = Substitution.of(generic.typeParams(), arguments).apply(generic);
    Expr expr = function.expr();
    Typed facts = new Typed(Mode.VALUE, instance, null);
    c.info.record(expr, facts);
    if (expr instanceof Expr.Index index) {
      c.info.record(index.operand(), facts);
    }
    complete(expr, position, generic.typeParams(), new Instantiation(arguments, instance));
    return Operand.ofValue(expr, instance);
  }

  /** Records an instantiation, and has its arguments checked against the constraints. */
  private void complete(
      Expr expr, Position position, List<TypeParam> params, Instantiation instantiation) {
    Expr.Name name = requireNonNull(Names.identifierOf(expr));
    c.info.recordInstantiation(name, instantiation);
    List<Type> arguments = instantiation.typeArgs();
    List<Expr> written = writtenArguments(expr);
    c.agenda.whenSettled(
        () -> {
          Substitution substitution = Substitution.of(params, arguments);
          for (int i = 0; i < params.size(); i++) {
            Position at = i < written.size() ? written.get(i).start() : position;
            Type constraint = substitution.apply(params.get(i).constraint());
            String problem = c.satisfaction.whyNotSatisfies(arguments.get(i), constraint);
            if (problem != null) {
              c.error(at, "%s", problem);
              return;
            }
            c.instantiationCycles.add(params.get(i), arguments.get(i), at);
            c.limits.watchTypeArgument(name, arguments.get(i));
          }
        });
  }
}
