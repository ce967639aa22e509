package lathe.conformance;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One message of the compiler.
 *
 * @param file the file's name without its folder; empty if the message has no position
 */
record Message(String file, int line, String text) {
  private static final Pattern POSITIONED =
      Pattern.compile("(?s)(?:[^:\\n]*/)?([^:\\n]*):(\\d{1,9})(?::\\d+)?: (.*)");

  /** Splits the compiler's output. A line that starts with a tab continues the message above it. */
  static List<Message> allIn(String output) {
    var messages = new ArrayList<Message>();
    for (String text : output.split("\n(?!\t)", -1)) {
      Matcher parts = POSITIONED.matcher(text);
      if (parts.matches()) {
        messages.add(new Message(parts.group(1), Integer.parseInt(parts.group(2)), parts.group(3)));
      } else if (!text.isBlank()) {
        messages.add(new Message("", 0, text));
      }
    }
    return messages;
  }

  String place() {
    return file + ":" + line;
  }

  @Override
  public String toString() {
    return file.isEmpty() ? text : place() + ": " + text;
  }
}
