package lathe.driver.host;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * What holds for every step of a build.
 *
 * @param level the level of optimisation, 0 to 3
 * @param processor what {@code -march} adds to the name of the machine
 * @param terminal whether a person reads the messages, so that errors show their source line
 * @param generatesAhead whether to start LLVM on a package before a link asks for its object
 * @param debug the aids for work on Lathe itself that are turned on
 */
public record Settings(
    int level, String processor, boolean terminal, boolean generatesAhead, Set<Debug> debug) {
  public static final int DEFAULT_LEVEL = 2;

  /** The words of the variable {@code LATHE_DEBUG}. */
  public enum Debug {
    /** Verifies the IR after lowering and after each pass. */
    VERIFY,
    /** Runs LLVM as part of each compile step, even if nothing is linked. */
    EAGER,
    /** Prints how long each stage takes for each package. */
    TIMES,
    /** Prints the Java stack of a crash, as each of the others does too. */
    TRACE;

    /** Returns the words that the environment lists. */
    public static Set<Debug> from(Map<String, String> environment) {
      Set<Debug> words = EnumSet.noneOf(Debug.class);
      for (String word : environment.getOrDefault("LATHE_DEBUG", "").split(",", -1)) {
        try {
          if (!word.isEmpty()) {
            words.add(valueOf(word.toUpperCase(Locale.ROOT)));
          }
        } catch (IllegalArgumentException _) {
          throw new Refusal("LATHE_DEBUG=" + word + " is none of verify, eager, times, trace");
        }
      }
      return words;
    }
  }

  public boolean has(Debug word) {
    return debug.contains(word);
  }
}
