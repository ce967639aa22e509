package lathe.conformance;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * DejaGnu's {@code target CONDITION}, {@code xfail CONDITION} or both, evaluated for this machine.
 */
record Selector(boolean applies, boolean expectsFailure) {
  static final Selector ALWAYS = new Selector(true, false);

  private static final Map<String, Boolean> EFFECTIVE_TARGETS =
      Map.of("native", true, "lp64", true, "le", true, "ilp32", false, "be", false, "cgo", false);
  private static final Pattern SYNTAX =
      Pattern.compile("(?:target\\s+(.*?))?(?:\\s*\\bxfail\\s+(.*))?");

  static Selector parse(String text) {
    Matcher parts = SYNTAX.matcher(text.strip());
    if (!parts.matches()) {
      throw new Failure("malformed selector: " + text);
    }
    return new Selector(
        parts.group(1) == null || holds(parts.group(1)),
        parts.group(2) != null && holds(parts.group(2)));
  }

  /** Evaluates a condition over effective targets and patterns of target triplets. */
  static boolean holds(String condition) {
    return Condition.evaluate(condition, Selector::matches);
  }

  static boolean globMatches(String glob, String text) {
    return text.matches(Pattern.quote(glob).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"));
  }

  private static boolean matches(String word) {
    if (word.contains("-")) {
      return globMatches(word, Platform.TRIPLET);
    }
    Boolean holds = EFFECTIVE_TARGETS.get(word);
    if (holds == null) {
      throw new Failure("unknown effective target " + word);
    }
    return holds;
  }
}
