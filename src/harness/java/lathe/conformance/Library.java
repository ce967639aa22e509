package lathe.conformance;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import lathe.driver.host.Outcome;

/** The packages of the standard library that tests have asked for, from the go command's cache. */
final class Library {
  private static final String ARCHIVE_MARK = "archive ";

  /** Runs {@code go list}. */
  interface Lister {
    Outcome list(List<String> arguments) throws IOException;
  }

  private final Path goroot;
  private final Lister lister;
  private final Map<String, Path> archives = new ConcurrentHashMap<>();
  private final Set<String> tried = new HashSet<>();

  Library(Path goroot, Lister lister) {
    this.goroot = goroot;
    this.lister = lister;
  }

  Map<String, Path> archives() {
    return archives;
  }

  /**
   * Builds those of the paths that are in the library, and fails the test if one does not build.
   */
  void require(Set<String> paths) throws IOException {
    List<String> missing = missing(paths);
    if (!missing.isEmpty()) {
      build(paths);
      missing = missing(paths);
    }
    if (!missing.isEmpty()) {
      throw new Failure("the library does not build: " + String.join(", ", missing));
    }
  }

  /** Builds what it can of the paths, with one go command, and prints any errors. */
  synchronized void build(Set<String> paths) throws IOException {
    List<String> wanted = missing(paths).stream().filter(tried::add).toList();
    if (wanted.isEmpty()) {
      return;
    }
    String format =
        "{{if .Export}}"
            + ARCHIVE_MARK
            + "{{.ImportPath}}={{.Export}}{{else if .Error}}{{.Error}}{{end}}";
    var arguments = new ArrayList<>(List.of("-e", "-export", "-deps", "-f", format));
    arguments.addAll(wanted);
    for (String line : lister.list(arguments).output().lines().toList()) {
      if (line.startsWith(ARCHIVE_MARK)) {
        String[] pair = line.substring(ARCHIVE_MARK.length()).split("=", 2);
        archives.put(pair[0], Path.of(pair[1]));
      } else if (!line.isBlank()) {
        System.out.println(line);
      }
    }
  }

  private List<String> missing(Set<String> paths) throws IOException {
    var missing = new ArrayList<String>();
    for (String path : paths) {
      if (!archives.containsKey(path)
          && !path.equals("unsafe")
          && !GoSources.in(goroot.resolve("src").resolve(path), ".go").isEmpty()) {
        missing.add(path);
      }
    }
    return missing;
  }
}
