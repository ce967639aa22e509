package lathe.conformance;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import lathe.go.release.GoRelease;

/** Finds the tests, and knows what is expected of each. */
final class Catalog {
  /** The folders that Go's own driver reads. */
  private static final List<String> GO_FOLDERS =
      List.of(
          "",
          "abi",
          "arenas",
          "chan",
          "codegen",
          "dwarf",
          "fixedbugs",
          "interface",
          "internal/runtime/sys",
          "ken",
          "simd",
          "syntax",
          "typeparam",
          "typeparam/mdempsky");

  private static final String OWN = "tests/";

  /** The sample has one in this many of Go's tests. */
  private static final int SAMPLE_STRIDE = 8;

  private final Path home;
  private final Path goTests;
  private final GoRelease release;
  private final SortedMap<String, Path> files = new TreeMap<>();
  private final Map<String, String> exclusions;
  private final Map<String, String> knownFailures;

  Catalog(Path home, Path goTests, GoRelease release, Path lists) throws IOException {
    this.home = home;
    this.goTests = goTests;
    this.release = release;
    for (String folder : GO_FOLDERS) {
      GoSources.in(goTests.resolve(folder), ".go")
          .forEach(f -> files.put(goTests.relativize(f).toString(), f));
    }
    if (files.isEmpty()) {
      System.out.println(
          "conformance: " + goTests + " is missing, so only the project's own tests run");
    }
    try (Stream<Path> own = Files.walk(home.resolve(OWN))) {
      own.map(file -> home.relativize(file).toString())
          .filter(name -> name.endsWith(".go") && !name.contains(".dir/"))
          .forEach(name -> files.put(name, home.resolve(name)));
    }
    exclusions = readList(lists.resolve("excluded.txt"));
    knownFailures = readList(lists.resolve("known-failures.txt"));
    for (String variant : List.of(Platform.ARCHITECTURE, release.toString())) {
      Path list = lists.resolve("known-failures-" + variant + ".txt");
      if (Files.exists(list)) {
        knownFailures.putAll(readList(list));
      }
    }
  }

  /** Reads rows of a name and a reason. */
  private static Map<String, String> readList(Path list) throws IOException {
    var rows = new HashMap<String, String>();
    for (String line : Files.readAllLines(list)) {
      String[] row = line.strip().split("\\s+", 2);
      if (row[0].isEmpty() || row[0].startsWith("#")) {
        continue;
      } else if (row.length < 2) {
        throw new IOException(list + ": no reason is given for " + row[0]);
      }
      rows.put(row[0], row[1]);
    }
    return rows;
  }

  /** Returns the path from GOROOT/test of each of Go's tests, and from the project of our own. */
  Set<String> names() {
    return files.keySet();
  }

  static boolean isInSample(String name) {
    return name.startsWith(OWN) || Math.floorMod(name.hashCode(), SAMPLE_STRIDE) == 0;
  }

  /** Reads a test. One of our own that cannot be read fails, or nobody would miss it. */
  Optional<TestCase> load(String name) throws IOException {
    Path file = requireNonNull(files.get(name));
    String source = GoSources.text(file);
    Optional<Recipe> recipe = Recipe.of(source, release);
    if (recipe.isPresent() || !name.startsWith(OWN)) {
      return recipe.map(r -> new RecipeTest(file, r));
    }
    List<Directive> directives = Directive.allIn(source);
    if (directives.isEmpty()) {
      throw new Failure("it has neither a recipe nor a directive, and is not in a .dir folder");
    }
    return Optional.of(new DirectiveTest(file, directives));
  }

  /** Returns the folder that a test's program starts in. */
  Path workingFolder(String name) {
    return name.startsWith(OWN) ? home.resolve(OWN) : goTests;
  }

  Optional<String> exclusion(String name) {
    return Optional.ofNullable(exclusions.get(name));
  }

  boolean isKnownFailure(String name) {
    return knownFailures.containsKey(name);
  }
}
