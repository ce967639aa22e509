package lathe.go.types;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lathe.go.release.GoRelease;
import org.jspecify.annotations.Nullable;

/** A version of the language: {@code go1.minor}. */
public record GoVersion(int minor) {
  private static final Pattern SYNTAX =
      Pattern.compile("go1(?:\\.(0|[1-9]\\d{0,8})(?:\\.\\d+|[a-z]+\\d*)?)?");

  /** Returns the newest version that a release implements. */
  public static GoVersion of(GoRelease release) {
    return new GoVersion(release.minor());
  }

  /** Parses {@code go1.21}, {@code go1.21.3} or {@code go1.21rc1}; returns null for other text. */
  public static @Nullable GoVersion parse(String text) {
    Matcher matcher = SYNTAX.matcher(text);
    if (!matcher.matches()) {
      return null;
    }
    return new GoVersion(matcher.group(1) == null ? 0 : Integer.parseInt(matcher.group(1)));
  }

  public boolean isAtLeast(int required) {
    return minor >= required;
  }

  /** Tells whether each iteration of a loop has its own copies of the loop's variables. */
  public boolean hasPerIterationVariables() {
    return isAtLeast(22);
  }

  @Override
  public String toString() {
    return "go1." + minor;
  }
}
