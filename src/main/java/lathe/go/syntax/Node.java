package lathe.go.syntax;

import lathe.source.Position;

/** A node of the syntax tree. */
public sealed interface Node
    permits Expr, Stmt, Decl, Field, GoFile, Stmt.CaseClause, Stmt.CommClause {

  /**
   * Returns the position of the token that characterises the node: the operator of an operation or
   * assignment, the opening bracket of a call, index or composite literal, the dot of a selector,
   * and otherwise the first token. Run-time line numbers come from here.
   */
  Position position();

  /** Returns the position of the node's first token, where most errors are reported. */
  default Position start() {
    return Extents.start(this);
  }
}
