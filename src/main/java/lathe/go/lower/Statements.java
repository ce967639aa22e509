package lathe.go.lower;

import static java.util.Objects.requireNonNull;

import java.util.List;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Stmt;
import lathe.go.types.Var;
import lathe.ir.Block;
import org.jspecify.annotations.Nullable;

/** Dispatches on the kind of statement. */
final class Statements {
  private Statements() {}

  static void lower(Body b, List<Stmt> statements) {
    for (Stmt statement : statements) {
      lower(b, statement, null);
    }
  }

  static void lower(Body b, @Nullable Stmt statement) {
    if (statement != null) {
      lower(b, statement, null);
    }
  }

  private static void lower(Body b, Stmt statement, @Nullable String label) {
    if (statement instanceof Stmt.DeclStmt
        || statement instanceof Stmt.Define
        || statement instanceof Stmt.Labeled) {
      dispatch(b, statement, label);
    } else {
      b.descriptions.inBlock(() -> dispatch(b, statement, label));
    }
  }

  private static void dispatch(Body b, Stmt statement, @Nullable String label) {
    b.at(statement);
    switch (statement) {
      case Stmt.Empty _, Stmt.Fallthrough _ -> {}
      case Stmt.Block block -> lower(b, block.statements());
      case Stmt.DeclStmt group -> group.decls().forEach(decl -> declare(b, decl));
      case Stmt.Labeled labeled -> {
        String name = labeled.label().value();
        if (!labeled.label().isBlank()) {
          b.ir.jump(b.jumps.labelled(name));
          b.ir.moveTo(b.jumps.labelled(name));
        }
        lower(b, labeled.statement(), name);
      }
      case Stmt.ExprStmt(_, Expr expr) -> {
        EvaluationOrder.hoist(b, expr);
        List<Operand> unused = b.evaluated.remove(expr.unparen());
        if (unused != null && b.keepsValues) {
          unused.forEach(value -> BenchmarkLoops.keep(b, value));
        }
      }
      case Stmt.Send send -> Channels.send(b, send);
      case Stmt.IncDec step -> Assignments.step(b, step);
      case Stmt.Assign assign -> Assignments.assign(b, assign, assign.targets(), assign.values());
      case Stmt.Define define -> Assignments.assign(b, define, define.targets(), define.values());
      case Stmt.OpAssign update -> Assignments.update(b, update);
      case Stmt.Go go -> Defers.go(b, go);
      case Stmt.Defer defer -> requireNonNull(b.enclosing.defers).push(b, defer);
      case Stmt.Return exit -> Frames.lowerReturn(b, exit);
      case Stmt.Break jump -> b.jumps.breakOrContinue(jump.label(), false);
      case Stmt.Continue jump -> b.jumps.breakOrContinue(jump.label(), true);
      case Stmt.Goto jump -> b.jumps.goTo(jump.label().value());
      case Stmt.If choice -> lowerIf(b, choice);
      case Stmt.For loop -> Loops.lower(b, loop, label);
      case Stmt.Range loop -> Ranges.lower(b, loop, label);
      case Stmt.Switch choice -> Switches.lower(b, choice, label);
      case Stmt.TypeSwitch choice -> TypeSwitches.lower(b, choice, label);
      case Stmt.Select select -> Channels.select(b, select, label);
    }
  }

  private static void declare(Body b, Decl decl) {
    if (!(decl instanceof Decl.Var variables)) {
      return;
    }
    if (!variables.values().isEmpty()) {
      Assignments.assign(b, decl, List.copyOf(variables.names()), variables.values());
      return;
    }
    for (Expr.Name name : variables.names()) {
      if (!name.isBlank()) {
        b.variables.declareZero((Var) requireNonNull(b.info().definitionOf(name)));
      }
    }
  }

  /** A branch that a constant rules out is not lowered, and so needs no instance or symbol. */
  private static void lowerIf(Body b, Stmt.If first) {
    Block after = b.ir.newBlock();
    Stmt rest = first;
    while (rest instanceof Stmt.If choice) {
      lower(b, choice.init());
      if (b.info().constantOf(choice.condition())
          instanceof lathe.go.constant.Constant.Bool(boolean holds)) {
        rest = holds ? choice.then() : choice.otherwise();
        continue;
      }
      Block then = b.ir.newBlock();
      Block otherwise = b.ir.newBlock();
      Conditions.branch(b, choice.condition(), then, otherwise);
      b.ir.moveTo(then);
      lower(b, choice.then());
      b.ir.jump(after);
      b.ir.moveTo(otherwise);
      rest = choice.otherwise();
    }
    lower(b, rest);
    b.ir.jump(after);
    b.ir.moveTo(after);
  }
}
