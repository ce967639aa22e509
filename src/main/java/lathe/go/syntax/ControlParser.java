package lathe.go.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Parses if, for, switch and select statements. */
final class ControlParser {
  /** What stands between the keyword and the opening brace. */
  private sealed interface Header {}

  /** Simple statements between semicolons; only a for statement has the third. */
  private record Parts(@Nullable Stmt init, @Nullable Stmt condition, @Nullable Stmt post)
      implements Header {}

  private record RangeClause(List<Expr> targets, boolean defines, Position keyword, Expr operand)
      implements Header {}

  private final Parser parser;
  private final Tokens tokens;

  ControlParser(Parser parser) {
    this.parser = parser;
    this.tokens = parser.tokens;
  }

  /** IfStmt = "if" [ SimpleStmt ";" ] Expression Block [ "else" ( IfStmt | Block ) ]. */
  Stmt ifStatement() {
    int outer = parser.nesting.enter();
    Position start = tokens.take();
    Parts header = parser.expressions().inHeader(() -> partsAfter(Token.IF, firstPart(Token.IF)));
    Expr condition = asValue(header.condition());
    Stmt.Block then = parser.statements().block("if clause");
    Stmt otherwise = tokens.accept(Token.ELSE) ? elseBranch() : null;
    parser.nesting.leave(outer);
    return new Stmt.If(
        start, header.init(), condition == null ? new Expr.Bad(start) : condition, then, otherwise);
  }

  private @Nullable Stmt elseBranch() {
    if (tokens.at(Token.IF)) {
      return ifStatement();
    }
    if (tokens.at(Token.LEFT_BRACE)) {
      return parser.statements().block("else");
    }
    tokens.syntaxError("else must be followed by if or statement block");
    tokens.skipTo(Token.NAME, Token.RIGHT_BRACE);
    return null;
  }

  /** ForStmt = "for" [ Condition | ForClause | RangeClause ] Block. */
  Stmt forStatement() {
    Position start = tokens.take();
    return switch (parser.expressions().inHeader(this::forHeader)) {
      case RangeClause(List<Expr> targets, boolean defines, Position keyword, Expr operand) ->
          new Stmt.Range(start, targets, defines, keyword, operand, loopBody());
      case Parts parts ->
          new Stmt.For(start, parts.init(), asValue(parts.condition()), parts.post(), loopBody());
    };
  }

  private Stmt.Block loopBody() {
    return parser.statements().block("for clause");
  }

  private Header forHeader() {
    if (!beginFirstPart(Token.FOR)) {
      return partsAfter(Token.FOR, null);
    }
    ExprParser expressions = parser.expressions();
    if (tokens.at(Token.RANGE)) {
      return new RangeClause(List.of(), false, tokens.take(), expressions.expression());
    }
    List<Expr> left = expressions.expressionList();
    boolean defines = tokens.at(Token.DEFINE);
    if (!defines && !tokens.at(Token.ASSIGN)) {
      return partsAfter(Token.FOR, parser.statements().simpleStatementAfter(left));
    }
    Position operator = tokens.take();
    return tokens.at(Token.RANGE)
        ? new RangeClause(left, defines, tokens.take(), expressions.expression())
        : partsAfter(Token.FOR, parser.statements().assignment(left, defines, operator));
  }

  /** Says whether the header begins with a statement, which must not be a var declaration. */
  private boolean beginFirstPart(Token keyword) {
    if (tokens.accept(Token.VAR)) {
      tokens.syntaxError("var declaration not allowed in " + keyword.spelling() + " initializer");
      return true;
    }
    return !tokens.at(Token.SEMICOLON) && !tokens.at(Token.LEFT_BRACE);
  }

  private @Nullable Stmt firstPart(Token keyword) {
    return beginFirstPart(keyword) ? parser.statements().simpleStatement() : null;
  }

  private Parts partsAfter(Token keyword, @Nullable Stmt first) {
    if (tokens.at(Token.LEFT_BRACE)) {
      if (keyword == Token.IF && first == null) {
        tokens.syntaxError("missing condition in if statement");
      }
      return new Parts(null, first, null);
    }
    Position separator = tokens.position();
    String separatorName = tokens.describe();
    boolean separated = tokens.accept(Token.SEMICOLON);
    if (!separated) {
      tokens.expect(Token.LEFT_BRACE);
      tokens.skipTo(Token.LEFT_BRACE, Token.RIGHT_BRACE);
    }
    if (keyword == Token.FOR) {
      return loopPartsAfter(first);
    }
    Stmt condition = partBefore(Token.LEFT_BRACE);
    if (keyword == Token.IF && condition == null && separated) {
      tokens.syntaxError(
          separator,
          separatorName.equals("semicolon")
              ? "missing condition in if statement"
              : "unexpected " + separatorName + ", expected { after if clause");
    }
    return new Parts(first, condition, null);
  }

