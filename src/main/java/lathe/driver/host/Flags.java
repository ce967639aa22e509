package lathe.driver.host;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A tool's arguments in the syntax of Go's package flag: flags first, then operands. */
public final class Flags {
  private final Map<String, List<String>> values = new HashMap<>();
  private final List<String> operands;

  /**
   * Parses {@code arguments}, and refuses by name any flag that is not listed.
   *
   * @param switches the flags that take a value only after an equals sign
   * @param options the flags that need a value
   */
  public Flags(List<String> arguments, Set<String> switches, Set<String> options) {
    int next = 0;
    while (next < arguments.size() && arguments.get(next).matches("(?s)-.+")) {
      String word = arguments.get(next++);
      if (word.equals("--")) {
        break;
      }
      String name = nameOf(word);
      Optional<String> value = valueOf(word);
      if (options.contains(name)) {
        if (value.isEmpty() && next == arguments.size()) {
          throw new Refusal("flag needs an argument: -" + name);
        }
        value = value.isPresent() ? value : Optional.of(arguments.get(next++));
      } else if (!switches.contains(name)) {
        throw new Refusal("flag " + word + " is not supported");
      }
      values.computeIfAbsent(name, _ -> new ArrayList<>()).add(value.orElse("true"));
    }
    operands = arguments.subList(next, arguments.size());
  }

  /** Returns the name in {@code -name}, {@code --name} or {@code -name=value}. */
  public static String nameOf(String word) {
    int equals = word.indexOf('=');
    return word.substring(word.startsWith("--") ? 2 : 1, equals < 0 ? word.length() : equals);
  }

  public static Optional<String> valueOf(String word) {
    int equals = word.indexOf('=');
    return equals < 0 ? Optional.empty() : Optional.of(word.substring(equals + 1));
  }

  public List<String> operands() {
    return operands;
  }

  public List<String> all(String name) {
    return values.getOrDefault(name, List.of());
  }

  public Optional<String> last(String name) {
    return all(name).isEmpty() ? Optional.empty() : Optional.of(all(name).getLast());
  }

  public String required(String name) {
    return last(name).orElseThrow(() -> new Refusal("flag -" + name + " is required"));
  }

  /** Returns a switch's level: each bare use adds one, and {@code =n} sets it. */
  public int count(String name) {
    int count = 0;
    for (String value : all(name)) {
      if (!value.matches("true|false|\\d{1,9}")) {
        throw new Refusal("invalid value \"" + value + "\" for flag -" + name);
      }
      count =
          switch (value) {
            case "true" -> count + 1;
            case "false" -> 0;
            default -> Integer.parseInt(value);
          };
    }
    return count;
  }

  public boolean isSet(String name) {
    return count(name) > 0;
  }
}
