package lathe.go.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import lathe.go.constant.Constant;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.syntax.Stmt;
import lathe.go.types.BasicType;
import lathe.go.types.Nil;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Typed;
import lathe.go.types.Types;
import lathe.go.types.Var;

/** Expression switches, type switches and select statements. */
final class Switches {
  private final Context c;

  Switches(Context c) {
    this.c = c;
  }

  void expressionSwitch(Stmt.Switch statement) {
    c.statements.statement(statement.init());
    Operand tag = tag(statement);
    rejectSecondDefault(statement.clauses(), Stmt.CaseClause::isDefault);
    Map<Typed, Expr> seen = new HashMap<>();
    for (Stmt.CaseClause clause : statement.clauses()) {
      for (Expr expr : clause.values()) {
        Operand value = c.expressions.value(expr);
        if (!value.isInvalid() && !tag.isInvalid()) {
          rejectRepetition(c.comparisons.compareCase(value, tag), seen);
        }
      }
      c.inBlock(() -> c.statements.sequence(clause.body()));
    }
  }

  private Operand tag(Stmt.Switch statement) {
    if (statement.tag() == null) {
      return Operand.ofConstant(
          new Expr.Name(statement.position(), "true"), BasicType.BOOL, Constant.of(true));
    }
    Operand x =
        c.assignments.assign(c.expressions.value(statement.tag()), null, "switch expression");
    return Types.isComparable(x.type()) || Types.hasNil(x.type())
        ? x
        : c.fail(x, "cannot switch on %s (%s is not comparable)", x, x.type());
  }

  /** As in gc, only numbers that are not complex and strings may not be repeated. */
  private void rejectRepetition(Operand x, Map<Typed, Expr> seen) {
    if (x.isConstant()
        && !(x.value() instanceof Constant.Bool || x.value() instanceof Constant.Complex)) {
      Expr first = seen.putIfAbsent(new Typed(x.mode(), x.type(), x.value()), x.expr());
      if (first != null) {
        c.error(
            x.expr(),
            "duplicate case %s in expression switch\n\t%s: previous case",
            x,
            first.start());
      }
    }
  }

  private <T extends Node> void rejectSecondDefault(List<T> clauses, Predicate<T> isDefault) {
    List<T> defaults = clauses.stream().filter(isDefault).toList();
    for (int i = 1; i < defaults.size(); i++) {
      c.error(defaults.get(i), "multiple defaults (first at %s)", defaults.getFirst().position());
    }
  }

  void typeSwitch(Stmt.TypeSwitch statement) {
    c.statements.statement(statement.init());
    Expr.Name binding = statement.binding();
    if (binding != null && binding.isBlank()) {
      c.error(binding, "no new variable on left side of :=");
      binding = null;
    }
    Operand subject = subject(statement.operand());
    rejectSecondDefault(statement.clauses(), Stmt.CaseClause::isDefault);
    Map<Type, Expr> seen = new HashMap<>();
    boolean used = false;
    for (Stmt.CaseClause clause : statement.clauses()) {
      List<Type> types =
          clause.values().stream().map(expr -> typeCase(expr, subject, seen)).toList();
      Var variable = binding == null ? null : c.names.newLocal(binding);
      c.inBlock(
          () -> {
            if (variable != null) {
              boolean narrows = types.size() == 1 && types.getFirst() != BasicType.UNTYPED_NIL;
              variable.setType(narrows ? types.getFirst() : subject.type());
              c.frame.scope.declare(variable);
              c.info.recordVariable(clause, variable);
            }
            c.statements.sequence(clause.body());
          });
      used |= variable != null && !c.names.markUsed(variable);
    }
    if (binding != null && !used) {
      c.error(binding, "%s declared and not used", binding);
    }
  }

  private Operand subject(Expr expr) {
    Operand x = c.expressions.value(expr);
    if (x.type() instanceof TypeParam) {
      return c.fail(x, "cannot use type switch on type parameter value %s", x);
    }
    return x.isInvalid() || Types.isInterface(x.type())
        ? x
        : c.fail(x, "%s is not an interface", x);
  }

  /** Returns the type that a case names, which is untyped nil for {@code nil}. */
  private Type typeCase(Expr expr, Operand subject, Map<Type, Expr> seen) {
    Type type;
    if (expr.unparen() instanceof Expr.Name name && c.names.lookup(name.value()) instanceof Nil) {
      c.untyped.convert(c.expressions.value(expr), subject.type());
      type = BasicType.UNTYPED_NIL;
    } else {
      type = c.types.type(expr);
    }
    if (type == BasicType.INVALID) {
      return type;
    }
    Expr first = seen.putIfAbsent(type, expr);
    if (first != null) {
      c.error(expr, "duplicate case %s in type switch\n\t%s: previous case", expr, first.start());
    } else if (type != BasicType.UNTYPED_NIL
        && c.satisfaction.whyNeverDynamicType(type, subject.type()) instanceof String problem) {
      c.error(
          expr,
          "impossible type switch case: %s\n\t%s cannot have dynamic type %s %s",
          expr,
          subject,
          type,
          problem);
    }
    return type;
  }

  void select(Stmt.Select statement) {
    rejectSecondDefault(statement.clauses(), clause -> clause.communication() == null);
    for (Stmt.CommClause clause : statement.clauses()) {
      Stmt communication = clause.communication();
      if (communication != null && !isCommunication(communication)) {
        c.error(communication, "select case must be send or receive (possibly with assignment)");
        continue;
      }
      c.inBlock(
          () -> {
            c.statements.statement(communication);
            c.statements.sequence(clause.body());
          });
    }
  }

  private static boolean isCommunication(Stmt statement) {
    List<Expr> values =
        switch (statement) {
          case Stmt.ExprStmt expression -> List.of(expression.expr());
          case Stmt.Assign assign -> assign.values();
          case Stmt.Define define -> define.values();
          default -> List.of();
        };
    return statement instanceof Stmt.Send
        || (values.size() == 1 && Statements.isReceive(values.getFirst()));
  }
}
