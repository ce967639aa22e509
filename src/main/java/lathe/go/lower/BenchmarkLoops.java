package lathe.go.lower;

import lathe.go.syntax.Expr;
import lathe.go.types.Func;
import lathe.go.types.NamedType;
import org.jspecify.annotations.Nullable;

/**
 * Package testing documents that within {@code for b.Loop()} the results of calls and the values
 * that are assigned count as used, so that the work which they stand for is not optimised away.
 */
final class BenchmarkLoops {
  private BenchmarkLoops() {}

  static boolean isLoopCondition(Body b, @Nullable Expr condition) {
    return condition instanceof Expr.Call call
        && call.function() instanceof Expr.Selector selector
        && b.info().useOf(selector.name()) instanceof Func method
        && method.name().equals("Loop")
        && method.receiverBase() instanceof NamedType receiver
        && receiver.is("testing", "B");
  }

  static void keep(Body b, Operand value) {
    b.runtime("observe", Memory.addressOf(b, value));
  }
}
