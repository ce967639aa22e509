package lathe.go.lower;

import java.util.ArrayList;
import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.syntax.Nodes;
import lathe.go.syntax.UnaryOp;
import lathe.go.types.MapType;
import lathe.go.types.Mode;
import lathe.go.types.SliceType;
import lathe.go.types.Typed;
import lathe.go.types.Types;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the calls, receives and logical operations of a statement first, from left to right.
 * Variables are read afterwards. The specification leaves that open, but programs rely on gc's way.
 *
 * <p>What remains of the expressions then has no effect other than a panic, so an operand may stay
 * in memory until the statement uses it.
 */
final class EvaluationOrder {
  private EvaluationOrder() {}

  static void hoist(Body b, List<Expr> expressions) {
    for (Expr expr : expressions) {
      hoist(b, expr);
    }
  }

  static void hoist(Body b, @Nullable Expr expr) {
    if (expr == null || b.evaluated.containsKey(expr)) {
      return;
    }
    Typed facts = b.info().find(expr);
    if (facts != null && (facts.mode() == Mode.CONSTANT || facts.mode() == Mode.TYPE)) {
      return;
    }
    if (isOrdered(b, expr)) {
      List<Operand> values = new ArrayList<>();
      for (Operand value : Expressions.evaluateOrdered(b, expr)) {
        values.add(Memory.snapshot(b, value));
      }
      b.evaluated.put(expr, values);
    } else {
      hoistInside(b, expr);
    }
  }

  /** Hoists from the operands of an expression that the caller goes on to evaluate itself. */
  static void hoistInside(Body b, Expr expr) {
    switch (expr) {
      case Expr.Name _, Expr.BasicLit _, Expr.FuncLit _ -> {}
      case Expr.Selector selector -> hoist(b, selector.operand());
      case Expr.CompositeLit literal -> hoist(b, literal.elements());
      default -> {
        for (Node child : Nodes.children(expr)) {
          if (child instanceof Expr operand) {
            hoist(b, operand);
          }
        }
      }
    }
  }

  private static boolean isOrdered(Body b, Expr expr) {
    return switch (expr) {
      case Expr.Call call when Conversions.isConversion(b, call) ->
          Types.isString(b.typeOf(call.arguments().getFirst()))
              && b.typeOf(call).underlying() instanceof SliceType;
      case Expr.Call _, Expr.Slice _ -> true;
      case Expr.Unary unary -> unary.op() == UnaryOp.RECEIVE;
      case Expr.Binary binary -> binary.op().isLogical();
      case Expr.TypeAssert assertion -> !b.unit.shapes.isDirect(b.typeOf(assertion));
      case Expr.CompositeLit literal -> b.typeOf(literal).underlying() instanceof MapType;
      default -> false;
    };
  }
}
