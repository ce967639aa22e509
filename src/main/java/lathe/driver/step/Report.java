package lathe.driver.step;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Comparator;
import java.util.List;
import lathe.driver.host.Flags;
import lathe.ir.Location;
import lathe.opt.Options;
import lathe.source.Diagnostic;
import lathe.source.Position;
import lathe.source.SourceFile;

/** What a {@code compile} step prints: dumps, remarks and errors. */
final class Report {
  private static final int USUAL_ERROR_LIMIT = 10;
  private static final int LONGEST_LINE_SHOWN = 300;

  private final Sources sources;
  private final boolean showsSource;
  private final boolean showsColumns;
  private final boolean showsPhysical;
  private final int errorLimit;
  private final StringBuilder text = new StringBuilder();

  Report(Sources sources, Flags flags, boolean showsSource) {
    this.sources = sources;
    this.showsSource = showsSource;
    showsColumns = !flags.isSet("C");
    showsPhysical = flags.isSet("L");
    errorLimit = flags.isSet("e") ? Integer.MAX_VALUE : USUAL_ERROR_LIMIT;
  }

  void dump(String stage, String content) {
    text.append("; after ").append(stage).append('\n').append(content);
  }

  void listing(String assembly) {
    text.append(assembly);
  }

  void remarks(List<Options.Remark> remarks) {
    Comparator<Location> order =
        Comparator.comparing(Location::file)
            .thenComparingInt(Location::line)
            .thenComparingInt(Location::column);
    remarks.stream()
        .sorted(Comparator.comparing(Options.Remark::location, order))
        .map(remark -> sources.show(remark + "\n"))
        .distinct()
        .forEach(text::append);
  }

  void remark(LlvmRemarks.Remark remark) {
    text.append(sources.show(remark.file() + ":" + remark.line() + ": " + remark.message() + "\n"));
  }

  void errors(List<Diagnostic> errors) {
    for (Diagnostic error : errors.subList(0, Math.min(errors.size(), errorLimit))) {
      text.append(sources.show(prefix(error.position()) + error.message())).append('\n');
      if (showsSource) {
        sources.named(error.position().physicalFile()).ifPresent(f -> point(f, error.position()));
      }
    }
    if (errors.size() > errorLimit) {
      text.append(sources.show(prefix(errors.get(errorLimit - 1).position())));
      text.append("too many errors\n");
    }
  }

  String text() {
    return text.toString();
  }

  private String prefix(Position position) {
    if (position.equals(Position.NONE)) {
      return "";
    }
    var physical =
        Position.of(position.physicalFile(), position.physicalLine(), position.physicalColumn());
    boolean differs = showsPhysical && !place(physical).equals(place(position));
    return place(position) + (differs ? "[" + place(physical) + "]" : "") + ": ";
  }

  private String place(Position position) {
    return showsColumns ? position.toString() : position.file() + ":" + position.line();
  }

  /** Prints the line of a position, and a caret under its column. */
  private void point(SourceFile file, Position position) {
    String[] lines = new String(file.content(), ISO_8859_1).split("\n", -1);
    if (!position.isKnown() || position.physicalLine() > lines.length) {
      return;
    }
    byte[] line = lines[position.physicalLine() - 1].getBytes(ISO_8859_1);
    if (line.length > LONGEST_LINE_SHOWN) {
      return;
    }
    String before =
        new String(line, 0, Math.clamp(position.physicalColumn() - 1, 0, line.length), UTF_8);
    // Control characters in the source must not reach the terminal.
    String shown = new String(line, UTF_8).stripTrailing().replaceAll("[\\p{Cc}&&[^\\t]]", "?");
    text.append('\t')
        .append(shown)
        .append("\n\t")
        .append(before.replaceAll("[^\\t]", " "))
        .append("^\n");
  }
}
