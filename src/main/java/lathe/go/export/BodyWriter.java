package lathe.go.export;

import java.util.List;
import lathe.go.export.Tags.OfDecl;
import lathe.go.export.Tags.OfStmt;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Stmt;
import lathe.go.types.GenericBody;
import lathe.go.types.Info;
import org.jspecify.annotations.Nullable;

/** Writes the declaration of a generic function with its facts; {@link BodyReader} reads it. */
final class BodyWriter {
  private final Output out;
  private final TypeWriter types;
  private final Info info;
  private final ExprWriter exprs;

  private BodyWriter(TypeWriter types, Info info) {
    this.out = types.out;
    this.types = types;
    this.info = info;
    this.exprs = new ExprWriter(types, info, this::statement);
  }

  static void write(GenericBody body, TypeWriter types) {
    types.type(body.signature());
    new BodyWriter(types, body.info()).function(body.declaration());
  }

  private void function(Decl.Func function) {
    out.position(function.position());
    out.unsigned(info.versionAt(function.position()).minor());
    out.directives(function.directives());
    exprs.fields(function.receiver() == null ? List.of() : List.of(function.receiver()));
    exprs.expr(function.name());
    exprs.fields(function.typeParameters());
    exprs.expr(function.type());
    statement(function.body());
  }

  private void statements(List<Stmt> statements) {
    out.list(statements, this::statement);
  }

  private void statement(@Nullable Stmt statement) {
    switch (statement) {
      case null -> out.tag(OfStmt.NONE);
      case Stmt.Empty n -> exprs.node(OfStmt.EMPTY, n);
      case Stmt.Block n -> {
        exprs.node(OfStmt.BLOCK, n);
        statements(n.statements());
        out.position(n.close());
      }
      case Stmt.DeclStmt n -> {
        exprs.node(OfStmt.DECL, n);
        out.list(n.decls(), this::declaration);
      }
      case Stmt.Labeled n -> {
        exprs.node(OfStmt.LABELED, n, n.label());
        statement(n.statement());
      }
      case Stmt.ExprStmt n -> exprs.node(OfStmt.EXPR, n, n.expr());
      case Stmt.Send n -> exprs.node(OfStmt.SEND, n, n.channel(), n.value());
      case Stmt.IncDec n -> {
        exprs.node(OfStmt.INC_DEC, n);
        out.tag(n.op());
        exprs.expr(n.target());
      }
      case Stmt.Assign n -> assignment(OfStmt.ASSIGN, n, n.targets(), n.values());
      case Stmt.Define n -> assignment(OfStmt.DEFINE, n, n.targets(), n.values());
      case Stmt.OpAssign n -> {
        exprs.node(OfStmt.OP_ASSIGN, n);
        out.tag(n.op());
        exprs.expr(n.target());
        exprs.expr(n.value());
      }
      case Stmt.Go n -> exprs.node(OfStmt.GO, n, n.call());
      case Stmt.Defer n -> exprs.node(OfStmt.DEFER, n, n.call());
      case Stmt.Return n -> {
        exprs.node(OfStmt.RETURN, n);
        exprs.exprs(n.results());
      }
      case Stmt.Break n -> exprs.node(OfStmt.BREAK, n, n.label());
      case Stmt.Continue n -> exprs.node(OfStmt.CONTINUE, n, n.label());
      case Stmt.Goto n -> exprs.node(OfStmt.GOTO, n, n.label());
      case Stmt.Fallthrough n -> exprs.node(OfStmt.FALLTHROUGH, n);
      case Stmt.If n -> {
        header(OfStmt.IF, n, n.init(), n.condition());
        statement(n.then());
        statement(n.otherwise());
      }
      case Stmt.For n -> {
        header(OfStmt.FOR, n, n.init(), n.condition());
        statement(n.post());
        statement(n.body());
      }
      case Stmt.Range n -> {
        exprs.node(OfStmt.RANGE, n);
        exprs.exprs(n.targets());
        out.flag(n.defines());
        out.position(n.rangePosition());
        exprs.expr(n.operand());
        statement(n.body());
      }
      case Stmt.Switch n -> {
        header(OfStmt.SWITCH, n, n.init(), n.tag());
        out.list(n.clauses(), this::caseClause);
        out.position(n.close());
      }
      case Stmt.TypeSwitch n -> {
        header(OfStmt.TYPE_SWITCH, n, n.init(), n.binding());
        exprs.expr(n.operand());
        out.list(n.clauses(), this::caseClause);
        out.position(n.close());
      }
      case Stmt.Select n -> {
        exprs.node(OfStmt.SELECT, n);
        out.list(n.clauses(), this::commClause);
        out.position(n.close());
      }
    }
  }

  private void assignment(OfStmt tag, Stmt statement, List<Expr> targets, List<Expr> values) {
    exprs.node(tag, statement);
    exprs.exprs(targets);
    exprs.exprs(values);
  }

  private void header(OfStmt tag, Stmt statement, @Nullable Stmt init, @Nullable Expr expr) {
    exprs.node(tag, statement);
    statement(init);
    exprs.expr(expr);
  }

  private void caseClause(Stmt.CaseClause clause) {
    out.position(clause.position());
    exprs.exprs(clause.values());
    out.position(clause.colon());
    statements(clause.body());
    types.symbol(info.variableOf(clause));
  }

  private void commClause(Stmt.CommClause clause) {
    out.position(clause.position());
    statement(clause.communication());
    out.position(clause.colon());
    statements(clause.body());
  }

  private void declaration(Decl declaration) {
    switch (declaration) {
      case Decl.Const n -> {
        exprs.node(OfDecl.CONST, n);
        exprs.exprs(n.names());
        exprs.expr(n.type());
        exprs.exprs(n.values());
        out.unsigned(n.iota());
        out.flag(n.inherited() != null);
      }
      case Decl.Var n -> {
        exprs.node(OfDecl.VAR, n);
        out.directives(n.directives());
        exprs.exprs(n.names());
        exprs.expr(n.type());
        exprs.exprs(n.values());
      }
      case Decl.TypeDecl n -> {
        exprs.node(OfDecl.TYPE, n);
        out.directives(n.directives());
        exprs.expr(n.name());
        exprs.fields(n.typeParameters());
        out.flag(n.isAlias());
        exprs.expr(n.type());
      }
      case Decl.Import _, Decl.Func _ ->
          throw new IllegalArgumentException("no local declaration at " + declaration.position());
    }
  }
}
