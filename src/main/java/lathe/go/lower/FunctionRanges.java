package lathe.go.lower;

import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I64;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Nodes;
import lathe.go.syntax.Stmt;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.Signature;
import lathe.go.types.Type;
import lathe.go.types.Var;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * A loop over a function. Its body becomes the yield function, which shares two words with the
 * function around it: a state that catches an iterator that misbehaves, and the number of the jump
 * that ended the loop.
 */
final class FunctionRanges {
  // The states, as internal/abi numbers them.
  private static final Constant DONE = word(0);
  private static final Constant READY = word(1);
  private static final Constant RUNNING = word(2);
  private static final Constant EXHAUSTED = word(3);
  private static final Constant MISSING_PANIC = word(4);

  private static final long EXIT = Memory.WORD;

  private final Var control = Var.unnamed(Var.Kind.LOCAL, BasicType.UNSAFE_POINTER);
  private final Set<String> labels = new HashSet<>();
  private final List<Consumer<Body>> exits = new ArrayList<>();

  private FunctionRanges(Stmt.Block body) {
    Nodes.walk(
        body,
        node -> {
          if (node instanceof Stmt.Labeled labeled) {
            labels.add(labeled.label().value());
          }
          return !(node instanceof Expr);
        });
  }

  static void lower(Body b, Stmt.Range loop, @Nullable String label) {
    new FunctionRanges(loop.body()).lowerLoop(b, loop, label);
  }

  boolean declares(String label) {
    return labels.contains(label);
  }

  private void lowerLoop(Body b, Stmt.Range loop, @Nullable String label) {
    Operand iterator = Expressions.evaluate(b, loop.operand());
    Type yield = ((Signature) iterator.type().underlying()).paramTypes().getFirst();
    Signature signature = (Signature) yield.underlying();
    b.at(loop);
    Value state = Memory.allocate(b, new ArrayType(BasicType.INT, 2));
    b.ir.store(state, READY);
    b.variables.declare(control, Operand.of(BasicType.UNSAFE_POINTER, state));
    List<Var> free = new ArrayList<>(b.source.captures().of(loop.body()).free());
    free.add(control);
    Closures.Closure body =
        Closures.capturing(
            b,
            Enclosing.Nested.LOOP_BODY,
            loop.position(),
            signature,
            free,
            inner -> lowerBody(b, inner, loop, signature, label));
    Calls.callValue(b, iterator, List.of(Operand.of(yield, body.value())));
    b.at(loop.body().close());
    Value returned = b.ir.compare(Op.Compare.NE, b.ir.load(I64, state), RUNNING);
    b.check(returned, "panicrangestate", MISSING_PANIC);
    b.ir.store(state, EXHAUSTED);
    for (int i = 0; i < exits.size(); i++) {
      Consumer<Body> action = exits.get(i);
      Value taken = b.ir.load(I64, b.ir.offset(state, EXIT));
      b.when(b.ir.compare(Op.Compare.EQ, taken, word(i + 1L)), () -> action.accept(b));
    }
  }

  private void lowerBody(
      Body outer, Body b, Stmt.Range loop, Signature signature, @Nullable String label) {
    b.jumps.loop = this;
    b.variables.inheritEarly(outer.variables);
    Value state = state(b);
    Value old = b.ir.load(I64, state);
    b.ir.store(state, RUNNING);
    b.check(b.ir.compare(Op.Compare.EQ, old, READY), "panicrangestate", old);
    Assignments.assignOperands(b, loop.targets(), Frames.incoming(b, signature.paramTypes()));
    b.descriptions.endPrologue();
    Block broken = b.ir.newBlock();
    Loops.runBody(b, loop, loop.body(), label, broken);
    finish(b, READY);
    b.ir.moveTo(broken);
    finish(b, DONE);
  }

  /** Ends the loop from within its body; the function around then carries out the action. */
  void exit(Body b, Consumer<Body> action) {
    exits.add(action);
    b.ir.store(b.ir.offset(state(b), EXIT), word(exits.size()));
    finish(b, DONE);
  }

  private Value state(Body b) {
    return Memory.fetch(b, b.variables.place(control)).scalar();
  }

  private void finish(Body b, Constant state) {
    b.ir.store(state(b), state);
    b.ir.returnValues(List.of(Constant.of(state.equals(READY))));
  }
}
