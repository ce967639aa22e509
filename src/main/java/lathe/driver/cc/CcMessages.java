package lathe.driver.cc;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Puts the messages of all tools in the form that {@code -fdiagnostics-format} asks for. */
final class CcMessages {
  private static final Pattern PLACED =
      Pattern.compile(
          "([^:\\s][^:]*):(\\d+):(?:(\\d+):)? (?:(?:fatal )?(error|warning|note): )?(.*)");

  /** What only adds to a message before it. */
  private static final Pattern DETAIL =
      Pattern.compile("\\s.*|In file included .*|\\d+ (error|warning).* generated\\.|");

  private record Message(String kind, String text, String file, int line, int column) {}

  private CcMessages() {}

  static String format(String output, String format) {
    if (format.equals("text")) {
      return output;
    }
    Stream<Message> messages =
        output.lines().filter(line -> !DETAIL.matcher(line).matches()).map(CcMessages::parse);
    if (format.equals("json")) {
      return messages.map(CcMessages::json).collect(joining(", ", "[", "]\n"));
    }
    return "{\"version\": \"2.1.0\", \"runs\": [{\"tool\": {\"driver\": {\"name\": \"Lathe\"}}, "
        + messages.map(CcMessages::sarif).collect(joining(", ", "\"results\": [", "]}]}\n"));
  }

  private static Message parse(String line) {
    Matcher placed = PLACED.matcher(line);
    if (!placed.matches()) {
      return new Message(line.contains("warning: ") ? "warning" : "error", line, "", 0, 0);
    }
    return new Message(
        requireNonNullElse(placed.group(4), "error"),
        placed.group(5),
        placed.group(1),
        Integer.parseInt(placed.group(2)),
        Integer.parseInt(requireNonNullElse(placed.group(3), "1")));
  }

  private static String json(Message m) {
    String location =
        "{\"caret\": {\"file\": %s, \"line\": %d, \"column\": %d}}"
            .formatted(quote(m.file), m.line, m.column);
    return "{\"kind\": \"%s\", \"message\": %s, \"children\": [], \"locations\": [%s]}"
        .formatted(m.kind, quote(m.text), m.file.isEmpty() ? "" : location);
  }

  private static String sarif(Message m) {
    String location =
        ("{\"physicalLocation\": {\"artifactLocation\": {\"uri\": %s}, "
                + "\"region\": {\"startLine\": %d, \"startColumn\": %d}}}")
            .formatted(quote(m.file), m.line, m.column);
    return "{\"level\": \"%s\", \"message\": {\"text\": %s}, \"locations\": [%s]}"
        .formatted(m.kind, quote(m.text), m.file.isEmpty() ? "" : location);
  }

  private static String quote(String text) {
    return text.chars()
        .mapToObj(
            c ->
                c < ' ' || c == '"' || c == '\\'
                    ? "\\u%04x".formatted(c)
                    : String.valueOf((char) c))
        .collect(joining("", "\"", "\""));
  }
}