  private Parts loopPartsAfter(@Nullable Stmt init) {
    if (tokens.at(Token.LEFT_BRACE)) {
      tokens.expected("for loop condition");
      return new Parts(init, null, null);
    }
    Stmt condition = partBefore(Token.SEMICOLON);
    tokens.expect(Token.SEMICOLON);
    Stmt post = partBefore(Token.LEFT_BRACE);
    if (post instanceof Stmt.Define) {
      tokens.syntaxError(post.position(), "cannot declare in post statement of for loop");
    }
    return new Parts(init, condition, post);
  }

  private @Nullable Stmt partBefore(Token end) {
    return tokens.at(end) ? null : parser.statements().simpleStatement();
  }

  /** Returns the expression that a condition or tag must be. */
  private @Nullable Expr asValue(@Nullable Stmt part) {
    if (part == null) {
      return null;
    }
    if (part instanceof Stmt.ExprStmt statement) {
      return statement.expr();
    }
    tokens.syntaxError(part.position(), "cannot use " + describe(part) + " as value");
    return new Expr.Bad(part.position());
  }

  private static String describe(Stmt simple) {
    return switch (simple) {
      case Stmt.Assign n -> "assignment " + side(n.targets()) + " = " + side(n.values());
      case Stmt.Define n -> Printer.exprs(n.targets()) + " := " + Printer.exprs(n.values());
      case Stmt.OpAssign n ->
          Printer.expr(n.target()) + " " + n.op() + "= " + Printer.expr(n.value());
      case Stmt.IncDec n -> Printer.expr(n.target()) + n.op() + n.op();
      case Stmt.Send n -> Printer.expr(n.channel()) + " <- " + Printer.expr(n.value());
      default -> "statement";
    };
  }

  /** Parenthesises an operation, to show how a mistyped {@code ==} split the condition. */
  private static String side(List<Expr> exprs) {
    String text = Printer.exprs(exprs);
    return exprs.size() == 1 && exprs.getFirst() instanceof Expr.Binary ? "(" + text + ")" : text;
  }

  /** SwitchStmt = "switch" [ SimpleStmt ";" ] [ Expression | TypeSwitchGuard ] "{" ... "}". */
  Stmt switchStatement() {
    Position start = tokens.take();
    Parts header =
        parser.expressions().inHeader(() -> partsAfter(Token.SWITCH, firstPart(Token.SWITCH)));
    Expr.Name binding = null;
    Expr tag;
    if (header.condition() instanceof Stmt.Define(_, List<Expr> targets, List<Expr> values)
        && targets.size() == 1
        && values.size() == 1
        && targets.getFirst() instanceof Expr.Name name
        && values.getFirst() instanceof Expr.TypeAssert guard
        && guard.isSwitchGuard()) {
      binding = name;
      tag = guard;
    } else {
      tag = asValue(header.condition());
    }
    List<Stmt.CaseClause> clauses = clauses("switch", this::caseClause);
    Position close = tokens.expect(Token.RIGHT_BRACE);
    return tag instanceof Expr.TypeAssert guard && guard.isSwitchGuard()
        ? new Stmt.TypeSwitch(start, header.init(), binding, guard.operand(), clauses, close)
        : new Stmt.Switch(start, header.init(), tag, clauses, close);
  }

  /** SelectStmt = "select" "{" { CommClause } "}". */
  Stmt selectStatement() {
    return new Stmt.Select(
        tokens.take(), clauses("select", this::commClause), tokens.expect(Token.RIGHT_BRACE));
  }

  private <T> List<T> clauses(String keyword, Supplier<T> clause) {
    if (!tokens.accept(Token.LEFT_BRACE)) {
      tokens.syntaxError("missing { after " + keyword + " clause");
      tokens.skipTo(Token.CASE, Token.DEFAULT, Token.RIGHT_BRACE);
    }
    List<T> clauses = new ArrayList<>();
    while (!tokens.at(Token.RIGHT_BRACE) && !tokens.at(Token.EOF)) {
      clauses.add(clause.get());
    }
    return List.copyOf(clauses);
  }

  private Stmt.CaseClause caseClause() {
    return new Stmt.CaseClause(
        tokens.position(),
        acceptCaseOrDefault() ? parser.expressions().expressionList() : List.of(),
        tokens.expect(Token.COLON),
        parser.statements().statementList());
  }

  private Stmt.CommClause commClause() {
    return new Stmt.CommClause(
        tokens.position(),
        acceptCaseOrDefault() ? parser.statements().simpleStatement() : null,
        tokens.expect(Token.COLON),
        parser.statements().statementList());
  }

  /** Consumes the keyword of a clause, and says whether it was {@code case}. */
  private boolean acceptCaseOrDefault() {
    if (tokens.accept(Token.CASE)) {
      return true;
    }
    if (!tokens.accept(Token.DEFAULT)) {
      tokens.expected("case or default or }");
      tokens.skipTo(Token.COLON, Token.CASE, Token.DEFAULT, Token.RIGHT_BRACE);
    }
    return false;
  }
}
