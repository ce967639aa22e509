package lathe.go.check;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import lathe.go.constant.Constant;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Const;
import lathe.go.types.Type;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/** Constant and variable declarations, at package level and in functions. */
final class ValueDeclarations {
  private final Context c;

  ValueDeclarations(Context c) {
    this.c = c;
  }

  /** Tells whether several variables take their values from one expression. */
  static boolean sharesOneValue(Decl.Var syntax) {
    return syntax.values().size() == 1 && syntax.names().size() > 1;
  }

  void checkCounts(Decl.Const syntax) {
    List<Expr.Name> names = syntax.names();
    List<Expr> values = requireNonNullElse(syntax.inherited(), syntax).values();
    if (names.size() > values.size()) {
      Expr.Name first = names.get(values.size());
      c.error(first, "missing init expr for %s", first);
    } else if (names.size() < values.size()) {
      Expr extra = values.get(names.size());
      if (syntax.inherited() == null) {
        c.error(extra, "extra init expr %s", extra);
      } else {
        c.error(syntax, "extra init expr at %s", extra.position());
      }
    }
  }

  void checkCounts(Decl.Var syntax) {
    List<Expr.Name> names = syntax.names();
    List<Expr> values = syntax.values();
    if (names.size() < values.size()) {
      c.error(values.get(names.size()), "extra init expr %s", values.get(names.size()));
    } else if (names.size() > values.size() && values.size() > 1) {
      c.error(names.get(values.size()), "missing init expr for %s", names.get(values.size()));
    }
  }

  /** Works out the constant at an index of its specification. */
  void constant(Const symbol, Decl.Const syntax, int index) {
    Decl.Const source = requireNonNullElse(syntax.inherited(), syntax);
    Frame frame = c.frame.nested();
    frame.iota = Constant.of(syntax.iota());
    c.within(
        frame,
        () -> {
          Type declared = source.type() == null ? null : constantType(source.type());
          symbol.setType(requireNonNullElse(declared, BasicType.INVALID));
          if (declared != BasicType.INVALID && index < source.values().size()) {
            frame.blame = syntax.inherited() == null ? null : symbol.position();
            initialize(symbol, declared, c.expressions.value(source.values().get(index)));
            frame.blame = null;
          }
        });
  }

  private Type constantType(Expr syntax) {
    Type type = c.types.typeOrConstraint(syntax);
    if (Untyped.isConstantType(type)) {
      return type;
    }
    if (type.underlying() != BasicType.INVALID) {
      c.error(syntax, "invalid constant type %s", type);
    }
    return BasicType.INVALID;
  }

  private void initialize(Const symbol, @Nullable Type declared, Operand x) {
    if (!x.isConstant()) {
      if (!x.isInvalid()) {
        c.error(x.expr(), "%s is not constant", x);
      }
      return;
    }
    Operand result =
        declared == null ? x : c.assignments.assign(x, declared, "constant declaration");
    if (result.isConstant()) {
      symbol.setType(result.type());
      symbol.setValue(result.constant());
    }
  }

  /** Works out the variable at an index of its specification, or all that share one value. */
  void variables(List<Var> variables, Decl.Var syntax, int index) {
    if (syntax.type() != null) {
      Type type = c.types.type(syntax.type());
      variables.forEach(variable -> variable.setType(type));
    }
    initialize(variables, syntax, index);
  }

  private void initialize(List<Var> variables, Decl.Var syntax, int index) {
    if (sharesOneValue(syntax)) {
      c.assignments.initializeAll(variables, syntax.values());
    } else if (index < syntax.values().size()) {
      c.assignments.initialize(
          variables.getFirst(), syntax.values().get(index), "variable declaration");
    }
  }

  void declareLocal(Decl.Const syntax) {
    List<Const> constants = new ArrayList<>();
    for (Expr.Name name : syntax.names()) {
      Const symbol = new Const(name.value(), c.pkg, name.position());
      constant(symbol, syntax, constants.size());
      constants.add(symbol);
    }
    checkCounts(syntax);
    for (int i = 0; i < constants.size(); i++) {
      c.names.declare(syntax.names().get(i), constants.get(i));
    }
  }

  void declareLocal(Decl.Var syntax) {
    List<Var> variables = syntax.names().stream().map(c.names::newLocal).toList();
    if (syntax.type() != null) {
      Type type = c.types.type(syntax.type());
      variables.forEach(variable -> variable.setType(type));
    }
    if (sharesOneValue(syntax)) {
      initialize(variables, syntax, 0);
    } else {
      for (int i = 0; i < variables.size(); i++) {
        initialize(List.of(variables.get(i)), syntax, i);
      }
    }
    checkCounts(syntax);
    for (int i = 0; i < variables.size(); i++) {
      variables.get(i).setDirectives(syntax.directives());
      c.names.declare(syntax.names().get(i), variables.get(i));
    }
  }
}
