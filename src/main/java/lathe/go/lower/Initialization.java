package lathe.go.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import lathe.go.lower.meta.Symbols;
import lathe.go.syntax.Expr;
import lathe.go.types.Initializer;
import lathe.go.types.Substitution;
import lathe.go.types.Var;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Global;
import lathe.ir.Linkage;
import lathe.ir.Op;
import lathe.ir.Scope;
import lathe.source.Position;

/**
 * The initialiser of a package: it computes the variables that the linker cannot, and then calls
 * the init functions. The computation is split into functions of bounded size, since the later
 * stages take more than linear time on a huge one.
 */
final class Initialization {
  private static final int MOST_REGISTERS = 2000;
  private static final lathe.ir.Signature NOTHING = lathe.ir.Signature.of(List.of(), List.of());

  private final Unit unit;
  private final Body.Source source;
  private final Enclosing enclosing;
  private final Symbols.Name name;
  private final List<Constant.Address> steps = new ArrayList<>();
  private final Deque<Initializer> initializers;
  private final Deque<StaticData.Leftover> leftovers = new ArrayDeque<>();

  private Initialization(Unit unit) {
    this.unit = unit;
    source = Body.Source.of(unit.checked.info(), Substitution.EMPTY);
    name = new Symbols.Name(unit.qualify("init"), unit.qualify("init"));
    enclosing = new Enclosing(name, false, false);
    initializers = new ArrayDeque<>(unit.checked.initializers());
  }

  /** Defines the initialiser, and tells whether it does anything. */
  static boolean lower(Unit unit, List<Constant.Address> initFunctions) {
    Initialization initialization = new Initialization(unit);
    for (int part = 0; initialization.hasWork(); part++) {
      initialization.lowerPart(part);
    }
    List<Constant.Address> steps = initialization.steps;
    steps.addAll(initFunctions);
    Scope scope = unit.scope(initialization.name.shown(), Position.NONE, true);
    Body b =
        Body.synthetic(unit, new Function(unit.qualify(".init"), NOTHING, scope, Linkage.EXPORTED));
    unit.functions.define(
        b,
        () -> {
          steps.forEach(step -> b.ir.call(new Op.Call(NOTHING, false), step, List.of()));
          b.ir.returnValues(List.of());
        });
    return !steps.isEmpty();
  }

  private boolean hasWork() {
    return !initializers.isEmpty() || !leftovers.isEmpty();
  }

  private void lowerPart(int number) {
    Position position =
        leftovers.isEmpty()
            ? initializers.element().value().position()
            : leftovers.element().value().position();
    Function function =
        new Function(
            unit.qualify(".init." + number),
            NOTHING,
            unit.scope(name.shown(), position, false),
            Linkage.PRIVATE);
    function.attributes.addAll(List.of(Function.Attribute.COLD, Function.Attribute.NO_INLINE));
    Body b = new Body(unit, function, source, enclosing);
    unit.functions.define(
        b,
        () -> {
          while (hasWork() && function.registerCount() < MOST_REGISTERS) {
            if (leftovers.isEmpty()) {
              start(b, initializers.remove());
            } else {
              compute(b, leftovers.remove());
            }
          }
          if (function.blocks.size() > 2
              || function.blocks.stream().anyMatch(block -> !block.instructions.isEmpty())) {
            steps.add(Constant.address(function.symbol));
          }
          b.ir.returnValues(List.of());
        });
  }

  private void start(Body b, Initializer initializer) {
    Expr value = initializer.value();
    List<Var> variables = initializer.variables();
    b.at(value);
    source.captures().analyse(value);
    if (variables.size() > 1) {
      List<Operand> results = Assignments.prepareMultiple(b, value).get();
      for (int i = 0; i < variables.size(); i++) {
        Var variable = variables.get(i);
        if (!variable.isBlank()) {
          Operand converted = Conversions.assign(b, results.get(i), variable.type());
          Memory.store(b, b.variables.place(variable).address(), converted);
        }
      }
      return;
    }
    Var variable = variables.getFirst();
    if (!variable.isBlank()) {
      Global global = requireNonNull(unit.module.globals.get(unit.symbols.variable(variable)));
      leftovers.addAll(StaticData.initialize(b, global, variable.type(), value));
    } else if (!StaticData.isConstant(b, value, variable.type()) && !isNilPointer(b, value)) {
      Expressions.evaluate(b, value);
    }
  }

  /** Recognises the usual assertion that a type implements an interface, which needs no code. */
  private static boolean isNilPointer(Body b, Expr value) {
    Expr operand = Conversions.operandOf(b, value);
    return operand != null && Expressions.isNil(b, operand);
  }

  private static void compute(Body b, StaticData.Leftover leftover) {
    b.at(leftover.value());
    EvaluationOrder.hoist(b, leftover.value());
    Operand value = Expressions.valueAs(b, leftover.value(), leftover.type());
    if (!leftover.blank()) {
      Memory.store(b, leftover.address(), value);
    }
  }
}
