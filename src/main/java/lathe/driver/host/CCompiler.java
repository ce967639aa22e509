package lathe.driver.host;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.regex.Pattern;

/** Finds a C compiler. */
public final class CCompiler {
  /**
   * What Lathe uses itself. A Makefile may have set the user's {@code CC} to Lathe's own driver.
   */
  public static final String CLANG = "clang-22";

  private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");

  private CCompiler() {}

  /** Returns the program and any options that come with it. */
  public static List<String> command(Step step) {
    return step.variable("CC").isBlank() ? List.of("cc") : words(step.variable("CC"));
  }

  /** Splits at spaces outside quotes, as the go command does with such settings. */
  public static List<String> words(String text) {
    return WORD.matcher(text)
        .results()
        .map(
            word ->
                requireNonNullElse(word.group(1), requireNonNullElse(word.group(2), word.group())))
        .toList();
  }
}
