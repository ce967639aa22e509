package lathe.go.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.go.constant.Constant;
import lathe.go.constant.Literals;
import lathe.go.constant.Str;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Field;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.Const;
import lathe.go.types.InterfaceType;
import lathe.go.types.MapType;
import lathe.go.types.Mode;
import lathe.go.types.NamedType;
import lathe.go.types.PointerType;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Typed;
import lathe.go.types.Types;
import lathe.go.types.Var;

/** Turns the syntax of types into types. */
final class TypeExpressions {
  private final Context c;

  TypeExpressions(Context c) {
    this.c = c;
  }

  /** Checks the type of a value. */
  Type type(Expr expr) {
    Type type = typeOrConstraint(expr);
    rejectConstraint(expr, type);
    return type;
  }

  void rejectConstraint(Expr expr, Type type) {
    if (type instanceof NamedType || type instanceof InterfaceType) {
      c.agenda.whenSettled(
          () -> {
            if (type.underlying() instanceof InterfaceType literal
                && !literal.typeSet().isMethodSet()) {
              c.error(
                  expr,
                  "cannot use type %s outside a type constraint: interface %s",
                  type,
                  literal.typeSet().embedsComparable()
                      ? "is (or embeds) comparable"
                      : "contains type constraints");
            }
          });
    }
  }

  /** Checks a type that may be an interface that is only good as a constraint. */
  Type typeOrConstraint(Expr expr) {
    return c.generics.requireTypeArguments(Operand.ofType(expr, possiblyGeneric(expr))).type();
  }

  /** Checks a type that may still need type arguments. */
  Type possiblyGeneric(Expr expr) {
    Type type = evaluate(expr);
    c.progress = expr;
    c.complexity.limit(type);
    c.info.record(expr, new Typed(Mode.TYPE, type, null));
    return type;
  }

  private Type evaluate(Expr expr) {
    return switch (expr) {
      case Expr.Bad _ -> BasicType.INVALID;
      case Expr.Name name -> denoted(c.names.identifier(name, true));
      case Expr.Selector selector -> denoted(c.selectors.selector(selector, true));
      case Expr.Index index -> c.generics.instantiateType(index, possiblyGeneric(index.operand()));
      case Expr.Paren paren -> typeOrConstraint(paren.operand());
      case Expr.Star star -> {
        Type element = type(star.operand());
        yield element == BasicType.INVALID ? element : new PointerType(element);
      }
      case Expr.ArrayType array -> array(array);
      case Expr.SliceType slice -> new SliceType(type(slice.element()));
      case Expr.StructType struct -> c.limits.watch(struct, struct(struct));
      case Expr.FuncType function -> c.signatures.functionType(function);
      case Expr.InterfaceType literal -> c.limits.watch(literal, c.interfaces.literal(literal));
      case Expr.MapType map -> c.limits.watch(map, map(map));
      case Expr.ChanType channel -> c.limits.watch(channel, channel(channel));
      case Expr.DotsType dots -> c.fail(dots, "invalid use of ...").type();
      default -> {
        c.error(expr, "%s is not a type", expr);
        c.expressions.use(List.of(expr));
        yield BasicType.INVALID;
      }
    };
  }

  private Type denoted(Operand x) {
    return x.mode() == Mode.TYPE || x.isInvalid()
        ? x.type()
        : c.fail(x, "%s is not a type", x).type();
  }

  private Type array(Expr.ArrayType syntax) {
    long length = -1;
    if (syntax.length() == null) {
      c.error(syntax, "invalid use of [...] array (outside a composite literal)");
    } else {
      length = length(syntax.length());
    }
    Type element = type(syntax.element());
    return length < 0 ? BasicType.INVALID : c.limits.watch(syntax, new ArrayType(element, length));
  }

  /** Returns the length of an array, or -1 after an error. */
  private long length(Expr expr) {
    if (expr instanceof Expr.Name name) {
      Symbol symbol = c.names.lookup(name.value());
      if (symbol == null) {
        c.error(name, "undefined array length %s or missing type constraint", name);
        return -1;
      } else if (!(symbol instanceof Const)) {
        c.error(name, "invalid array length %s", name);
        return -1;
      }
    }
    Operand x = c.expressions.value(expr);
    boolean isInteger = Types.isInteger(x.type());
    if (!x.isConstant()) {
      if (!x.isInvalid()) {
        c.error(expr, "array length %s must be constant", x);
      }
    } else if ((isInteger || x.isUntyped())
        && c.untyped.represent(x.constant(), BasicType.INT) instanceof Constant.Int length
        && length.longValue() >= 0) {
      return length.longValue();
    } else {
      c.error(expr, isInteger ? "invalid array length %s" : "array length %s must be integer", x);
    }
    return -1;
  }

  private Type map(Expr.MapType syntax) {
    Type key = type(syntax.key());
    c.agenda.whenSettled(
        () -> {
          if (!Types.isComparable(key)) {
            String hint = key instanceof TypeParam ? " (missing comparable constraint)" : "";
            c.error(syntax.key(), "invalid map key type %s%s", key, hint);
          }
        });
    return new MapType(key, type(syntax.value()));
  }

  private Type channel(Expr.ChanType syntax) {
    ChanType.Direction direction =
        switch (syntax.direction()) {
          case BOTH -> ChanType.Direction.BOTH;
          case SEND -> ChanType.Direction.SEND;
          case RECEIVE -> ChanType.Direction.RECEIVE;
        };
    return new ChanType(direction, type(syntax.element()));
  }

  private Type struct(Expr.StructType syntax) {
    List<Var> fields = new ArrayList<>();
    Map<String, Var> byName = new HashMap<>();
    for (Field group : syntax.fields()) {
      Type type = type(group.type());
      String tag =
          group.tag() != null && Literals.value(group.tag()) instanceof Str text
              ? text.latin1()
              : "";
      boolean embedded = group.names().isEmpty();
      for (Expr.Name name : embedded ? embeddedName(group.type(), type) : group.names()) {
        Var field = Var.field(name.value(), c.pkg, name.position(), type, embedded, tag);
        Var old = name.isBlank() ? null : byName.putIfAbsent(name.value(), field);
        if (old != null) {
          c.error(name, "%s redeclared%s", name, Names.otherDeclaration(old));
        } else {
          fields.add(field);
        }
        if (!embedded) {
          c.info.recordDefinition(name, field);
        }
      }
    }
    return new StructType(fields);
  }

  /** Checks an embedded field, and returns its name unless it has none. */
  private List<Expr.Name> embeddedName(Expr syntax, Type type) {
    Expr.Name name = Names.identifierOf(syntax instanceof Expr.Star star ? star.operand() : syntax);
    if (name == null) {
      c.error(syntax, "invalid embedded field type %s", syntax);
      return List.of();
    }
    c.agenda.whenSettled(
        () -> {
          String problem =
              switch (Types.withoutPointer(type).underlying()) {
                case BasicType basic when basic == BasicType.UNSAFE_POINTER -> "unsafe.Pointer";
                case PointerType _ -> "a pointer";
                case TypeParam _ -> "a (pointer to a) type parameter";
                case InterfaceType _ when type instanceof PointerType ->
                    "a pointer to an interface";
                default -> null;
              };
          if (problem != null) {
            c.error(syntax, "embedded field type cannot be %s", problem);
          }
        });
    return List.of(name);
  }
}
