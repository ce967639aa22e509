package lathe.go.syntax;

import java.util.List;
import java.util.stream.Collectors;
import lathe.source.Position;

/** Shows a tree with one node on each line: its kind, position and own attributes. */
public final class TreeDump {
  /** Deeper nodes are indented no further, which keeps the dump of a long chain linear in size. */
  private static final int MAX_INDENT = 100;

  private TreeDump() {}

  /** Returns the dump of {@code root} and all below it. */
  public static String of(Node root) {
    StringBuilder out = new StringBuilder();
    dump(root, 0, out);
    return out.toString();
  }

  private static void dump(Node node, int depth, StringBuilder out) {
    Position position = node.position();
    String line =
        node.getClass().getSimpleName()
            + " "
            + position.line()
            + ":"
            + position.column()
            + " "
            + attributes(node);
    out.repeat("  ", Math.min(depth, MAX_INDENT)).append(line.stripTrailing()).append('\n');
    for (Node child : Nodes.children(node)) {
      dump(child, depth + 1, out);
    }
  }

  private static String attributes(Node node) {
    return switch (node) {
      case GoFile n -> n.position().file() + " " + show(n.directives());
      case Decl.Const n -> "iota=" + n.iota();
      case Decl.Var n -> show(n.directives());
      case Decl.TypeDecl n -> (n.isAlias() ? "alias " : "") + show(n.directives());
      case Decl.Func n -> (n.receiver() != null ? "method " : "") + show(n.directives());
      case Expr.Name n -> n.value();
      case Expr.BasicLit n -> n.text().replace("\n", "\\n");
      case Expr.Unary n -> n.op().toString();
      case Expr.Binary n -> n.op().toString();
      case Expr.Call n -> n.hasDots() ? "..." : "";
      case Expr.ChanType n -> n.direction().toString();
      case Stmt.IncDec n -> n.op().toString().repeat(2);
      case Stmt.OpAssign n -> n.op() + "=";
      case Stmt.Range n -> n.defines() ? ":=" : "";
      default -> "";
    };
  }

  private static String show(List<Directive> directives) {
    return directives.stream()
        .map(directive -> "//" + directive.name() + directive.arguments())
        .collect(Collectors.joining(" "));
  }
}
