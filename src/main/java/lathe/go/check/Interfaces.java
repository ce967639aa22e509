package lathe.go.check;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Field;
import lathe.go.syntax.UnaryOp;
import lathe.go.types.BasicType;
import lathe.go.types.Func;
import lathe.go.types.InterfaceType;
import lathe.go.types.NamedType;
import lathe.go.types.Signature;
import lathe.go.types.Symbol;
import lathe.go.types.Term;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.TypeSet;
import lathe.go.types.Types;
import lathe.go.types.Union;
import lathe.go.types.Universe;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Interface literals, unions and constraints. */
final class Interfaces {
  /** The rules for unions take time quadratic in this. */
  private static final int MOST_TERMS = 100;

  private final Context c;

  Interfaces(Context c) {
    this.c = c;
  }

  InterfaceType literal(Expr.InterfaceType syntax) {
    List<Func> methods = new ArrayList<>();
    List<Type> embedded = new ArrayList<>();
    List<Expr> embeddedSyntax = new ArrayList<>();
    for (Field element : syntax.elements()) {
      if (element.names().isEmpty()) {
        Type type = element(element.type());
        // Old code has no constraints, so the interface must stay usable after the error.
        boolean dropped = !c.allows(18) && type instanceof BasicType;
        if (dropped) {
          checkVersion(type, element.type());
        }
        embedded.add(dropped ? BasicType.INVALID : type);
        embeddedSyntax.add(element.type());
        continue;
      }
      Expr.Name name = element.names().getFirst();
      if (name.isBlank()) {
        c.error(name, "methods must have a unique non-blank name");
      } else if (c.types.typeOrConstraint(element.type()) instanceof Signature signature) {
        methods.add(Func.of(name.value(), c.pkg, name.position(), signature));
        c.info.recordDefinition(name, methods.getLast());
      }
    }
    InterfaceType type = new InterfaceType(methods, embedded);
    c.agenda.whenSettled(() -> checkElements(type, embeddedSyntax));
    return type;
  }

  /** Checks the constraint of a type parameter. */
  Type constraint(Expr syntax) {
    if (isUnion(syntax)) {
      return InterfaceType.implicit(element(syntax));
    }
    Type type = c.types.typeOrConstraint(syntax);
    return type instanceof TypeParam
        ? c.fail(syntax, "cannot use a type parameter as constraint").type()
        : type;
  }

  /** Tells whether a type is a constraint from another package, which old code cannot use. */
  boolean isImportedConstraint(Type type) {
    return type instanceof NamedType named
        && named.symbol().pkg() != null
        && named.symbol().pkg() != c.pkg
        && named.underlying() instanceof InterfaceType literal
        && !literal.typeSet().isMethodSet();
  }

  private void checkElements(InterfaceType type, List<Expr> embeddedSyntax) {
    int written = type.declaredMethods().size();
    for (int i = 0; i < embeddedSyntax.size(); i++) {
      checkVersion(type.embedded().get(i), embeddedSyntax.get(i));
      written += TypeSet.ofElement(type.embedded().get(i)).methods().size();
    }
    if (written > type.methods().size()) {
      checkRepeatedMethods(type, embeddedSyntax);
    }
    if (type.typeSet().terms().size() > MOST_TERMS) {
      reportTooManyTerms(embeddedSyntax.getFirst());
    }
  }

  private void checkRepeatedMethods(InterfaceType type, List<Expr> embeddedSyntax) {
    Map<Func, Position> methods = new TreeMap<>(Symbol.METHOD_ORDER);
    Map<Func, Type> signatures = new TreeMap<>(Symbol.METHOD_ORDER);
    for (Func method : type.declaredMethods()) {
      signatures.putIfAbsent(method, method.type());
      reportDuplicate(method, method.position(), methods.putIfAbsent(method, method.position()));
    }
    for (int i = 0; i < embeddedSyntax.size(); i++) {
      Type element = type.embedded().get(i);
      Expr syntax = embeddedSyntax.get(i);
      for (Func method : TypeSet.ofElement(element).methods()) {
        Position other = methods.putIfAbsent(method, syntax.start());
        Type signature = signatures.computeIfAbsent(method, Func::type);
        if (!c.allows(14) || !signature.equals(method.type())) {
          reportDuplicate(method, syntax.start(), other);
        }
      }
    }
  }

