package lathe.go.export;

import java.util.List;
import java.util.function.Consumer;
import lathe.go.export.Tags.OfExpr;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Field;
import lathe.go.syntax.Node;
import lathe.go.syntax.Stmt;
import lathe.go.types.Info;
import lathe.go.types.Instantiation;
import lathe.go.types.Selection;
import lathe.go.types.Typed;
import org.jspecify.annotations.Nullable;

/** Writes expressions, each followed by the facts about it; {@link ExprReader} reads them. */
final class ExprWriter {
  private final Output out;
  private final TypeWriter types;
  private final Info info;
  private final Consumer<Stmt> statement;

  ExprWriter(TypeWriter types, Info info, Consumer<Stmt> statement) {
    this.out = types.out;
    this.types = types;
    this.info = info;
    this.statement = statement;
  }

  void exprs(List<? extends Expr> exprs) {
    out.list(exprs, this::expr);
  }

  void expr(@Nullable Expr expr) {
    if (expr == null) {
      out.tag(OfExpr.NONE);
      return;
    }
    syntax(expr);
    Typed typed = info.find(expr);
    out.flag(typed != null);
    if (typed != null) {
      out.tag(typed.mode());
      types.type(typed.type());
      out.constant(typed.value());
    }
  }

  void fields(List<Field> fields) {
    out.list(fields, this::field);
  }

  private void field(Field field) {
    out.position(field.position());
    exprs(field.names());
    expr(field.type());
    expr(field.tag());
  }

  private void syntax(Expr expr) {
    switch (expr) {
      case Expr.Bad _ -> throw new IllegalArgumentException("syntax error at " + expr.position());
      case Expr.Name n -> name(n);
      case Expr.BasicLit n -> {
        node(OfExpr.BASIC_LIT, n);
        out.tag(n.kind());
        out.string(n.text());
      }
      case Expr.CompositeLit n -> {
        node(OfExpr.COMPOSITE_LIT, n, n.type());
        exprs(n.elements());
        out.position(n.close());
      }
      case Expr.KeyValue n -> {
        node(OfExpr.KEY_VALUE, n, n.key(), n.value());
        out.list(info.fieldPathOf(n), (Integer index) -> out.unsigned(index));
      }
      case Expr.FuncLit n -> {
        node(OfExpr.FUNC_LIT, n, n.type());
        statement.accept(n.body());
      }
      case Expr.Paren n -> node(OfExpr.PAREN, n, n.operand());
      case Expr.Selector n -> {
        node(OfExpr.SELECTOR, n, n.operand(), n.name());
        selection(info.selectionOf(n));
      }
      case Expr.Index n -> {
        node(OfExpr.INDEX, n, n.operand());
        exprs(n.indices());
      }
      case Expr.Slice n -> node(OfExpr.SLICE, n, n.operand(), n.low(), n.high(), n.max());
      case Expr.TypeAssert n -> node(OfExpr.TYPE_ASSERT, n, n.operand(), n.type());
      case Expr.Call n -> {
        node(OfExpr.CALL, n, n.function());
        exprs(n.arguments());
        out.flag(n.hasDots());
        out.position(n.close());
      }
      case Expr.Star n -> node(OfExpr.STAR, n, n.operand());
      case Expr.Unary n -> {
        node(OfExpr.UNARY, n);
        out.tag(n.op());
        expr(n.operand());
      }
      case Expr.Binary n -> {
        node(OfExpr.BINARY, n);
        out.tag(n.op());
        expr(n.left());
        expr(n.right());
      }
      case Expr.ArrayType n -> node(OfExpr.ARRAY_TYPE, n, n.length(), n.element());
      case Expr.SliceType n -> node(OfExpr.SLICE_TYPE, n, n.element());
      case Expr.DotsType n -> node(OfExpr.DOTS_TYPE, n, n.element());
      case Expr.StructType n -> {
        node(OfExpr.STRUCT_TYPE, n);
        fields(n.fields());
      }
      case Expr.InterfaceType n -> {
        node(OfExpr.INTERFACE_TYPE, n);
        fields(n.elements());
      }
      case Expr.FuncType n -> {
        node(OfExpr.FUNC_TYPE, n);
        fields(n.parameters());
        fields(n.results());
      }
      case Expr.MapType n -> node(OfExpr.MAP_TYPE, n, n.key(), n.value());
      case Expr.ChanType n -> {
        node(OfExpr.CHAN_TYPE, n);
        out.tag(n.direction());
        expr(n.element());
      }
    }
  }

  /** Writes the kind and position of any node, and the expressions that come first in it. */
  void node(Enum<?> tag, Node node, @Nullable Expr... leading) {
    out.tag(tag);
    out.position(node.position());
    for (Expr expr : leading) {
      expr(expr);
    }
  }

  private void name(Expr.Name name) {
    node(OfExpr.NAME, name);
    out.string(name.value());
    types.symbol(info.definitionOf(name));
    types.symbol(info.useOf(name));
    Instantiation instantiation = info.instantiationOf(name);
    out.flag(instantiation != null);
    if (instantiation != null) {
      types.types(instantiation.typeArgs());
      types.type(instantiation.type());
    }
  }

  private void selection(@Nullable Selection selection) {
    out.flag(selection != null);
    if (selection != null) {
      out.tag(selection.kind());
      types.type(selection.receiver());
      types.symbol(selection.member().symbol());
      out.list(selection.member().path(), (Integer index) -> out.unsigned(index));
      out.flag(selection.member().indirect());
    }
  }
}
