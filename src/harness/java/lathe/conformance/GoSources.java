package lathe.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the harness needs to know about Go files, which may well be malformed. */
final class GoSources {
  private static final Pattern PACKAGE = Pattern.compile("(?m)^package\\s+([\\p{L}\\w]+)");
  private static final Pattern IMPORTS = Pattern.compile("\\bimport\\s*(\\([^)]*\\)|[^\\n]*)");
  private static final Pattern QUOTED_PATH = Pattern.compile("[\"`]([a-z][\\w/]*)[\"`]");

  private GoSources() {}

  static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }

  static String packageName(Path file) throws IOException {
    Matcher clause = PACKAGE.matcher(text(file));
    return clause.find() ? clause.group(1) : "p";
  }

  /** Returns the paths that the files seem to import. One too many does no harm. */
  static Set<String> imports(List<Path> files) throws IOException {
    var paths = new TreeSet<String>();
    for (Path file : files) {
      IMPORTS
          .matcher(text(file).replaceAll("//.*", ""))
          .results()
          .flatMap(declaration -> QUOTED_PATH.matcher(declaration.group(1)).results())
          .forEach(path -> paths.add(path.group(1)));
    }
    return paths;
  }

  /** Returns the files directly in a folder that have a suffix, sorted; none without the folder. */
  static List<Path> in(Path folder, String suffix) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    }
  }

  static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }
}
