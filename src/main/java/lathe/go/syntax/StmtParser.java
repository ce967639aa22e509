package lathe.go.syntax;

import java.util.ArrayList;
import java.util.List;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/**
 * Parses blocks and statements, leaving those with a header or clauses to {@link ControlParser}.
 */
final class StmtParser {
  private final Parser parser;
  private final Tokens tokens;
  private final ControlParser control;

  StmtParser(Parser parser) {
    this.parser = parser;
    this.tokens = parser.tokens;
    this.control = new ControlParser(parser);
  }

  Stmt.Block functionBody() {
    return parser.expressions().enclosed(() -> tokens.insideFunction(() -> block("signature")));
  }

  /** Block = "{" StatementList "}". */
  Stmt.Block block(String after) {
    Position open = tokens.position();
    if (!tokens.accept(Token.LEFT_BRACE)) {
      tokens.expected("{ after " + after);
      tokens.skipTo(Token.NAME, Token.RIGHT_BRACE);
    }
    return new Stmt.Block(open, statementList(), tokens.expect(Token.RIGHT_BRACE));
  }

  /** StatementList = { Statement ";" }. */
  List<Stmt> statementList() {
    List<Stmt> statements = new ArrayList<>();
    for (Stmt statement = statement(); statement != null; statement = statement()) {
      parser.directives.discard();
      if (!(statement instanceof Stmt.Empty)) {
        statements.add(statement);
      }
      if (!tokens.accept(Token.SEMICOLON) && !tokens.at(Token.RIGHT_BRACE)) {
        tokens.unexpected("at end of statement");
        tokens.skipTo(Token.SEMICOLON, Token.RIGHT_BRACE, Token.CASE, Token.DEFAULT);
        tokens.accept(Token.SEMICOLON);
      }
    }
    return List.copyOf(statements);
  }

  /** Returns null if no statement begins at the current token. */
  private @Nullable Stmt statement() {
    if (tokens.at(Token.VAR) || tokens.at(Token.CONST) || tokens.at(Token.TYPE)) {
      return new Stmt.DeclStmt(tokens.position(), parser.declarations().declaration());
    }
    parser.directives.discard();
    int outer = parser.nesting.enter();
    Stmt statement =
        switch (tokens.current()) {
          case LEFT_BRACE -> block("statement");
          case IF -> control.ifStatement();
          case FOR -> control.forStatement();
          case SWITCH -> control.switchStatement();
          case SELECT -> control.selectStatement();
          case GO -> new Stmt.Go(tokens.take(), deferredCall("go"));
          case DEFER -> new Stmt.Defer(tokens.take(), deferredCall("defer"));
          case RETURN -> new Stmt.Return(tokens.take(), results());
          case BREAK -> new Stmt.Break(tokens.take(), optionalLabel());
          case CONTINUE -> new Stmt.Continue(tokens.take(), optionalLabel());
          case GOTO -> new Stmt.Goto(tokens.take(), tokens.name());
          case FALLTHROUGH -> new Stmt.Fallthrough(tokens.take());
          case SEMICOLON -> new Stmt.Empty(tokens.position());
          default -> parser.expressions().atStatementStart() ? simpleOrLabeled() : null;
        };
    parser.nesting.leave(outer);
    return statement;
  }

  private Expr deferredCall(String keyword) {
    Expr call = parser.expressions().primary();
    if (call instanceof Expr.Paren) {
      tokens.error(call.position(), "expression in " + keyword + " must not be parenthesized");
    }
    return call.unparen();
  }

  private List<Expr> results() {
    boolean bare = tokens.at(Token.SEMICOLON) || tokens.at(Token.RIGHT_BRACE);
    return bare ? List.of() : parser.expressions().expressionList();
  }

  private Expr.@Nullable Name optionalLabel() {
    return tokens.at(Token.NAME) ? tokens.name() : null;
  }

  private @Nullable Stmt simpleOrLabeled() {
    List<Expr> left = parser.expressions().expressionList();
    if (!(tokens.at(Token.COLON)
        && left.size() == 1
        && left.getFirst() instanceof Expr.Name label)) {
      return simpleStatementAfter(left);
    }
    Position colon = tokens.take();
    Stmt statement = tokens.at(Token.RIGHT_BRACE) ? new Stmt.Empty(tokens.position()) : statement();
    if (statement == null) {
      tokens.syntaxError(colon, "missing statement after label");
      return null;
    }
    return new Stmt.Labeled(label.position(), label, statement);
  }

  /** SimpleStmt = ExpressionStmt | SendStmt | IncDecStmt | Assignment | ShortVarDecl. */
  Stmt simpleStatement() {
    return simpleStatementAfter(parser.expressions().expressionList());
  }

  /** Parses the rest of a simple statement that begins with the expressions {@code left}. */
  Stmt simpleStatementAfter(List<Expr> left) {
    if (tokens.at(Token.ASSIGN) || tokens.at(Token.DEFINE)) {
      boolean defines = tokens.at(Token.DEFINE);
      return assignment(left, defines, tokens.take());
    }
    Expr first = left.getFirst();
    if (left.size() > 1) {
      tokens.expected(":= or = or comma");
      tokens.skipTo(Token.SEMICOLON, Token.RIGHT_BRACE);
      return new Stmt.ExprStmt(first.position(), first);
    }
    BinaryOp op = tokens.operator();
    return switch (tokens.current()) {
      case OPERATOR_ASSIGN ->
          new Stmt.OpAssign(tokens.take(), op, first, parser.expressions().expression());
      case INC_DEC -> new Stmt.IncDec(tokens.take(), op, first);
      case ARROW -> new Stmt.Send(tokens.take(), first, parser.expressions().expression());
      default -> new Stmt.ExprStmt(first.position(), first);
    };
  }

  /** Parses the right side of an assignment or short variable declaration. */
  Stmt assignment(List<Expr> targets, boolean defines, Position operator) {
    List<Expr> values = parser.expressions().expressionList();
    return defines
        ? new Stmt.Define(operator, targets, values)
        : new Stmt.Assign(operator, targets, values);
  }
}
