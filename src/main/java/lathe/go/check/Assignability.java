package lathe.go.check;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.InterfaceType;
import lathe.go.types.Term;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Types;
import org.jspecify.annotations.Nullable;

/** The specification's "Assignability". */
final class Assignability {
  private static final String NO_DETAIL = "";

  private final Context c;

  Assignability(Context c) {
    this.c = c;
  }

  boolean isAssignable(Operand x, Type target) {
    return whyNot(x, target) == null;
  }

  /** Returns null if the operand is assignable, and otherwise a reason, which may be empty. */
  @Nullable String whyNot(Operand x, Type target) {
    Type source = x.type();
    if (source.equals(target) || source == BasicType.INVALID || target == BasicType.INVALID) {
      return null;
    } else if (x.isUntyped()) {
      return c.untyped.attempt(x, target) != null ? null : NO_DETAIL;
    }
    Type from = source.underlying();
    Type to = target.underlying();
    boolean oneIsUnnamed = !Types.hasName(source) || !Types.hasName(target);
    if (oneIsUnnamed && (from.equals(to) || narrowsChannel(from, to))) {
      return null;
    }
    if (to instanceof InterfaceType || Satisfaction.isPointerToInterface(to)) {
      String problem = c.satisfaction.whyNotImplements(source, target);
      if (problem == null || !(source instanceof TypeParam) || Types.hasName(target)) {
        return problem;
      }
    }
    if (from instanceof InterfaceType && c.satisfaction.whyNotImplements(target, source) == null) {
      return "need type assertion";
    }
    if (target instanceof TypeParam param && !Types.hasName(source)) {
      return firstFailure(
          param,
          term -> isAssignable(x, term),
          term -> c.format("cannot assign %s to %s (in %s)", source, term, param));
    } else if (source instanceof TypeParam param && !Types.hasName(target)) {
      return firstFailure(
          param,
          term -> isAssignable(x.withType(term), target),
          term -> c.format("cannot assign %s (in %s) to %s", term, param, target));
    }
    return NO_DETAIL;
  }

  private static boolean narrowsChannel(Type from, Type to) {
    return from instanceof ChanType wide
        && wide.direction() == ChanType.Direction.BOTH
        && to instanceof ChanType narrow
        && wide.element().equals(narrow.element());
  }

  /**
   * Explains the first term of a type parameter that fails a test; null if there are terms and none
   * does.
   */
  static @Nullable String firstFailure(
      TypeParam param, Predicate<Type> test, Function<Type, String> explanation) {
    List<Term> terms = param.typeSet().terms();
    for (Term term : terms) {
      if (!test.test(term.type())) {
        return explanation.apply(term.type());
      }
    }
    return terms.isEmpty() ? NO_DETAIL : null;
  }

  /** Returns a reason as the end of a message. */
  static String suffix(String reason) {
    return reason.isEmpty() ? "" : ": " + reason;
  }
}
