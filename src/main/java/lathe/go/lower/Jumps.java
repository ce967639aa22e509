package lathe.go.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import lathe.go.syntax.Expr;
import lathe.ir.Block;
import org.jspecify.annotations.Nullable;

/** The targets of break, continue and goto statements in one IR function. */
final class Jumps {
  private record Breakable(@Nullable String label, Block after, @Nullable Block next) {}

  private final Body b;
  private final Deque<Breakable> breakables = new ArrayDeque<>();
  private final Map<String, Block> labels = new HashMap<>();

  /** Set in the body of a loop over a function, from which a jump may lead to another function. */
  @Nullable FunctionRanges loop;

  Jumps(Body b) {
    this.b = b;
  }

  /**
   * Lowers the inside of a statement that break, and with {@code next} also continue, refers to.
   */
  void within(@Nullable String label, Block after, @Nullable Block next, Runnable inside) {
    breakables.push(new Breakable(label, after, next));
    inside.run();
    breakables.pop();
  }

  Block labelled(String label) {
    return labels.computeIfAbsent(label, _ -> b.ir.newBlock());
  }

  void goTo(String label) {
    if (loop == null || loop.declares(label)) {
      b.ir.jump(labelled(label));
    } else {
      loop.exit(b, outer -> outer.jumps.goTo(label));
    }
  }

  void breakOrContinue(Expr.@Nullable Name label, boolean continues) {
    for (Breakable each : breakables) {
      Block target = continues ? each.next : each.after;
      if (target != null && (label == null || label.value().equals(each.label))) {
        b.ir.jump(target);
        return;
      }
    }
    requireNonNull(loop).exit(b, outer -> outer.jumps.breakOrContinue(label, continues));
  }

  /** If this is a loop's body, ends the loop and goes on with an action in the function around. */
  boolean leaveLoopBody(Consumer<Body> action) {
    if (loop != null) {
      loop.exit(b, action);
    }
    return loop != null;
  }
}
