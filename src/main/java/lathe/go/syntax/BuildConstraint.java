package lathe.go.syntax;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the least Go version under which a {@code //go:build} expression can hold. */
final class BuildConstraint {
  private static final Pattern TOKEN = Pattern.compile("&&|\\|\\||[\\p{L}\\p{Nd}_.]+|\\S");
  private static final Pattern TAG = Pattern.compile("[\\p{L}\\p{Nd}_.]+");
  private static final Pattern VERSION = Pattern.compile("go1(?:\\.([0-9]{1,9}))?");
  private static final int ANY_VERSION = -1;

  /** The go command refuses expressions well below this size. */
  private static final int MAX_TOKENS = 5000;

  private final List<String> tokens;
  private int next;
  private boolean malformed;

  private BuildConstraint(String expression) {
    tokens = TOKEN.matcher(expression).results().map(MatchResult::group).toList();
  }

  /** Returns a version such as {@code go1.21}, or null if the expression implies none. */
  static @Nullable String leastVersion(String expression) {
    BuildConstraint constraint = new BuildConstraint(expression);
    if (constraint.tokens.size() > MAX_TOKENS) {
      return null;
    }
    int minor = constraint.disjunction(false);
    if (constraint.malformed || constraint.next < constraint.tokens.size() || minor < 0) {
      return null;
    }
    return minor == 0 ? "go1" : "go1." + minor;
  }

  private int disjunction(boolean negated) {
    int minor = conjunction(negated);
    while (accept("||")) {
      minor = combine(negated, minor, conjunction(negated));
    }
    return minor;
  }

  private int conjunction(boolean negated) {
    int minor = operand(negated);
    while (accept("&&")) {
      minor = combine(!negated, minor, operand(negated));
    }
    return minor;
  }

  private static int combine(boolean bothMustHold, int left, int right) {
    return bothMustHold ? Math.max(left, right) : Math.min(left, right);
  }

  private int operand(boolean negated) {
    if (accept("!")) {
      return operand(!negated);
    }
    if (accept("(")) {
      int minor = disjunction(negated);
      malformed |= !accept(")");
      return minor;
    }
    String tag = next < tokens.size() ? tokens.get(next++) : "";
    malformed |= !TAG.matcher(tag).matches();
    Matcher version = VERSION.matcher(tag);
    if (negated || !version.matches()) {
      return ANY_VERSION;
    }
    return version.group(1) == null ? 0 : Integer.parseInt(version.group(1));
  }

  private boolean accept(String token) {
    boolean present = next < tokens.size() && tokens.get(next).equals(token);
    if (present) {
      next++;
    }
    return present;
  }
}
