package lathe.go.lower;

import static lathe.ir.Scalar.I1;

import java.util.ArrayList;
import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Stmt;
import lathe.go.types.Info;
import lathe.go.types.Var;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** For statements with a condition or three clauses. */
final class Loops {
  private Loops() {}

  /** Returns the variables that the init statement of a loop declares. */
  static List<Var> declaredBy(Info info, Stmt.For loop) {
    List<Var> variables = new ArrayList<>();
    if (loop.init() instanceof Stmt.Define define) {
      for (Expr target : define.targets()) {
        if (info.definitionOf((Expr.Name) target) instanceof Var variable && !variable.isBlank()) {
          variables.add(variable);
        }
      }
    }
    return variables;
  }

  static void lower(Body b, Stmt.For loop, @Nullable String label) {
    Statements.lower(b, loop.init());
    // Only an address or a closure can tell one iteration's variable from another's.
    List<Var> renewed =
        b.info().versionAt(loop.position()).hasPerIterationVariables()
            ? declaredBy(b.info(), loop).stream().filter(b.variables::isAllocated).toList()
            : List.of();
    if (!renewed.isEmpty()) {
      lowerRenewing(b, loop, label, renewed);
      return;
    }
    Block head = b.ir.newBlock();
    b.ir.jump(head);
    b.ir.moveTo(head);
    Block after = testAndRun(b, loop, label);
    Statements.lower(b, loop.post());
    b.ir.jump(head);
    b.ir.moveTo(after);
  }

  /**
   * Each iteration makes its variables from the values that the one before left. No address crosses
   * the loop's back edge, so the variables need not escape.
   */
  private static void lowerRenewing(
      Body b, Stmt.For loop, @Nullable String label, List<Var> variables) {
    List<Value> carried =
        variables.stream().map(v -> Memory.copyToSlot(b, b.variables.place(v))).toList();
    Block head = b.ir.newBlock(I1);
    b.ir.jump(head, Constant.FALSE);
    b.ir.moveTo(head);
    for (int i = 0; i < variables.size(); i++) {
      Var variable = variables.get(i);
      b.variables.declare(variable, Memory.load(b, b.variables.typeOf(variable), carried.get(i)));
    }
    b.when(head.parameters.getFirst(), () -> Statements.lower(b, loop.post()));
    Block after = testAndRun(b, loop, label);
    for (int i = 0; i < variables.size(); i++) {
      Memory.store(b, carried.get(i), b.variables.place(variables.get(i)));
    }
    b.ir.jump(head, Constant.TRUE);
    b.ir.moveTo(after);
  }

  /** Lowers the condition and the body, and returns the block after the loop. */
  private static Block testAndRun(Body b, Stmt.For loop, @Nullable String label) {
    Block after = b.ir.newBlock();
    if (loop.condition() != null) {
      Block inside = b.ir.newBlock();
      Conditions.branch(b, loop.condition(), inside, after);
      b.ir.moveTo(inside);
    }
    boolean kept = b.keepsValues;
    b.keepsValues |= BenchmarkLoops.isLoopCondition(b, loop.condition());
    runBody(b, loop, loop.body(), label, after);
    b.keepsValues = kept;
    return after;
  }

  /** Lowers the body of any loop, and ends where a continue statement leads. */
  static void runBody(Body b, Stmt loop, Stmt.Block body, @Nullable String label, Block after) {
    Block next = b.ir.newBlock();
    b.jumps.within(label, after, next, () -> Statements.lower(b, body));
    b.ir.jump(next);
    b.ir.moveTo(next);
    b.at(loop);
  }
}
