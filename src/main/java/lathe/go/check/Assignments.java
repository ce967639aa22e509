package lathe.go.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Stmt;
import lathe.go.types.BasicType;
import lathe.go.types.Mode;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.Typed;
import lathe.go.types.Types;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/** Assigns operands to destinations: in assignments, declarations, calls and returns. */
final class Assignments {
  private static final String ASSIGNMENT = "assignment";
  private static final String RETURN = "return statement";

  private final Context c;

  Assignments(Context c) {
    this.c = c;
  }

  /**
   * Checks that an operand is assignable, and returns it with its final type.
   *
   * @param target the destination's type, or null if the destination takes that of the operand
   * @param place names the construct in messages
   */
  Operand assign(Operand x, @Nullable Type target, String place) {
    return assign(x, target, () -> place);
  }

  /** Is like the other {@code assign}, for a place that takes work to name. */
  Operand assign(Operand operand, @Nullable Type target, Supplier<String> place) {
    if (operand.isInvalid() || target == BasicType.INVALID) {
      return operand.asInvalid();
    }
    Operand x = operand;
    if (x.isUntyped()) {
      if (x.isNil() && target == null) {
        return c.fail(x, "use of untyped nil in %s", place.get());
      }
      boolean takesDefault = target == null || (Types.isInterface(target) && !x.isNil());
      Type type = takesDefault ? Types.defaultType(x.type()) : requireNonNull(target);
      Operand converted = c.untyped.attempt(x, type);
      if (converted == null) {
        String loss =
            switch (Untyped.lossOf(x, type)) {
              case NONE -> "";
              case TRUNCATED -> " (truncated)";
              case OVERFLOWS -> " (overflows)";
            };
        return type.underlying() == BasicType.INVALID
            ? x.asInvalid()
            : c.fail(x, "cannot use %s as %s value in %s%s", x, type, place.get(), loss);
      }
      x = c.untyped.commit(converted);
    }
    String problem = target == null ? null : c.assignability.whyNot(x, target);
    return target == null || problem == null
        ? x
        : c.fail(
            x,
            "cannot use %s as %s value in %s%s",
            x,
            target,
            place.get(),
            Assignability.suffix(problem));
  }

  void initialize(Var variable, Expr value, String place) {
    initialize(variable, c.expressions.valueFor(value, declaredType(variable)), place);
  }

  /** Initialises a variable, which takes the type of the operand if it has none. */
  void initialize(Var variable, Operand x, String place) {
    Operand result = assign(x, declaredType(variable), place);
    if (!variable.hasType()) {
      variable.setType(result.type());
    }
    if (variable.kind() == Var.Kind.LOCAL) {
      c.stackFrames.addInitializer(x.expr());
    }
  }

  private static @Nullable Type declaredType(Var variable) {
    return variable.hasType() ? variable.type() : null;
  }

  /** Tells whether each value belongs to one destination; a call may give any number. */
  private static boolean arePaired(int destinations, List<Expr> values) {
    return destinations == values.size()
        && !(destinations == 1 && values.getFirst().unparen() instanceof Expr.Call);
  }

  void initializeAll(List<Var> variables, List<Expr> values) {
    if (arePaired(variables.size(), values)) {
      for (int i = 0; i < values.size(); i++) {
        initialize(variables.get(i), values.get(i), ASSIGNMENT);
      }
      return;
    }
    List<Operand> operands = unpack(variables.size(), values);
    for (int i = 0; i < variables.size(); i++) {
      initialize(variables.get(i), operands.get(i), ASSIGNMENT);
    }
  }

  /** Returns so many operands from a call or a comma-ok form; all are invalid after an error. */
  private List<Operand> unpack(int wanted, List<Expr> values) {
    Expr first = values.getFirst();
    String variables = Reporter.count(wanted, "variable");
    if (values.size() > 1) {
      if (c.expressions.use(values)) {
        c.error(first, "assignment mismatch: %s but %s values", variables, values.size());
      }
      return Collections.nCopies(wanted, Operand.invalid(first));
    }
    List<Operand> operands = c.expressions.values(first);
    Operand x = operands.getFirst();
    if (operands.size() == wanted) {
      return operands;
    } else if (wanted == 2 && (x.mode() == Mode.COMMA_OK || x.mode() == Mode.MAP_INDEX)) {
      return List.of(
          Operand.ofValue(first, x.type()), Operand.ofValue(first, BasicType.UNTYPED_BOOL));
    } else if (!x.isInvalid()) {
      String source =
          first.unparen() instanceof Expr.Call call ? c.format("%s returns ", call.function()) : "";
      String given = Reporter.count(operands.size(), "value");
      c.error(first, "assignment mismatch: %s but %s%s", variables, source, given);
    }
    return Collections.nCopies(wanted, Operand.invalid(first));
  }

