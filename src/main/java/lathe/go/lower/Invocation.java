package lathe.go.lower;

import java.util.List;
import lathe.ir.Constant;
import org.jspecify.annotations.Nullable;

/**
 * A call whose operands have been evaluated. A go or defer statement carries it out in another
 * function, so the action may use no value but those that it is given.
 *
 * @param code the function that is called, if that is known
 */
record Invocation(List<Operand> operands, Constant.@Nullable Address code, Action action) {
  /** Emits the call, and returns its results. */
  @FunctionalInterface
  interface Action {
    List<Operand> perform(Body b, List<Operand> operands);
  }

  List<Operand> perform(Body b) {
    return action.perform(b, operands);
  }
}
