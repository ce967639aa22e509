package lathe.go.lower;

import static lathe.ir.Scalar.I1;

import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.Expr;
import lathe.go.syntax.UnaryOp;
import lathe.go.types.Universe;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Value;

/** Boolean expressions as control flow. */
final class Conditions {
  private Conditions() {}

  /** Evaluates an expression that stands alone, and goes to one of two blocks. */
  static void branch(Body b, Expr condition, Block ifTrue, Block ifFalse) {
    Expr expr = condition.unparen();
    if (b.info().constantOf(condition) instanceof lathe.go.constant.Constant.Bool(boolean holds)) {
      b.ir.jump(holds ? ifTrue : ifFalse);
    } else if (expr instanceof Expr.Unary(_, UnaryOp op, Expr operand) && op == UnaryOp.NOT) {
      branch(b, operand, ifFalse, ifTrue);
    } else if (expr instanceof Expr.Binary binary && binary.op().isLogical()) {
      Block second = b.ir.newBlock();
      boolean both = binary.op() == BinaryOp.AND_AND;
      branch(b, binary.left(), both ? second : ifTrue, both ? ifFalse : second);
      b.ir.moveTo(second);
      branch(b, binary.right(), ifTrue, ifFalse);
    } else {
      b.at(expr);
      b.ir.branch(Expressions.evaluate(b, expr).scalar(), ifTrue, ifFalse, expectation(b, expr));
    }
  }

  /** Errors are usually nil, while LLVM guesses that pointers are not. */
  private static Op.Expectation expectation(Body b, Expr condition) {
    if (condition instanceof Expr.Binary test
        && Expressions.isNil(b, test.right())
        && b.typeOf(test.left()).equals(Universe.ERROR)) {
      return test.op() == BinaryOp.EQ ? Op.Expectation.TRUE : Op.Expectation.FALSE;
    }
    return Op.Expectation.NONE;
  }

  /** Returns the value of a logical operation. */
  static Value logical(Body b, Expr expr) {
    Expr.Binary binary = (Expr.Binary) expr;
    Block second = b.ir.newBlock();
    Block decided = b.ir.newBlock();
    Block join = b.ir.newBlock(I1);
    boolean both = binary.op() == BinaryOp.AND_AND;
    branch(b, binary.left(), both ? second : decided, both ? decided : second);
    b.ir.moveTo(decided);
    b.ir.jump(join, Constant.of(!both));
    b.ir.moveTo(second);
    b.ir.jump(join, Expressions.evaluate(b, binary.right()).scalar());
    b.ir.moveTo(join);
    return join.parameters.getFirst();
  }
}