  /** Checks the target of an assignment, and returns its type: null if it is blank. */
  @Nullable Type target(Expr expr) {
    return Expressions.isBlank(expr) ? null : requireAssignable(c.names.target(expr)).type();
  }

  Operand requireAssignable(Operand x) {
    if (x.isInvalid() || x.mode() == Mode.VARIABLE || x.mode() == Mode.MAP_INDEX) {
      return x;
    } else if (x.expr() instanceof Expr.Selector selector
        && c.info.find(selector.operand()) instanceof Typed owner
        && owner.mode() == Mode.MAP_INDEX) {
      return c.fail(x, "cannot assign to struct field %s in map", selector);
    }
    return c.fail(
        x, "cannot assign to %s (neither addressable nor a map index expression)", x.expr());
  }

  /** Assigns to a checked target, whose type is null if it is blank. */
  Operand assignTo(@Nullable Type target, Operand x) {
    return assign(x, target, target == null ? "assignment to _ identifier" : ASSIGNMENT);
  }

  void assignment(Stmt.Assign statement) {
    List<Expr> targets = statement.targets();
    List<Expr> values = statement.values();
    if (arePaired(targets.size(), values)) {
      for (int i = 0; i < values.size(); i++) {
        Type type = target(targets.get(i));
        if (type == BasicType.INVALID) {
          c.expressions.use(List.of(values.get(i)));
        } else {
          assignTo(type, c.expressions.valueFor(values.get(i), type));
        }
      }
      return;
    }
    List<Operand> operands = unpack(targets.size(), values);
    for (int i = 0; i < targets.size(); i++) {
      if (operands.get(i).isInvalid()) {
        c.expressions.use(List.of(targets.get(i)));
      } else {
        assignTo(target(targets.get(i)), operands.get(i));
      }
    }
  }

  void operation(Stmt.OpAssign statement) {
    Operand x = c.expressions.value(statement.target());
    Operand y = c.expressions.value(statement.value());
    Expr.Binary operation =
        new Expr.Binary(statement.position(), statement.op(), x.expr(), y.expr());
    Operand result = c.operators.apply(operation, x, y, true);
    if (!result.isInvalid()) {
      assign(result, requireAssignable(x).type(), "assignment operation");
    }
  }

  /** Checks a short variable declaration. */
  void definition(Stmt.Define statement) {
    List<Var> variables = new ArrayList<>();
    Map<String, Expr.Name> named = new HashMap<>();
    List<Runnable> declarations = new ArrayList<>();
    boolean sound = true;
    for (Expr target : statement.targets()) {
      Var variable = null;
      if (!(target instanceof Expr.Name name)) {
        c.expressions.use(List.of(target));
        c.error(target, "non-name %s on left side of :=", target);
      } else if (!name.isBlank() && named.put(name.value(), name) != null) {
        c.error(name, "%s repeated on left side of :=", name);
      } else if (c.frame.scope.lookupHere(name.value()) instanceof Symbol old) {
        c.info.recordUse(name, old);
        if (old instanceof Var existing) {
          variable = existing;
        } else {
          c.error(name, "cannot assign to %s", name);
        }
      } else {
        Var fresh = c.names.newLocal(name);
        c.info.recordDefinition(name, fresh);
        if (!name.isBlank()) {
          declarations.add(() -> c.names.declare(name, fresh));
        }
        variable = fresh;
      }
      sound &= variable != null;
      variables.add(
          variable != null ? variable : new Var(Var.Kind.LOCAL, "_", c.pkg, target.position()));
    }
    initializeAll(variables, statement.values());
    declarations.forEach(Runnable::run);
    if (sound && declarations.isEmpty()) {
      c.error(statement.position(), "no new variables on left side of :=");
    }
  }

  void returnValues(Stmt.Return statement, List<Var> results) {
    List<Expr> values = statement.results();
    if (arePaired(results.size(), values)) {
      for (int i = 0; i < values.size(); i++) {
        initialize(results.get(i), values.get(i), RETURN);
      }
      return;
    }
    List<Operand> operands =
        values.size() == 1
            ? c.expressions.values(values.getFirst())
            : values.stream().map(c.expressions::value).toList();
    if (operands.size() == results.size()) {
      for (int i = 0; i < results.size(); i++) {
        initialize(results.get(i), operands.get(i), RETURN);
      }
    } else if (operands.stream().noneMatch(Operand::isInvalid)) {
      c.error(
          Calls.blameForCount(operands, results.size(), statement),
          "%s return values%s",
          operands.size() > results.size() ? "too many" : "not enough",
          c.reporter.haveAndWant(operands, false, results, false));
    }
  }
}
