package lathe.link;

import java.nio.file.Path;
import java.util.List;

/**
 * A compiled package, as the linker needs to know it.
 *
 * @param path the name by which other packages list it among their imports
 * @param symbolPrefix what its symbols have before the dot: "main", or the escaped path
 * @param imports the paths of the packages that it imports directly
 * @param initializes whether its initialiser does anything; if not, it is never called
 * @param files ELF objects
 */
public record LinkedPackage(
    String path, String symbolPrefix, List<String> imports, boolean initializes, List<Path> files) {
  String initializer() {
    return symbolPrefix + "..init";
  }
}
