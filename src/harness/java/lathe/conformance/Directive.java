package lathe.conformance;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A DejaGnu directive: <code>{ dg-name word... }</code>, with words quoted as in Tcl.
 *
 * @param line the line that it stands on
 */
record Directive(int line, String name, List<String> arguments) {
  private static final Pattern START = Pattern.compile("\\{\\s+dg-[a-z-]+\\s");

  static List<Directive> allIn(String source) {
    var directives = new ArrayList<Directive>();
    String[] lines = source.split("\n", -1);
    for (int i = 0; i < lines.length; i++) {
      Matcher start = START.matcher(lines[i]);
      for (int from = 0; start.find(from); ) {
        from = closingBrace(lines[i], start.start());
        directives.add(of(i + 1, lines[i].substring(start.start() + 1, from)));
      }
    }
    return directives;
  }

  /** Reads a command, such as the one inside {@code dg-final}. */
  static Directive of(int line, String text) {
    List<String> words = words(text);
    if (words.isEmpty()) {
      throw new Failure("line " + line + ": a directive is empty");
    }
    return new Directive(line, words.getFirst(), words.subList(1, words.size()));
  }

  /** Splits a Tcl list. Braces keep their content as it is; quotes process backslashes. */
  static List<String> words(String text) {
    var words = new ArrayList<String>();
    int next = 0;
    while (next < text.length()) {
      char first = text.charAt(next);
      if (Character.isWhitespace(first)) {
        next++;
      } else if (first == '{') {
        int end = closingBrace(text, next);
        words.add(text.substring(next + 1, end));
        next = end + 1;
      } else {
        var word = new StringBuilder();
        next = readWord(text, first == '"' ? next + 1 : next, first == '"' ? "\"" : " \t", word);
        words.add(word.toString());
      }
    }
    return words;
  }

  private static int readWord(String text, int start, String terminators, StringBuilder word) {
    int next = start;
    while (next < text.length() && terminators.indexOf(text.charAt(next)) < 0) {
      char c = text.charAt(next++);
      if (c == '\\' && next < text.length()) {
        c = text.charAt(next++);
        c = "nrt".indexOf(c) < 0 ? c : "\n\r\t".charAt("nrt".indexOf(c));
      }
      word.append(c);
    }
    return next + 1;
  }

  private static int closingBrace(String text, int open) {
    int depth = 0;
    int next = open;
    while (next < text.length()) {
      char c = text.charAt(next);
      depth += c == '{' ? 1 : c == '}' ? -1 : 0;
      if (depth == 0) {
        return next;
      }
      next += c == '\\' ? 2 : 1;
    }
    throw new Failure("unbalanced braces in " + text.strip());
  }

  String argument(int index) {
    if (index >= arguments.size()) {
      throw new Failure("line " + line + ": " + name + " has too few arguments");
    }
    return arguments.get(index);
  }

  /** Returns the selector at an index; without one, the directive always applies. */
  Selector selector(int index) {
    return index < arguments.size() ? Selector.parse(arguments.get(index)) : Selector.ALWAYS;
  }

  @Override
  public String toString() {
    return "line " + line + ": " + name + " " + String.join(" ", arguments);
  }
}
