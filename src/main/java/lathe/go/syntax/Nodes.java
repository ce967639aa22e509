package lathe.go.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Traverses syntax trees. */
public final class Nodes {
  private final List<Node> children = new ArrayList<>();

  private Nodes() {}

  /** Visits {@code root} and its descendants in source order, entering those that are accepted. */
  public static void walk(Node root, Predicate<Node> visitor) {
    Deque<Node> pending = new ArrayDeque<>();
    pending.push(root);
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      if (visitor.test(node)) {
        children(node).reversed().forEach(pending::push);
      }
    }
  }

  /** Returns the direct children of {@code node} in source order. */
  public static List<Node> children(Node node) {
    Nodes list = new Nodes();
    Nodes filled =
        switch (node) {
          case Expr expr -> list.addChildren(expr);
          case Stmt statement -> list.addChildren(statement);
          case Decl decl -> list.addChildren(decl);
          case Field n -> list.add(n.names()).add(n.type()).add(n.tag());
          case Stmt.CaseClause n -> list.add(n.values()).add(n.body());
          case Stmt.CommClause n -> list.add(n.communication()).add(n.body());
          case GoFile n -> list.add(n.packageName()).add(n.imports()).add(n.decls());
        };
    return filled.children;
  }

  private Nodes addChildren(Expr expr) {
    return switch (expr) {
      case Expr.Bad _, Expr.Name _, Expr.BasicLit _ -> this;
      case Expr.CompositeLit n -> add(n.type()).add(n.elements());
      case Expr.KeyValue n -> add(n.key()).add(n.value());
      case Expr.FuncLit n -> add(n.type()).add(n.body());
      case Expr.Paren n -> add(n.operand());
      case Expr.Selector n -> add(n.operand()).add(n.name());
      case Expr.Index n -> add(n.operand()).add(n.indices());
      case Expr.Slice n -> add(n.operand()).add(n.low()).add(n.high()).add(n.max());
      case Expr.TypeAssert n -> add(n.operand()).add(n.type());
      case Expr.Call n -> add(n.function()).add(n.arguments());
      case Expr.Star n -> add(n.operand());
      case Expr.Unary n -> add(n.operand());
      case Expr.Binary n -> add(n.left()).add(n.right());
      case Expr.ArrayType n -> add(n.length()).add(n.element());
      case Expr.SliceType n -> add(n.element());
      case Expr.DotsType n -> add(n.element());
      case Expr.StructType n -> add(n.fields());
      case Expr.InterfaceType n -> add(n.elements());
      case Expr.FuncType n -> add(n.parameters()).add(n.results());
      case Expr.MapType n -> add(n.key()).add(n.value());
      case Expr.ChanType n -> add(n.element());
    };
  }

  private Nodes addChildren(Stmt statement) {
    return switch (statement) {
      case Stmt.Empty _, Stmt.Fallthrough _ -> this;
      case Stmt.Block n -> add(n.statements());
      case Stmt.DeclStmt n -> add(n.decls());
      case Stmt.Labeled n -> add(n.label()).add(n.statement());
      case Stmt.ExprStmt n -> add(n.expr());
      case Stmt.Send n -> add(n.channel()).add(n.value());
      case Stmt.IncDec n -> add(n.target());
      case Stmt.Assign n -> add(n.targets()).add(n.values());
      case Stmt.Define n -> add(n.targets()).add(n.values());
      case Stmt.OpAssign n -> add(n.target()).add(n.value());
      case Stmt.Go n -> add(n.call());
      case Stmt.Defer n -> add(n.call());
      case Stmt.Return n -> add(n.results());
      case Stmt.Break n -> add(n.label());
      case Stmt.Continue n -> add(n.label());
      case Stmt.Goto n -> add(n.label());
      case Stmt.If n -> add(n.init()).add(n.condition()).add(n.then()).add(n.otherwise());
      case Stmt.For n -> add(n.init()).add(n.condition()).add(n.post()).add(n.body());
      case Stmt.Range n -> add(n.targets()).add(n.operand()).add(n.body());
      case Stmt.Switch n -> add(n.init()).add(n.tag()).add(n.clauses());
      case Stmt.TypeSwitch n -> add(n.init()).add(n.binding()).add(n.operand()).add(n.clauses());
      case Stmt.Select n -> add(n.clauses());
    };
  }

  private Nodes addChildren(Decl decl) {
    return switch (decl) {
      case Decl.Import n -> add(n.name()).add(n.path());
      case Decl.Const n -> add(n.names()).add(n.type()).add(n.values());
      case Decl.Var n -> add(n.names()).add(n.type()).add(n.values());
      case Decl.TypeDecl n -> add(n.name()).add(n.typeParameters()).add(n.type());
      case Decl.Func n ->
          add(n.receiver()).add(n.name()).add(n.typeParameters()).add(n.type()).add(n.body());
    };
  }

  private Nodes add(@Nullable Node child) {
    if (child != null) {
      children.add(child);
    }
    return this;
  }

  private Nodes add(List<? extends Node> more) {
    children.addAll(more);
    return this;
  }
}
