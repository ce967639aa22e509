package lathe.conformance;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Evaluates words joined by {@code !}, {@code &&} and {@code ||}, and grouped by parentheses or
 * braces. Words side by side are alternatives. Build constraints and DejaGnu's selectors both fit.
 */
final class Condition {
  private static final Pattern TOKEN = Pattern.compile("&&|\\|\\||[!(){}]|[^\\s!(){}&|\"]+");

  private final Deque<String> tokens = new ArrayDeque<>();
  private final Predicate<String> holds;

  private Condition(Predicate<String> holds) {
    this.holds = holds;
  }

  static boolean evaluate(String text, Predicate<String> holds) {
    var condition = new Condition(holds);
    TOKEN.matcher(text).results().forEach(token -> condition.tokens.add(token.group()));
    return condition.any();
  }

  private boolean any() {
    boolean result = all();
    while (!tokens.isEmpty() && !accept(")") && !accept("}")) {
      accept("||");
      result |= all();
    }
    return result;
  }

  private boolean all() {
    boolean result = operand();
    while (accept("&&")) {
      result &= operand();
    }
    return result;
  }

  private boolean operand() {
    if (tokens.isEmpty()) {
      throw new Failure("a condition ends too early");
    }
    if (accept("!")) {
      return !operand();
    }
    return (accept("(") || accept("{")) ? any() : holds.test(tokens.remove());
  }

  private boolean accept(String token) {
    return token.equals(tokens.peek()) && tokens.remove(token);
  }
}
