package lathe.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import lathe.conformance.Verdict.Status;

/**
 * The results on disk. They are written as they come, so that a run can go on after the compiler
 * has taken its JVM down.
 */
final class Journal {
  private static final String STARTED = "STARTED";
  private static final int LONGEST_HEADLINE = 200;

  /** The result of one variant of one test. */
  record Entry(Status status, String name, String recipe, String headline) {
    private static Entry parse(String line) {
      String[] fields = line.split("\t", 4);
      return new Entry(Status.valueOf(fields[0]), fields[1], fields[2], fields[3]);
    }

    private String line() {
      return String.join("\t", status.name(), name, recipe, headline);
    }
  }

  private final Path folder;
  private final Path run;
  private final Map<String, Entry> entries = new TreeMap<>();
  private final Map<String, Integer> starts = new HashMap<>();

  /** Opens the journal {@code run}, and keeps lasting results and logs in {@code folder}. */
  Journal(Path folder, Path run) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.run = run;
    for (String line : lines(run)) {
      if (line.startsWith(STARTED)) {
        starts.merge(line.substring(STARTED.length() + 1), 1, Integer::sum);
      } else {
        Entry entry = Entry.parse(line);
        entries.put(entry.name, entry);
      }
    }
  }

  synchronized boolean isDone(String name) {
    return entries.containsKey(name);
  }

  /** Returns how often an earlier JVM of this run started on a test. */
  int earlierStarts(String name) {
    return starts.getOrDefault(name, 0);
  }

  synchronized void start(String name) throws IOException {
    append(STARTED + "\t" + name);
  }

  synchronized Entry finish(String name, String recipe, Verdict verdict) throws IOException {
    String first =
        verdict
            .detail()
            .lines()
            .filter(line -> !line.isBlank())
            .limit(2)
            .map(String::strip)
            .collect(Collectors.joining(" | "));
    String headline =
        first.substring(0, Math.min(first.length(), LONGEST_HEADLINE)).replaceAll("\\p{C}", " ");
    var entry = new Entry(verdict.status(), name, recipe, headline);
    entries.put(name, entry);
    append(entry.line());
    Path log = folder.resolve("logs").resolve(name + ".log");
    if (verdict.status() == Status.FAIL || verdict.status() == Status.XFAIL) {
      Files.createDirectories(log.getParent());
      Files.write(log, (verdict.detail() + "\n").getBytes(UTF_8));
    } else {
      Files.deleteIfExists(log);
    }
    return entry;
  }

  /** Returns the results of this run. */
  synchronized List<Entry> entries() {
    return List.copyOf(entries.values());
  }

  /** Returns the latest result of every test that any run has had. */
  synchronized Map<String, Entry> latest() throws IOException {
    var latest = new TreeMap<String, Entry>();
    lines(folder.resolve("results.tsv")).stream()
        .map(Entry::parse)
        .forEach(e -> latest.put(e.name, e));
    latest.putAll(entries);
    return latest;
  }

  synchronized void save() throws IOException {
    Files.write(
        folder.resolve("results.tsv"), latest().values().stream().map(Entry::line).toList());
  }

  private void append(String line) throws IOException {
    Files.writeString(run, line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  private static List<String> lines(Path file) throws IOException {
    return Files.exists(file) ? Files.readAllLines(file) : List.of();
  }
}
