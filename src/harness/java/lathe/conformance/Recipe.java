package lathe.conformance;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import lathe.go.release.GoRelease;
import lathe.go.types.GoVersion;

/** The first comment of a test in GOROOT/test, which says what to do with it. */
final class Recipe {
  private static final Pattern WORD = Pattern.compile("(?:[^\\s'\"]|'[^']*'|\"[^\"]*\")+");
  private static final Pattern ACTION =
      Pattern.compile("(run|compile|build|errorcheck)[a-z]*|asmcheck|skip");
  private static final Pattern TRUE_TAGS =
      Pattern.compile(
          Platform.ARCHITECTURE
              + "|linux|gc|test_run|goexperiment\\.(regabi\\w*|dwarf5|greenteagc|randomizedheapbase64)");

  /** Flags that turn on gc's own checks or tune its code. The test means the same without them. */
  private static final Pattern IGNORED_FLAGS =
      Pattern.compile(
          "-(d=.*|c=.*|wb=.*|m(=\\d)?|B|\\+|dynlink|smallframes|tags=.*|strictdups=.*)");

  final String action;
  final List<String> compilerFlags = new ArrayList<>();
  final List<String> linkerFlags = new ArrayList<>();
  final List<String> arguments = new ArrayList<>();
  final Map<String, String> environment = new HashMap<>();
  boolean expectsErrors;
  boolean packagePerFile;
  String moduleVersion = "1.14";

  /** Whether the marked lines expect what gc says about its own optimisations. */
  boolean marksRemarks;

  Optional<String> obstacle = Optional.empty();

  private Recipe(Deque<String> words) {
    action = words.remove();
    expectsErrors = action.startsWith("errorcheck") && !action.equals("errorcheckandrundir");
    boolean debugs = words.stream().anyMatch(word -> word.startsWith("-d="));
    marksRemarks = words.stream().anyMatch(word -> word.matches("-m(=\\d)?|-live"));
    while (!words.isEmpty() && words.element().startsWith("-")) {
      readFlag(words.remove(), words);
    }
    arguments.addAll(words);
    marksRemarks |= debugs && action.startsWith("errorcheck") && !expectsErrors;
    compilerFlags.removeIf(IGNORED_FLAGS.asMatchPredicate());
    linkerFlags.removeIf(IGNORED_FLAGS.asMatchPredicate());
    if (action.equals("skip")) {
      obstacle = Optional.of("its recipe is skip");
    } else if (action.equals("asmcheck") || (marksRemarks && !action.endsWith("rundir"))) {
      obstacle = Optional.of("it checks the output of gc's optimiser");
    }
  }

  /** Returns the recipe at the top of a file, if it has one. */
  static Optional<Recipe> of(String source, GoRelease release) {
    Optional<Recipe> recipe =
        source
            .lines()
            .filter(line -> !line.isBlank() && !line.matches("//(go:build| ?\\+build) .*"))
            .findFirst()
            .filter(line -> line.startsWith("//"))
            .map(line -> split(line.substring(2)))
            .filter(words -> !words.isEmpty() && ACTION.matcher(words.element()).matches())
            .map(Recipe::new);
    source
        .lines()
        .takeWhile(line -> !line.startsWith("package"))
        .filter(line -> line.startsWith("//go:build "))
        .filter(
            line ->
                !Condition.evaluate(line.substring(line.indexOf(' ')), tag -> isTrue(tag, release)))
        .forEach(line -> recipe.ifPresent(r -> r.obstacle = Optional.of(line)));
    return recipe;
  }

  private static boolean isTrue(String tag, GoRelease release) {
    GoVersion version = GoVersion.parse(tag);
    return version == null ? TRUE_TAGS.matcher(tag).matches() : version.minor() <= release.minor();
  }

  private static Deque<String> split(String text) {
    return WORD.matcher(text)
        .results()
        .map(word -> word.group().replaceAll("['\"]", ""))
        .collect(Collectors.toCollection(ArrayDeque::new));
  }

  private void readFlag(String flag, Deque<String> rest) {
    switch (flag) {
      case "-0" -> expectsErrors = false;
      case "-1" -> expectsErrors = true;
      case "-s" -> packagePerFile = true;
      // The harness has time limits of its own.
      case "-t" -> rest.remove();
      case "-gomodversion" -> moduleVersion = rest.remove();
      case "-godebug" -> environment.put("GODEBUG", rest.remove());
      case "-goexperiment" -> obstacle = Optional.of("it needs gc's experiment " + rest.remove());
      case "-race" -> obstacle = Optional.of("it needs the race detector");
      case "-gcflags" -> compilerFlags.addAll(split(rest.remove()));
      case "-ldflags" -> {
        linkerFlags.addAll(rest);
        rest.clear();
      }
      default -> compilerFlags.addAll(split(flag.replaceFirst("^-gcflags=(all=)?", "")));
    }
  }
}
