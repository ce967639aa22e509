package lathe.go.syntax;

import java.util.List;
import lathe.source.Position;

/**
 * A comment of the form {@code //go:name arguments} or {@code //lathe:name arguments}.
 *
 * @param name the name with its prefix, such as {@code go:noinline}
 * @param arguments the words after the name; quoted ones are unquoted
 */
public record Directive(Position position, String name, List<String> arguments) {

  /** Says whether one of {@code directives} has the given name. */
  public static boolean contains(List<Directive> directives, String name) {
    return directives.stream().anyMatch(directive -> directive.name.equals(name));
  }
}
