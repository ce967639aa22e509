package lathe.driver.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A value in the small JSON texts of the go command and its cache programs. A JSON library would
 * take longer to load than most steps take to run.
 *
 * @param text a string's content, or the spelling of a number, boolean or null
 * @param elements an array's elements
 * @param members an object's members
 */
public record Json(String text, List<Json> elements, Map<String, Json> members) {
  private static final Json ABSENT = new Json("", List.of(), Map.of());

  public static Json read(Path file) throws IOException {
    return parse(Files.readString(file), file.toString());
  }

  public static Json parse(String text, String origin) {
    try {
      return new Reader(text).value();
    } catch (IndexOutOfBoundsException | IllegalArgumentException _) {
      throw new Refusal(origin + ": malformed JSON");
    }
  }

  /** Returns a member, or an empty value if there is none. */
  public Json get(String name) {
    return members.getOrDefault(name, ABSENT);
  }

  private static final class Reader {
    private final String input;
    private int next;

    Reader(String input) {
      this.input = input;
    }

    Json value() {
      var elements = new ArrayList<Json>();
      var members = new LinkedHashMap<String, Json>();
      String text = "";
      if (accept('{')) {
        while (!accept('}')) {
          String name = value().text();
          accept(':');
          members.put(name, value());
          accept(',');
        }
      } else if (accept('[')) {
        while (!accept(']')) {
          elements.add(value());
          accept(',');
        }
      } else {
        text = accept('"') ? string() : word();
      }
      return new Json(text, elements, members);
    }

    private String word() {
      int start = next++;
      while (",]} \t\r\n".indexOf(input.charAt(next)) < 0) {
        next++;
      }
      return input.substring(start, next);
    }

    private String string() {
      var text = new StringBuilder();
      for (char c = input.charAt(next++); c != '"'; c = input.charAt(next++)) {
        text.append(c == '\\' ? escape(input.charAt(next++)) : c);
      }
      return text.toString();
    }

    private char escape(char kind) {
      if (kind != 'u') {
        return "\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(kind));
      }
      next += 4;
      return (char) HexFormat.fromHexDigits(input, next - 4, next);
    }

    private boolean accept(char expected) {
      while (Character.isWhitespace(input.charAt(next))) {
        next++;
      }
      boolean found = input.charAt(next) == expected;
      next += found ? 1 : 0;
      return found;
    }
  }
}
