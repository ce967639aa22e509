package lathe.go.check;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import lathe.go.constant.Constant;
import lathe.go.constant.Constants;
import lathe.go.constant.Literals;
import lathe.go.release.Change;
import lathe.go.syntax.Expr;
import lathe.go.syntax.LiteralKind;
import lathe.go.types.BasicType;
import lathe.go.types.Mode;
import lathe.go.types.PointerType;
import lathe.go.types.Tuple;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Typed;
import lathe.go.types.Types;
import org.jspecify.annotations.Nullable;

/** Checks an expression by its form, records the outcome and fits it to what the place needs. */
final class Expressions {
  private final Context c;
  private @Nullable Expr firstFailure;

  Expressions(Context c) {
    this.c = c;
  }

  /** Checks an expression that must be a single value. */
  Operand value(Expr expr) {
    return single(rejectNonValue(valueOrType(expr)));
  }

  /** Checks a single value for a destination, whose type may instantiate a generic function. */
  Operand valueFor(Expr expr, @Nullable Type destination) {
    return single(rejectNonValue(c.generics.requireInstance(unchecked(expr), destination)));
  }

  /** Like {@link #valueFor}, for a destination in a literal, conversion, send or map index. */
  Operand valueWithin(Expr expr, @Nullable Type destination) {
    return valueFor(expr, c.has(Change.WIDER_INFERENCE) ? destination : null);
  }

  /** Checks an element of a composite literal, where a literal may leave out its type. */
  Operand element(Expr expr, Type type) {
    return expr instanceof Expr.CompositeLit literal
        ? record(c.compositeLiterals.literal(literal, type))
        : valueWithin(expr, type);
  }

  /** Checks an expression that may denote anything but something generic. */
  Operand valueOrType(Expr expr) {
    return c.generics.requireInstance(unchecked(expr), null);
  }

  /** Checks an expression that may give several values. */
  List<Operand> values(Expr expr) {
    return spread(rejectNonValue(valueOrType(expr)));
  }

  /** Returns the results of a call one by one, and any other operand alone. */
  static List<Operand> spread(Operand x) {
    return x.mode() == Mode.VALUE && x.type() instanceof Tuple tuple
        ? tuple.types().stream().map(type -> Operand.ofValue(x.expr(), type)).toList()
        : List.of(x);
  }

  /**
   * Checks the parts of erroneous code, so that they count as used; tells whether all are sound.
   */
  boolean use(List<Expr> exprs) {
    boolean sound = true;
    for (Expr expr : exprs) {
      sound &= isBlank(expr) || !unchecked(expr.unparen()).isInvalid();
    }
    return sound;
  }

  static boolean isBlank(Expr expr) {
    return expr.unparen() instanceof Expr.Name name && name.isBlank();
  }

  Operand rejectNonValue(Operand x) {
    return switch (x.mode()) {
      case NO_VALUE -> c.fail(x, "%s used as value", x);
      case BUILTIN -> c.fail(x, "%s must be called", x);
      case TYPE -> c.fail(x, "%s is not an expression", x);
      default -> x;
    };
  }

  Operand single(Operand x) {
    return x.mode() == Mode.VALUE && x.type() instanceof Tuple
        ? c.fail(x, "multiple-value %s in single-value context", x)
        : x;
  }

  /** Checks an expression with no demand on what it denotes. */
  Operand unchecked(Expr expr) {
    c.progress = expr;
    Operand x = evaluate(expr);
    c.progress = expr;
    c.complexity.limit(x.type());
    return record(x.isInvalid() ? Operand.invalid(expr) : x);
  }

  /** Records an operand, unless its type is needed in order to work out that same type. */
  Operand record(Operand x) {
    if ((x.type() == BasicType.INVALID && x.mode() != Mode.BUILTIN)
        || (!c.agenda.isSettled() && !c.finiteness.admitsValues(x.type()))) {
      firstFailure = requireNonNullElse(firstFailure, x.expr());
      return x.asInvalid();
    }
    c.info.record(x.expr(), new Typed(x.mode(), x.type(), x.value()));
    return x;
  }

  /** An expression can fail in silence only by meeting a declaration that is unfinished. */
  void reportUnexplainedFailure() {
    if (firstFailure != null && !c.reporter.hasErrors()) {
      c.error(firstFailure, "invalid cycle in declaration: %s depends on itself", firstFailure);
    }
  }

