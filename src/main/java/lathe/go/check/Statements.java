package lathe.go.check;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.syntax.Stmt;
import lathe.go.syntax.UnaryOp;
import lathe.go.types.Builtin;
import lathe.go.types.ChanType;
import lathe.go.types.Mode;
import lathe.go.types.Signature;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/** Function bodies and the statements in them. */
final class Statements {
  private final Context c;

  Statements(Context c) {
    this.c = c;
  }

  /** Checks a body in the current frame, whose block holds the parameters. */
  void body(Node function, Signature signature, Stmt.Block body) {
    c.frame.function = signature;
    c.stackFrames.enter(function.position(), signature);
    sequence(body.statements());
    Set<Stmt> exited = Branches.check(c, body);
    if (!signature.results().isEmpty() && !new Termination(c, exited).isTerminating(body)) {
      c.error(body.close(), "missing return");
    }
  }

  void sequence(List<Stmt> statements) {
    for (Stmt statement : statements) {
      statement(statement);
    }
  }

  /** Checks a statement, if there is one. */
  void statement(@Nullable Stmt statement) {
    switch (statement) {
      case null -> {}
      case Stmt.Assign assign -> c.assignments.assignment(assign);
      case Stmt.Define define -> c.assignments.definition(define);
      case Stmt.ExprStmt expression -> expression(expression.expr());
      case Stmt.If branch -> c.inBlock(() -> conditional(branch));
      case Stmt.Return result -> returnStatement(result);
      case Stmt.Block block -> c.inBlock(() -> sequence(block.statements()));
      case Stmt.OpAssign assign -> c.assignments.operation(assign);
      case Stmt.IncDec step -> step(step);
      case Stmt.DeclStmt group -> group.decls().forEach(this::declaration);
      case Stmt.For loop -> c.inBlock(() -> loop(loop));
      case Stmt.Range loop -> c.inBlock(() -> c.ranges.loop(loop));
      case Stmt.Switch choice -> c.inBlock(() -> c.switches.expressionSwitch(choice));
      case Stmt.TypeSwitch choice -> c.inBlock(() -> c.switches.typeSwitch(choice));
      case Stmt.Select choice -> c.switches.select(choice);
      case Stmt.Send send -> send(send);
      case Stmt.Go go -> suspendedCall("go", go.call());
      case Stmt.Defer defer -> suspendedCall("defer", defer.call());
      case Stmt.Labeled labeled -> statement(labeled.statement());
      case Stmt.Empty _, Stmt.Break _, Stmt.Continue _, Stmt.Goto _, Stmt.Fallthrough _ -> {}
    }
  }

  private void declaration(Decl declaration) {
    switch (declaration) {
      case Decl.Const constants -> c.valueDeclarations.declareLocal(constants);
      case Decl.Var variables -> c.valueDeclarations.declareLocal(variables);
      case Decl.TypeDecl type -> c.typeDeclarations.declareLocal(type);
      case Decl.Func _, Decl.Import _ -> throw new IllegalStateException("not a statement");
    }
  }

  private void expression(Expr expr) {
    Operand x = c.expressions.valueOrType(expr);
    if (x.mode() == Mode.BUILTIN || x.mode() == Mode.TYPE) {
      c.expressions.rejectNonValue(x);
    } else if (!x.isInvalid() && !isReceive(expr) && whyNotAction(expr) != null) {
      c.error(expr, "%s is not used", x);
    }
  }

  static boolean isReceive(Expr expr) {
    return expr.unparen() instanceof Expr.Unary unary && unary.op() == UnaryOp.RECEIVE;
  }

  /** Says what is wrong with dropping the result of a checked call; null if nothing is. */
  private @Nullable String whyNotAction(Expr expr) {
    if (!(expr.unparen() instanceof Expr.Call call)
        || c.info.modeOf(call.function()) == Mode.TYPE) {
      return "requires function call, not conversion";
    }
    return c.names.symbolOf(call.function()) instanceof Builtin builtin
            && !Builtins.isStatement(builtin.kind())
        ? "discards result of"
        : null;
  }

  private void suspendedCall(String keyword, Expr expr) {
    if (!(expr.unparen() instanceof Expr.Call)) {
      c.error(expr, "expression in %s must be function call", keyword);
      c.expressions.use(List.of(expr));
      return;
    }
    Operand x = c.expressions.valueOrType(expr);
    String problem = x.isInvalid() ? null : whyNotAction(expr);
    if (problem != null) {
      c.error(expr, "%s %s %s", keyword, problem, x);
    }
  }

  private void send(Stmt.Send send) {
    Operand channel = c.expressions.value(send.channel());
    Type element =
        channel.isInvalid()
            ? null
            : c.operators.channelElement(channel, ChanType.Direction.SEND, send);
    Operand value = c.expressions.valueWithin(send.value(), element);
    if (element != null) {
      c.assignments.assign(value, element, "send");
    }
  }

  private void step(Stmt.IncDec step) {
    Operand x = c.expressions.value(step.target());
    if (x.isInvalid() || Types.isNumeric(x.type())) {
      c.assignments.requireAssignable(x);
    } else {
      c.error(
          step,
          "invalid operation: %s%s%s (non-numeric type %s)",
          x.expr(),
          step.op(),
          step.op(),
          x.type());
    }
  }

  private void returnStatement(Stmt.Return statement) {
    List<Var> results = requireNonNull(c.frame.function).results();
    if (!statement.results().isEmpty()
        || (!results.isEmpty() && results.getFirst().name().isEmpty())) {
      c.assignments.returnValues(statement, results);
      return;
    }
    for (Var result : results) {
      Symbol visible = c.frame.scope.lookup(result.name());
      if (visible != null && visible != result) {
        c.error(
            statement,
            "result parameter %s not in scope at return\n\t%s: inner declaration of %s",
            result,
            visible.position(),
            result);
      }
    }
  }

  private void conditional(Stmt.If branch) {
    statement(branch.init());
    condition(branch.condition(), "if");
    statement(branch.then());
    statement(branch.otherwise());
  }

  private void loop(Stmt.For loop) {
    statement(loop.init());
    if (loop.condition() != null) {
      condition(loop.condition(), "for");
    }
    if (loop.post() instanceof Stmt.Define misplaced) {
      // The parser has reported it.
      c.expressions.use(misplaced.values());
    } else {
      statement(loop.post());
    }
    statement(loop.body());
  }

  private void condition(Expr expr, String keyword) {
    Operand x = c.expressions.value(expr);
    if (Types.isBoolean(x.type())) {
      c.untyped.toDefault(x);
    } else if (!x.isInvalid()) {
      c.error(expr, "non-boolean condition in %s statement", keyword);
    }
  }
}
