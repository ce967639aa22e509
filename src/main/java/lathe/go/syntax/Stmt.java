package lathe.go.syntax;

import java.util.List;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** A statement. */
public sealed interface Stmt extends Node {

  /** The empty statement; it occurs only after a label. */
  record Empty(Position position) implements Stmt {}

  /** {@code { statements }}. */
  record Block(Position position, List<Stmt> statements, Position close) implements Stmt {}

  /** The constants, variables or types of one declaration or parenthesised group. */
  record DeclStmt(Position position, List<Decl> decls) implements Stmt {}

  /** {@code label: statement}, positioned at the label. */
  record Labeled(Position position, Expr.Name label, Stmt statement) implements Stmt {}

  /** An expression evaluated for its effect. */
  record ExprStmt(Position position, Expr expr) implements Stmt {}

  /** {@code channel <- value}. */
  record Send(Position position, Expr channel, Expr value) implements Stmt {}

  /** {@code target++} if {@code op} is {@code ADD}, {@code target--} if it is {@code SUB}. */
  record IncDec(Position position, BinaryOp op, Expr target) implements Stmt {}

  /** {@code targets = values}. */
  record Assign(Position position, List<Expr> targets, List<Expr> values) implements Stmt {}

  /** {@code targets := values}. The checker rejects targets that are not names. */
  record Define(Position position, List<Expr> targets, List<Expr> values) implements Stmt {}

  /** {@code target op= value}. */
  record OpAssign(Position position, BinaryOp op, Expr target, Expr value) implements Stmt {}

  /** {@code go call}. The checker rejects an expression that is not a call. */
  record Go(Position position, Expr call) implements Stmt {}

  /** {@code defer call}. The checker rejects an expression that is not a call. */
  record Defer(Position position, Expr call) implements Stmt {}

  /** {@code return results}. */
  record Return(Position position, List<Expr> results) implements Stmt {}

  /** {@code break label}. */
  record Break(Position position, Expr.@Nullable Name label) implements Stmt {}

  /** {@code continue label}. */
  record Continue(Position position, Expr.@Nullable Name label) implements Stmt {}

  /** {@code goto label}. */
  record Goto(Position position, Expr.Name label) implements Stmt {}

  /** {@code fallthrough}. */
  record Fallthrough(Position position) implements Stmt {}

  /** {@code if init; condition then else otherwise}, where the last is a block or an if. */
  record If(
      Position position, @Nullable Stmt init, Expr condition, Block then, @Nullable Stmt otherwise)
      implements Stmt {}

  /** {@code for init; condition; post body}. */
  record For(
      Position position,
      @Nullable Stmt init,
      @Nullable Expr condition,
      @Nullable Stmt post,
      Block body)
      implements Stmt {}

  /**
   * {@code for targets := range operand body}. The checker limits the number of targets.
   *
   * @param defines whether the targets are followed by {@code :=}
   * @param rangePosition the position of the keyword {@code range}
   */
  record Range(
      Position position,
      List<Expr> targets,
      boolean defines,
      Position rangePosition,
      Expr operand,
      Block body)
      implements Stmt {}

  /** {@code switch init; tag { clauses }}. */
  record Switch(
      Position position,
      @Nullable Stmt init,
      @Nullable Expr tag,
      List<CaseClause> clauses,
      Position close)
      implements Stmt {}

  /** {@code switch init; binding := operand.(type) { clauses }}. */
  record TypeSwitch(
      Position position,
      @Nullable Stmt init,
      Expr.@Nullable Name binding,
      Expr operand,
      List<CaseClause> clauses,
      Position close)
      implements Stmt {}

  /** {@code select { clauses }}. */
  record Select(Position position, List<CommClause> clauses, Position close) implements Stmt {}

  /** {@code case values: body}, or {@code default: body} if there are no values. */
  record CaseClause(Position position, List<Expr> values, Position colon, List<Stmt> body)
      implements Node {
    public boolean isDefault() {
      return values.isEmpty();
    }
  }

  /**
   * {@code case communication: body}, or {@code default: body} if that is null. The checker rejects
   * a simple statement that is neither a send nor a receive.
   */
  record CommClause(
      Position position, @Nullable Stmt communication, Position colon, List<Stmt> body)
      implements Node {}
}
