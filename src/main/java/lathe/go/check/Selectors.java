package lathe.go.check;

import lathe.go.release.Change;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Func;
import lathe.go.types.GoPackage;
import lathe.go.types.Member;
import lathe.go.types.Members;
import lathe.go.types.Mode;
import lathe.go.types.PackageName;
import lathe.go.types.Selection;
import lathe.go.types.Signature;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/** Selector expressions: qualified identifiers, fields, method values and method expressions. */
final class Selectors {
  private final Context c;

  Selectors(Context c) {
    this.c = c;
  }

  /**
   * Checks a selector.
   *
   * @param asType whether only a type can stand here
   */
  Operand selector(Expr.Selector expr, boolean asType) {
    if (expr.operand() instanceof Expr.Name name
        && c.names.lookup(name.value()) instanceof PackageName qualifier) {
      c.info.recordUse(name, qualifier);
      c.imports.markUsed(qualifier);
      return qualified(expr, qualifier.imported());
    }
    Operand x = c.expressions.single(c.expressions.valueOrType(expr.operand()));
    if (x.mode() == Mode.BUILTIN) {
      c.error(expr.position(), "invalid use of %s in selector expression", x);
      return x.asInvalid();
    } else if (x.mode() == Mode.NO_VALUE || x.isInvalid()) {
      return c.expressions.rejectNonValue(x);
    } else if (asType) {
      return c.fail(expr.name(), "%s is not a type", expr);
    }
    Member member = lookup(x.type(), c.pkg, expr.name().value());
    if (member == null) {
      return missing(expr, x.type());
    }
    c.info.recordUse(expr.name(), member.symbol());
    if (member.symbol() instanceof Func) {
      return method(expr, x, member);
    } else if (x.mode() == Mode.TYPE && c.has(Change.FIELD_OF_TYPE_ERROR)) {
      return c.fail(
          x, "operand for field selector %s must be value of type %s", expr.name(), x.type());
    } else if (x.mode() == Mode.TYPE) {
      return c.fail(
          expr.name(), "%s undefined (type %s has no method %s)", expr, x.type(), expr.name());
    }
    c.info.recordSelection(expr, new Selection(Selection.Kind.FIELD, x.type(), member));
    boolean addressable = x.mode() == Mode.VARIABLE || member.indirect();
    return Operand.of(expr, addressable ? Mode.VARIABLE : Mode.VALUE, member.symbol().type());
  }

  /** Looks up a member and, if it is a method, makes sure that its signature is known. */
  @Nullable Member lookup(Type type, @Nullable GoPackage from, String name) {
    Member member = Members.lookup(type, from, name);
    if (member != null && member.symbol() instanceof Func method) {
      c.resolver.resolve(method.origin(), false);
    }
    return member;
  }

  private Operand qualified(Expr.Selector expr, GoPackage imported) {
    Expr.Name name = expr.name();
    Symbol symbol = imported.lookup(name.value());
    if (symbol == null) {
      if (c.imports.isMissing(imported)) {
        return Operand.invalid(expr);
      }
      String hint =
          imported.names().stream()
              .filter(other -> Symbol.isExported(other) && other.equalsIgnoreCase(name.value()))
              .map(other -> " (but have " + other + ")")
              .findFirst()
              .orElse("");
      return c.fail(name, "undefined: %s%s", expr, hint);
    } else if (!symbol.isExported()) {
      c.error(name, "name %s not exported by package %s", name, imported.name());
    }
    c.info.recordUse(name, symbol);
    return c.names.operand(expr, symbol);
  }

  private Operand method(Expr.Selector expr, Operand x, Member member) {
    Func method = member.method();
    Type type = x.type();
    boolean ofType = x.mode() == Mode.TYPE;
    if (member.needsAddress() && ofType) {
      return c.fail(
          expr.name(),
          "invalid method expression %s.%s (needs pointer receiver (*%s).%s)",
          type,
          method,
          type,
          method);
    } else if (member.needsAddress() && x.mode() != Mode.VARIABLE) {
      return c.fail(expr.name(), "cannot call pointer method %s on %s", method, type);
    }
    c.resolver.dependOn(method.origin());
    Selection.Kind kind = ofType ? Selection.Kind.METHOD_EXPRESSION : Selection.Kind.METHOD_VALUE;
    c.info.recordSelection(expr, new Selection(kind, type, member));
    Signature signature = method.signature();
    for (TypeParam own : signature.typeParams()) {
      c.instantiationCycles.identify(
          own, method.origin().signature().typeParams().get(own.index()));
    }
    return Operand.ofValue(
        expr, ofType ? signature.withLeadingParam(type) : signature.withoutReceiver());
  }

  private Operand missing(Expr.Selector expr, Type type) {
    Expr.Name name = expr.name();
    if (type.underlying() == BasicType.INVALID) {
      return Operand.invalid(expr);
    } else if (Members.isAmbiguous(type, c.pkg, name.value())) {
      return c.fail(name, "ambiguous selector %s", expr);
    } else if (Satisfaction.isPointerToInterface(type)) {
      return c.fail(
          name, "%s undefined (%s)", expr, c.satisfaction.describePointerToInterface(type));
    }
    Symbol alike = lookalike(type, name.value());
    String hint = "";
    if (alike != null) {
      String kind = alike instanceof Func ? "method" : "field";
      if (alike.name().equals(name.value())) {
        return c.fail(name, "%s undefined (cannot refer to unexported %s %s)", expr, kind, name);
      }
      hint = ", but does have " + (isAccessible(alike) ? "" : "unexported ") + kind + " " + alike;
    }
    return c.fail(
        name, "%s undefined (type %s has no field or method %s%s)", expr, type, name, hint);
  }

  boolean isAccessible(Symbol member) {
    return member.answersTo(c.pkg, member.name());
  }

  /** Returns a member whose name differs from the given one only in case or in package. */
  static @Nullable Symbol lookalike(Type type, String name) {
    return Members.reachable(type).stream()
        .filter(member -> !member.isBlank() && member.name().equalsIgnoreCase(name))
        .findFirst()
        .orElse(null);
  }

  /** Tells whether an earlier error, in the type or one that it embeds, left members unknown. */
  static boolean mayHideMembers(Type type) {
    return type == BasicType.INVALID
        || Members.reachable(type).stream()
            .anyMatch(
                member ->
                    member instanceof Var field
                        && field.isEmbedded()
                        && field.type() == BasicType.INVALID);
  }
}
