package lathe.conformance;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lathe.conformance.Verdict.Status;

/** The summary that ends a run. */
final class Totals {
  private Totals() {}

  /** Returns a table with a row for each recipe, and a closing line. */
  static String of(List<Journal.Entry> entries) {
    var text = new StringBuilder("\n%-20s".formatted("recipe"));
    Stream.of(Status.values()).forEach(status -> text.append("%12s".formatted(status)));
    entries.stream()
        .collect(Collectors.groupingBy(Journal.Entry::recipe, TreeMap::new, Collectors.toList()))
        .forEach((recipe, group) -> text.append(row(recipe, group)));
    text.append(row("total", entries));
    long passed = count(entries, Status.PASS) + count(entries, Status.XPASS);
    long applicable = entries.size() - count(entries, Status.UNSUPPORTED);
    // Rounded down, so that 100.00% means all.
    double share = Math.floorDiv(passed * 10_000, Math.max(applicable, 1)) / 100.0;
    long failed = count(entries, Status.FAIL);
    return text
        + "\n\n%.2f%% of the tests that apply pass; known failures count against that.\n"
            .formatted(share)
        + "conformance: %s passed, %s failed, %s skipped\n"
            .formatted(passed, failed, entries.size() - passed - failed);
  }

  static long count(List<Journal.Entry> entries, Status status) {
    return entries.stream().filter(entry -> entry.status() == status).count();
  }

  private static String row(String label, List<Journal.Entry> entries) {
    return Stream.of(Status.values())
        .map(status -> "%12s".formatted(count(entries, status)))
        .collect(Collectors.joining("", "\n%-20s".formatted(label), ""));
  }
}
