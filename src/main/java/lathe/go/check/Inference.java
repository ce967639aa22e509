package lathe.go.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import lathe.go.types.Signature;
import lathe.go.types.Substitution;
import lathe.go.types.Term;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.TypeSet;
import lathe.go.types.Types;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** One problem of type inference: unknown type arguments and the equations that bind them. */
final class Inference {
  private record Equation(Type parameter, Operand argument) {}

  private final Context c;
  private final Position position;
  private final Supplier<String> preamble;
  private final Unifier unifier;
  private final List<TypeParam> unknowns = new ArrayList<>();
  private final List<Equation> equations = new ArrayList<>();

  /**
   * Starts a problem.
   *
   * @param position where to report what is no single argument's fault
   * @param preamble the beginning of each message
   */
  Inference(Context c, Position position, Supplier<String> preamble) {
    this.c = c;
    this.position = position;
    this.preamble = preamble;
    this.unifier = new Unifier(c);
  }

  /**
   * Adds the type parameters of a function, the first of which may be given, and returns its
   * signature in terms of them. They are renamed, since the arguments of a recursive call mention
   * the function's own.
   */
  Signature addUnknowns(Signature generic, List<Type> given) {
    List<TypeParam> fresh = generic.typeParams().stream().map(TypeParam::namesake).toList();
    Substitution renaming = Substitution.of(generic.typeParams(), fresh);
    for (TypeParam param : fresh) {
      param.setConstraint(renaming.apply(generic.typeParams().get(param.index()).constraint()));
      unifier.declare(param, param.index() < given.size() ? given.get(param.index()) : null);
    }
    unknowns.addAll(fresh);
    return Substitution.of(fresh.subList(0, given.size()), given).apply(renaming.apply(generic));
  }

  /** Demands that an argument be assignable to a parameter. */
  void addEquation(Type parameter, Operand argument) {
    equations.add(new Equation(parameter, argument));
  }

  /** Returns a type for each unknown in the order of their addition, or null after an error. */
  @Nullable List<Type> solve() {
    if (!useTypedArguments() || !useConstraints() || !useUntypedArguments()) {
      return null;
    }
    List<Type> solution = new ArrayList<>();
    for (TypeParam unknown : unknowns) {
      Type type = expand(unknown, new HashSet<>());
      if (type == null) {
        report(position, "cannot infer %s (declared at %s)", unknown, unknown.symbol().position());
        return null;
      }
      solution.add(type);
    }
    return solution;
  }

  private void report(Position at, String template, Object... arguments) {
    c.error(at, "%s%s", preamble.get(), c.format(template, arguments));
  }

  private boolean useTypedArguments() {
    for (Equation equation : equations) {
      Type parameter = equation.parameter();
      Operand argument = equation.argument();
      if (!argument.isUntyped()
          && (mentionsUnknown(parameter) || mentionsUnknown(argument.type()))
          && !unifier.unifyForAssignment(parameter, argument.type())) {
        reportMismatch(parameter, argument);
        return false;
      }
    }
    return true;
  }

  private boolean mentionsUnknown(Type type) {
    return Types.mentions(type, unifier::isUnknown);
  }

  private void reportMismatch(Type parameter, Operand argument) {
    List<TypeParam> bound = unknowns.stream().filter(p -> unifier.valueOf(p) != null).toList();
    List<Type> values = bound.stream().map(p -> requireNonNull(unifier.valueOf(p))).toList();
    Type inferred = Substitution.of(bound, values).apply(parameter);
    String wanted;
    if (bound.isEmpty()) {
      String names =
          unknowns.stream().map(TypeParam::toString).collect(Collectors.joining(" and "));
      wanted = c.format("%s (cannot infer %s)", parameter, names);
    } else if (inferred.equals(parameter)) {
      wanted = c.format("%s", parameter);
    } else {
      wanted = c.format("inferred type %s for %s", inferred, parameter);
    }
    report(
        argument.expr().start(),
        "type %s of %s does not match %s",
        argument.type(),
        argument.expr(),
        wanted);
  }

  /** Learns from the core types and methods of the constraints until nothing new comes of it. */
  private boolean useConstraints() {
    long before;
    do {
      before = countUnbound();
      for (TypeParam unknown : unknowns) {
        if (!useConstraint(unknown)) {
          return false;
        }
      }
    } while (countUnbound() != before);
    return true;
  }

  private long countUnbound() {
    return unknowns.stream().filter(unknown -> unifier.valueOf(unknown) == null).count();
  }

  private boolean useConstraint(TypeParam unknown) {
    TypeSet set = unknown.typeSet();
    Term only = set.terms().size() == 1 ? set.terms().getFirst() : null;
    Type value = unifier.valueOf(unknown);
    if (value == null) {
      if (only != null && !only.tilde()) {
        unifier.bind(unknown, only.type());
      }
      return true;
    }
    Type core = only != null ? only.type() : Types.coreType(unknown);
    String problem = null;
    if (core != null && !unifier.unifyLoosely(value, core)) {
      problem = "";
    } else if (!set.methods().isEmpty() && !mentionsUnknown(value)) {
      problem = c.satisfaction.whyMissingMethod(value, set.methods(), unifier::unifyExactly);
    }
    if (problem != null) {
      String detail = problem.isEmpty() ? "" : " " + problem;
      report(
          position,
          "%s (type %s) does not satisfy %s%s",
          unknown,
          value,
          unknown.constraint(),
          detail);
    }
    return problem == null;
  }

  /**
   * Gives each unknown that only untyped constants are passed to the default type of the widest.
   */
  private boolean useUntypedArguments() {
    Map<TypeParam, Type> widest = new LinkedHashMap<>();
    for (Equation equation : equations) {
      Operand x = equation.argument();
      if (x.isUntyped()
          && !x.isNil()
          && equation.parameter() instanceof TypeParam unknown
          && unifier.isUnknown(unknown)
          && unifier.valueOf(unknown) == null) {
        Type earlier = widest.getOrDefault(unknown, x.type());
        Type kind = Untyped.wider(earlier, x.type());
        if (kind == null) {
          report(
              x.expr().start(),
              "mismatched types %s and %s (cannot infer %s)",
              earlier,
              x.type(),
              unknown);
          return false;
        }
        widest.put(unknown, kind);
      }
    }
    widest.forEach((unknown, kind) -> unifier.bind(unknown, Types.defaultType(kind)));
    return true;
  }

  /** Returns the value of an unknown with no unknown left in it; null if missing or circular. */
  private @Nullable Type expand(TypeParam unknown, Set<TypeParam> expanding) {
    Type value = unifier.valueOf(unknown);
    if (value == null || !mentionsUnknown(value)) {
      return value;
    } else if (!expanding.add(unknown)) {
      return null;
    }
    Type result = value;
    for (TypeParam inner : unknowns) {
      if (Types.mentions(value, inner::equals)) {
        Type replacement = expand(inner, expanding);
        if (replacement == null) {
          return null;
        }
        result = Substitution.of(List.of(inner), List.of(replacement)).apply(result);
      }
    }
    expanding.remove(unknown);
    unifier.bind(unknown, result);
    return result;
  }
}
