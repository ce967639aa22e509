package lathe.go.syntax;

import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Finds where a node begins. */
final class Extents {
  private Extents() {}

  static Position start(Node node) {
    Node leftmost = node;
    for (Node next = leadingChild(node); next != null; next = leadingChild(next)) {
      leftmost = next;
    }
    return leftmost.position();
  }

  /** Returns the child that precedes the node's own position, if there is one. */
  private static @Nullable Node leadingChild(Node node) {
    return switch (node) {
      case Expr.CompositeLit literal -> literal.type();
      case Expr.KeyValue pair -> pair.key();
      case Expr.Selector selector -> selector.operand();
      case Expr.Index index -> index.operand();
      case Expr.Slice slice -> slice.operand();
      case Expr.TypeAssert assertion -> assertion.operand();
      case Expr.Call call -> call.function();
      case Expr.Binary binary -> binary.left();
      case Stmt.ExprStmt statement -> statement.expr();
      case Stmt.Send send -> send.channel();
      case Stmt.IncDec step -> step.target();
      case Stmt.Assign assign -> assign.targets().getFirst();
      case Stmt.Define define -> define.targets().getFirst();
      case Stmt.OpAssign assign -> assign.target();
      default -> null;
    };
  }
}
