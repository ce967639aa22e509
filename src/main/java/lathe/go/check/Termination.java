package lathe.go.check;

import java.util.List;
import java.util.Set;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Stmt;
import lathe.go.types.Builtin;

/** The specification's "Terminating statements", for a checked body. */
final class Termination {
  private final Context c;
  private final Set<Stmt> exited;

  /** Takes the statements that some {@code break} leaves. */
  Termination(Context c, Set<Stmt> exited) {
    this.c = c;
    this.exited = exited;
  }

  boolean isTerminating(Stmt statement) {
    if (exited.contains(statement)) {
      return false;
    }
    return switch (statement) {
      case Stmt.Return _, Stmt.Goto _, Stmt.Fallthrough _ -> true;
      case Stmt.ExprStmt expression ->
          expression.expr().unparen() instanceof Expr.Call call
              && c.names.symbolOf(call.function()) instanceof Builtin builtin
              && builtin.kind() == Builtin.Kind.PANIC;
      case Stmt.Block block -> endsTerminating(block.statements());
      case Stmt.Labeled labeled -> isTerminating(labeled.statement());
      case Stmt.If branch ->
          branch.otherwise() != null
              && isTerminating(branch.then())
              && isTerminating(branch.otherwise());
      case Stmt.For loop -> loop.condition() == null;
      case Stmt.Switch choice -> allCasesTerminate(choice.clauses());
      case Stmt.TypeSwitch choice -> allCasesTerminate(choice.clauses());
      case Stmt.Select choice ->
          choice.clauses().stream().allMatch(clause -> endsTerminating(clause.body()));
      default -> false;
    };
  }

  private boolean endsTerminating(List<Stmt> statements) {
    return !statements.isEmpty() && isTerminating(statements.getLast());
  }

  private boolean allCasesTerminate(List<Stmt.CaseClause> clauses) {
    return clauses.stream().anyMatch(Stmt.CaseClause::isDefault)
        && clauses.stream().allMatch(clause -> endsTerminating(clause.body()));
  }
}