  private void reportDuplicate(Func method, Position position, @Nullable Position other) {
    if (other != null) {
      c.error(
          position,
          "duplicate method %s\n\t%s: other declaration of method %s",
          method,
          other,
          method);
    }
  }

  private void checkVersion(Type element, Expr syntax) {
    if (element instanceof Union) {
      c.require(18, syntax, "embedding interface element %s", element);
    } else if (isImportedConstraint(element)) {
      c.require(18, syntax, "embedding constraint interface %s", element);
    } else if (!Types.isInterface(element) && element.underlying() != BasicType.INVALID) {
      c.require(18, syntax, "embedding non-interface type %s", element);
    }
  }

  private static boolean isUnion(Expr syntax) {
    return (syntax instanceof Expr.Binary binary && binary.op() == BinaryOp.OR)
        || (syntax instanceof Expr.Unary unary && unary.op() == UnaryOp.TILDE);
  }

  private Type element(Expr syntax) {
    if (!isUnion(syntax)) {
      return term(syntax).type();
    }
    List<Expr> parts = new ArrayList<>();
    Expr rest = syntax;
    while (rest instanceof Expr.Binary binary && binary.op() == BinaryOp.OR) {
      parts.add(binary.right());
      rest = binary.left();
    }
    parts.add(rest);
    Collections.reverse(parts);
    List<Term> terms = parts.stream().map(this::term).toList();
    if (terms.size() > MOST_TERMS) {
      reportTooManyTerms(parts.get(MOST_TERMS));
      return BasicType.INVALID;
    }
    c.agenda.whenSettled(
        () -> {
          for (int i = 0; i < terms.size(); i++) {
            checkTerm(terms.get(i), parts.get(i), terms.subList(0, i));
          }
        });
    return new Union(terms);
  }

  private void reportTooManyTerms(Expr at) {
    c.error(at, "cannot handle more than %s union terms (implementation limitation)", MOST_TERMS);
  }

  private Term term(Expr syntax) {
    Expr operand =
        syntax instanceof Expr.Unary unary && unary.op() == UnaryOp.TILDE ? unary.operand() : null;
    Type type = c.types.typeOrConstraint(requireNonNullElse(operand, syntax));
    if (!(type instanceof TypeParam)) {
      return new Term(operand != null, type);
    } else if (operand != null) {
      c.error(operand, "type in term %s cannot be a type parameter", syntax);
    } else {
      c.error(syntax, "term cannot be a type parameter");
    }
    return new Term(false, BasicType.INVALID);
  }

  private void checkTerm(Term term, Expr syntax, List<Term> earlier) {
    Type type = term.type();
    Type underlying = type.underlying();
    if (underlying == BasicType.INVALID) {
      return;
    }
    if (underlying instanceof InterfaceType literal) {
      if (term.tilde()) {
        c.error(syntax, "invalid use of ~ (%s is an interface)", type);
      } else if (!literal.methods().isEmpty()) {
        c.error(syntax, "cannot use %s in union (%s contains methods)", type, type);
      } else if (type.equals(Universe.COMPARABLE)) {
        c.error(syntax, "cannot use comparable in union");
      } else if (literal.typeSet().embedsComparable()) {
        c.error(syntax, "cannot use %s in union (%s embeds comparable)", type, type);
      }
    } else if (term.tilde() && type instanceof NamedType) {
      c.error(syntax, "invalid use of ~ (underlying type of %s is %s)", type, underlying);
    } else {
      earlier.stream()
          .filter(other -> !Types.isInterface(other.type()) && other.overlaps(term))
          .findFirst()
          .ifPresent(
              other ->
                  c.error(
                      syntax, "overlapping terms %s and %s", syntax, new Union(List.of(other))));
    }
  }
}
