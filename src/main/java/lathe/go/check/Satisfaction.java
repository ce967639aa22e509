package lathe.go.check;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import lathe.go.types.BasicType;
import lathe.go.types.Func;
import lathe.go.types.Member;
import lathe.go.types.Members;
import lathe.go.types.PointerType;
import lathe.go.types.Signature;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.TypeSet;
import lathe.go.types.Types;
import lathe.go.types.Union;
import lathe.go.types.Universe;
import org.jspecify.annotations.Nullable;

/** Decides whether a type implements an interface or satisfies a constraint, and says why not. */
final class Satisfaction {
  private record Claim(Type type, Type target) {}

  private final Context c;

  /** Tables and calls convert the same types to the same interfaces over and over. */
  private final Set<Claim> proven = new HashSet<>();

  Satisfaction(Context c) {
    this.c = c;
  }

  static boolean isPointerToInterface(Type type) {
    return type.underlying() instanceof PointerType pointer
        && (pointer.element() instanceof TypeParam || Types.isInterface(pointer.element()));
  }

  String describePointerToInterface(Type type) {
    boolean toParam = Types.withoutPointer(type.underlying()) instanceof TypeParam;
    String what = toParam ? "type parameter" : "interface";
    return c.format("type %s is pointer to %s, not %s", type, what, what);
  }

  @Nullable String whyNotImplements(Type type, Type target) {
    if (target == Universe.ANY) {
      return null;
    } else if (isBroken(type) || Types.isInterface(target)) {
      Claim claim = new Claim(type, target);
      String problem = proven.contains(claim) ? null : whyNot(type, target, false);
      if (problem == null && !c.resolver.hasUnfinishedTypes()) {
        proven.add(claim);
      }
      return problem;
    }
    return c.format(
        "%s does not implement %s (%s)", type, target, describePointerToInterface(target));
  }

  @Nullable String whyNotSatisfies(Type type, Type constraint) {
    return whyNot(type, constraint, true);
  }

  /** Says why an interface value cannot hold a type, or returns null if it may. */
  @Nullable String whyNeverDynamicType(Type type, Type holder) {
    return Types.isInterface(type) || type instanceof TypeParam
        ? null
        : whyMissingMethod(type, TypeSet.ofElement(holder).methods(), Type::equals);
  }

  private static boolean isBroken(Type type) {
    return Types.withoutPointer(type.underlying()).underlying() == BasicType.INVALID;
  }

  private @Nullable String whyNot(Type type, Type target, boolean asConstraint) {
    TypeSet required = TypeSet.ofElement(target);
    if (required.isUniversal() || isBroken(type)) {
      return null;
    }
    TypeSet offered =
        type instanceof TypeParam param
            ? param.typeSet()
            : Types.isInterface(type) ? TypeSet.ofElement(type) : null;
    if (offered != null && offered.isEmpty()) {
      return null;
    }
    String verb = asConstraint ? "satisfy" : "implement";
    if (required.isEmpty()) {
      return c.format("cannot %s %s (empty type set)", verb, target);
    }
    String missing = whyMissingMethod(type, required.methods(), Type::equals);
    if (missing != null) {
      return c.format("%s does not %s %s %s", type, verb, target, missing);
    }
    if (offered != null && !required.allowsAllOf(offered)) {
      return c.format("%s does not %s %s", type, verb, target);
    } else if (offered == null && !required.allows(type)) {
      return c.format(
          "%s does not %s %s (%s)", type, verb, target, whyNoTerm(type, target, required));
    }
    if (!required.embedsComparable() || Types.isStrictlyComparable(type)) {
      return null;
    } else if (!asConstraint || !Types.isComparable(type)) {
      return c.format("%s does not %s comparable", type, verb);
    }
    return c.allows(20) ? null : c.format("%s to %s comparable %s", type, verb, c.requirement(20));
  }

  private String whyNoTerm(Type type, Type target, TypeSet required) {
    return required.allows(type.underlying())
        ? c.format("possibly missing ~ for %s in %s", type.underlying(), target)
        : c.format("%s missing in %s", type, new Union(required.terms()));
  }

  /**
   * Explains, in parentheses, the first method that a type lacks; returns null if it has them all.
   *
   * @param agree compares the signature that the type has with the one that is wanted
   */
  @Nullable String whyMissingMethod(Type type, List<Func> required, BiPredicate<Type, Type> agree) {
    for (Func wanted : required) {
      Member found = c.selectors.lookup(type, wanted.pkg(), wanted.name());
      if (found == null
          || !found.isInMethodSet()
          || !agree.test(found.symbol().type(), wanted.type())) {
        return Selectors.mayHideMembers(type) ? null : explain(type, wanted, found);
      }
    }
    return null;
  }

  private String explain(Type type, Func wanted, @Nullable Member found) {
    if (found != null) {
      if (!(found.symbol() instanceof Func method)) {
        return c.format("(%s.%s is a field, not a method)", type, wanted);
      }
      return found.needsAddress()
          ? c.format("(method %s has pointer receiver)", wanted)
          : c.format("(wrong type for method %s)%s", wanted, haveAndWant(method, wanted));
    } else if (Members.isAmbiguous(type, wanted.pkg(), wanted.name())) {
      return c.format("(ambiguous selector %s.%s)", type, wanted);
    } else if (isPointerToInterface(type)) {
      return "(" + describePointerToInterface(type) + ")";
    } else if (Selectors.lookalike(type, wanted.name()) instanceof Func alike) {
      return alike.name().equals(wanted.name())
          ? c.format("(unexported method %s)", wanted)
          : c.format("(missing method %s)%s", wanted, haveAndWant(alike, wanted));
    }
    return c.format("(missing method %s)", wanted);
  }

  private String haveAndWant(Func have, Func want) {
    return "\n\t\thave " + heading(have) + "\n\t\twant " + heading(want);
  }

  private String heading(Func method) {
    c.resolver.resolve(method.origin(), false);
    Signature signature = method.signature();
    Signature plain =
        Signature.of(signature.paramTypes(), signature.resultTypes(), signature.variadic());
    Signature bare =
        new Signature(
            null,
            List.of(),
            signature.typeParams(),
            plain.params(),
            plain.results(),
            plain.variadic());
    return method.name() + c.format("%s", bare).substring("func".length());
  }
}