  private Operand evaluate(Expr expr) {
    return switch (expr) {
      case Expr.Name name -> c.names.identifier(name, false);
      case Expr.BasicLit literal -> literal(literal);
      case Expr.Selector selector -> c.selectors.selector(selector, false);
      case Expr.Call call -> c.calls.call(call);
      case Expr.Binary binary -> c.operators.binary(binary);
      case Expr.Unary unary -> c.operators.unary(unary);
      case Expr.CompositeLit literal -> c.compositeLiterals.literal(literal, null);
      case Expr.Index index -> c.indexing.index(index);
      case Expr.Slice slice -> c.indexing.slice(slice);
      case Expr.Star star -> indirection(star);
      case Expr.Paren paren -> valueOrType(paren.operand()).at(paren);
      case Expr.FuncLit literal -> c.signatures.literal(literal);
      case Expr.TypeAssert assertion -> assertion(assertion);
      case Expr.KeyValue pair -> c.fail(pair, "no key:value expected");
      case Expr.Bad bad -> Operand.invalid(bad);
      case Expr.ArrayType _,
          Expr.SliceType _,
          Expr.DotsType _,
          Expr.StructType _,
          Expr.InterfaceType _,
          Expr.FuncType _,
          Expr.MapType _,
          Expr.ChanType _ ->
          Operand.ofType(expr, c.types.typeOrConstraint(expr));
    };
  }

  private Operand literal(Expr.BasicLit literal) {
    BasicType type =
        switch (literal.kind()) {
          case INT -> BasicType.UNTYPED_INT;
          case FLOAT -> BasicType.UNTYPED_FLOAT;
          case IMAGINARY -> BasicType.UNTYPED_COMPLEX;
          case RUNE -> BasicType.UNTYPED_RUNE;
          case STRING -> BasicType.UNTYPED_STRING;
        };
    String text = literal.text();
    boolean isNumber = type.isNumeric() && type != BasicType.UNTYPED_RUNE;
    if (isNumber && !c.allows(13)) {
      rejectNewNotation(literal);
    }
    if (isNumber && text.length() > Literals.MAX_NUMBER_LENGTH) {
      return c.fail(
          literal,
          "excessively long constant: %s... (%s chars)",
          text.substring(0, 10),
          text.length());
    }
    Constant value = Literals.value(literal);
    if (value == Constant.UNKNOWN) {
      return c.fail(literal, "malformed constant: %s", text);
    }
    return Constants.isOversized(value)
        ? c.fail(literal, "constant overflow")
        : Operand.ofConstant(literal, type, value);
  }

  private void rejectNewNotation(Expr.BasicLit literal) {
    String text = literal.text().toLowerCase(Locale.ROOT);
    if (text.contains("_")) {
      c.require(13, literal, "underscore in numeric literal");
    } else if (text.startsWith("0b")) {
      c.require(13, literal, "binary literal");
    } else if (text.startsWith("0o")) {
      c.require(13, literal, "0o/0O-style octal literal");
    } else if (text.startsWith("0x") && literal.kind() != LiteralKind.INT) {
      c.require(13, literal, "hexadecimal floating-point literal");
    }
  }

  private Operand indirection(Expr.Star star) {
    Operand x = single(valueOrType(star.operand()));
    if (x.mode() == Mode.TYPE) {
      c.types.rejectConstraint(star.operand(), x.type());
      return Operand.ofType(star, new PointerType(x.type()));
    }
    x = rejectNonValue(x);
    if (x.isInvalid()) {
      return x;
    }
    if (Types.coreType(x.type()) instanceof PointerType pointer) {
      return Operand.of(star, Mode.VARIABLE, pointer.element());
    }
    return Types.all(x.type(), PointerType.class::isInstance)
        ? c.fail(x, "invalid operation: pointers of %s must have identical base types", x)
        : c.fail(x, "invalid operation: cannot indirect %s", x);
  }

  private Operand assertion(Expr.TypeAssert assertion) {
    Operand x = value(assertion.operand());
    if (assertion.isSwitchGuard()) {
      return c.fail(assertion, "invalid syntax: use of .(type) outside type switch");
    } else if (x.isInvalid()) {
      return x;
    } else if (x.type() instanceof TypeParam) {
      return c.fail(
          x, "invalid operation: cannot use type assertion on type parameter value %s", x);
    } else if (!Types.isInterface(x.type())) {
      return c.fail(x, "invalid operation: %s is not an interface", x);
    }
    Type type = c.types.type(assertion.type());
    if (type == BasicType.INVALID) {
      return x.asInvalid();
    }
    String problem = c.satisfaction.whyNeverDynamicType(type, x.type());
    if (problem != null) {
      c.error(
          assertion,
          "impossible type assertion: %s\n\t%s does not implement %s %s",
          assertion,
          type,
          x.type(),
          problem);
    }
    return Operand.of(assertion, Mode.COMMA_OK, type);
  }
}
