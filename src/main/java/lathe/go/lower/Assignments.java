package lathe.go.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.syntax.Stmt;
import lathe.go.types.Builtin;
import lathe.go.types.MapType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * Assignments and short declarations. The operands on both sides are evaluated first, and the
 * assignments are then carried out from left to right.
 */
final class Assignments {
  /** A destination whose operands have been evaluated; a blank one has no type. */
  private record Target(@Nullable Type type, Consumer<Operand> store) {}

  private Assignments() {}

  static void assign(Body b, Node statement, List<Expr> targets, List<Expr> values) {
    if (targets.size() == 1
        && (appendInMap(b, targets.getFirst(), values.getFirst())
            || appendInPlace(b, targets.getFirst(), values.getFirst()))) {
      return;
    }
    EvaluationOrder.hoist(b, targets);
    if (targets.size() != values.size()) {
      Supplier<List<Operand>> results = prepareMultiple(b, values.getFirst());
      List<Target> places = prepare(b, targets);
      store(b, statement, places, results.get());
      return;
    }
    EvaluationOrder.hoist(b, values);
    List<Target> places = prepare(b, targets);
    List<Operand> operands = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      Type type = places.get(i).type;
      Expr value = values.get(i);
      UnsafeOperations.noteAssignment(b, targets.get(i), value);
      operands.add(
          type == null ? Expressions.value(b, value) : Expressions.valueAs(b, value, type));
    }
    carryOut(b, statement, places, operands);
  }

  /** Hoists from a call with several results or a comma-ok form; the supplier gives the values. */
  static Supplier<List<Operand>> prepareMultiple(Body b, Expr value) {
    if (value.unparen() instanceof Expr.Call) {
      EvaluationOrder.hoist(b, value);
      return () -> Expressions.results(b, value);
    }
    EvaluationOrder.hoistInside(b, value.unparen());
    List<Operand> results = stabilize(b, Expressions.commaOk(b, value));
    return () -> results;
  }

  /** Assigns values that a statement has produced. There may be fewer targets than values. */
  static void assignOperands(Body b, List<Expr> targets, List<Operand> values) {
    if (targets.isEmpty()) {
      return;
    }
    List<Operand> wanted = values.subList(0, targets.size());
    if (!targets.stream().allMatch(Expr.Name.class::isInstance)) {
      wanted = wanted.stream().map(value -> Memory.snapshot(b, value)).toList();
    }
    EvaluationOrder.hoist(b, targets);
    store(b, targets.getFirst(), prepare(b, targets), wanted);
  }

  private static void store(Body b, Node where, List<Target> places, List<Operand> values) {
    List<Operand> converted = new ArrayList<>();
    for (int i = 0; i < places.size(); i++) {
      Type type = places.get(i).type;
      Operand value = values.get(i);
      converted.add(type == null ? value : Conversions.assign(b, Memory.fetch(b, value), type));
    }
    carryOut(b, where, places, converted);
  }

  private static void carryOut(Body b, Node where, List<Target> places, List<Operand> values) {
    List<Operand> stable = stabilize(b, values);
    for (int i = 0; i < places.size(); i++) {
      b.at(where);
      if (b.keepsValues) {
        BenchmarkLoops.keep(b, stable.get(i));
      }
      places.get(i).store.accept(stable.get(i));
    }
  }

  /** Copies those of several values that storing another might change. */
  static List<Operand> stabilize(Body b, List<Operand> values) {
    return values.size() == 1 ? values : values.stream().map(v -> Memory.snapshot(b, v)).toList();
  }

  private static List<Target> prepare(Body b, List<Expr> targets) {
    return targets.stream()
        .map(target -> prepare(b, target.unparen(), targets.size() > 1))
        .toList();
  }

  private static Target prepare(Body b, Expr target, boolean amongOthers) {
    if (target instanceof Expr.Name name) {
      if (name.isBlank()) {
        return new Target(null, _ -> {});
      }
      Var variable = (Var) requireNonNull(b.info().symbolOf(name));
      Type type = b.variables.typeOf(variable);
      return b.info().useOf(name) == null && !b.variables.isDeclaredEarly(variable)
          ? new Target(type, value -> b.variables.declare(variable, value))
          : new Target(
              type, value -> Memory.store(b, b.variables.place(variable).address(), value));
    }
    if (isMapElement(b, target)) {
      Expr.Index index = (Expr.Index) target;
      Operand map = Expressions.value(b, index.operand());
      Operand given = keyOf(b, index, map);
      Operand key = amongOthers ? Memory.snapshot(b, given) : given;
      return new Target(
          b.typeOf(target),
          value -> {
            b.at(index);
            Maps.assign(b, map, key, value);
          });
    }
    Supplier<Operand> place = Places.prepare(b, target);
    return new Target(
        b.typeOf(target),
        value -> Memory.store(b, ((Operand.Stored) place.get()).address(), value));
  }

  private static boolean isMapElement(Body b, Expr expr) {
    return expr instanceof Expr.Index index
        && b.typeOf(index.operand()).underlying() instanceof MapType;
  }

  private static Operand keyOf(Body b, Expr.Index index, Operand map) {
    return Expressions.valueAs(b, index.indices().getFirst(), Maps.typeOf(map).key());
  }

  static void step(Body b, Stmt.IncDec statement) {
    EvaluationOrder.hoist(b, statement.target());
    Type type = b.typeOf(statement.target());
    Operand one = ConstantValues.of(b.unit, ConstantValues.ONE, type);
    modify(b, statement.target(), false, old -> Arithmetic.binary(b, statement.op(), old, one));
  }

  static void update(Body b, Stmt.OpAssign statement) {
    Expr target = statement.target();
    EvaluationOrder.hoist(b, List.of(target, statement.value()));
    if (Types.isString(b.typeOf(target))) {
      modify(
          b,
          target,
          true,
          old -> Strings.concatenate(b, List.of(old), statement.value(), statement));
      return;
    }
    BinaryOp op = statement.op();
    Operand right = Expressions.rightOperand(b, op, statement.value());
    modify(
        b,
        target,
        op == BinaryOp.DIV || op == BinaryOp.REM || op.isShift(),
        old -> {
          b.at(statement);
          return Arithmetic.binary(b, op, old, right);
        });
  }

  /**
   * Replaces the value of a target. A map is searched only once, unless the change may panic or
   * read the map, and so must not find the key inserted.
   */
  private static void modify(
      Body b, Expr target, boolean mayObserve, UnaryOperator<Operand> change) {
    Value address;
    if (target.unparen() instanceof Expr.Index index && isMapElement(b, index)) {
      Operand map = Expressions.value(b, index.operand());
      Operand key = keyOf(b, index, map);
      b.at(index);
      if (mayObserve) {
        Operand changed = change.apply(Maps.lookUp(b, map, key));
        b.at(index);
        Maps.assign(b, map, key, changed);
        return;
      }
      address = Maps.insert(b, map, key);
    } else {
      address = Places.address(b, target);
    }
    Memory.store(b, address, change.apply(Memory.load(b, b.typeOf(target), address)));
  }

  /** Lowers {@code m[k] = append(m[k], values)} with one search, if that is the statement. */
  private static boolean appendInMap(Body b, Expr target, Expr value) {
    if (!isMapElement(b, target)
        || !(value instanceof Expr.Call call)
        || Builtins.kindOf(b, call) != Builtin.Kind.APPEND
        || call.hasDots()
        || !isSamePlace(target, call.arguments().getFirst())) {
      return false;
    }
    List<Expr> added = call.arguments().subList(1, call.arguments().size());
    EvaluationOrder.hoist(b, added);
    List<Operand> values = new ArrayList<>();
    for (Expr each : added) {
      values.add(
          Memory.snapshot(b, Expressions.valueAs(b, each, Slices.elementOf(b.typeOf(target)))));
    }
    modify(b, target, false, old -> Slices.append(b, old, values));
    return true;
  }

  /** Lowers {@code p.s = append(p.s, values)} so that it mostly writes only the length back. */
  private static boolean appendInPlace(Body b, Expr target, Expr value) {
    if (target instanceof Expr.Name
        || isMapElement(b, target)
        || b.keepsValues
        || !(value instanceof Expr.Call call)
        || Builtins.kindOf(b, call) != Builtin.Kind.APPEND
        || !isSamePlace(target, call.arguments().getFirst())) {
      return false;
    }
    Type element = Slices.elementOf(b.typeOf(target));
    List<Expr> added = call.arguments().subList(1, call.arguments().size());
    // An element in memory might contain the slice, and appending a call of make is special.
    if (added.isEmpty()
        || (call.hasDots()
            ? added.getFirst().unparen() instanceof Expr.Call
                || Expressions.isNil(b, added.getFirst())
            : b.shape(element).inMemory())) {
      return false;
    }
    EvaluationOrder.hoist(b, added);
    Value home = Places.address(b, target);
    Operand old = Memory.load(b, b.typeOf(target), home);
    List<Operand> values = new ArrayList<>();
    for (Expr each : added) {
      values.add(
          call.hasDots() ? Expressions.value(b, each) : Expressions.valueAs(b, each, element));
    }
    b.at(call);
    Slices.appendAt(b, home, old, values, call.hasDots());
    return true;
  }

  private static boolean isSamePlace(Expr left, Expr right) {
    return switch (left) {
      case Expr.Name x when right instanceof Expr.Name y -> x.value().equals(y.value());
      case Expr.BasicLit x when right instanceof Expr.BasicLit y -> x.text().equals(y.text());
      case Expr.Selector x when right instanceof Expr.Selector y ->
          isSamePlace(x.name(), y.name()) && isSamePlace(x.operand(), y.operand());
      case Expr.Star x when right instanceof Expr.Star y -> isSamePlace(x.operand(), y.operand());
      case Expr.Index x when right instanceof Expr.Index y ->
          isSamePlace(x.operand(), y.operand())
              && isSamePlace(x.indices().getFirst(), y.indices().getFirst());
      default -> false;
    };
  }
}
