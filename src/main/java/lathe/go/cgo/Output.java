package lathe.go.cgo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import lathe.clang.CType;

/** What the generated files of one package have in common while they are written. */
final class Output {
  final CgoTypes types = new CgoTypes();

  /** The declarations of {@code _cgo_gotypes.go}, apart from the types. */
  final StringBuilder go = new StringBuilder();

  private final String symbolPrefix;
  private final Set<String> declared = new HashSet<>();

  private final Map<String, String> meanings = new HashMap<>();

  /** The key tells the package from all others in a program. */
  Output(String key) {
    String digest = UUID.nameUUIDFromBytes(key.getBytes(UTF_8)).toString().replace("-", "");
    symbolPrefix = digest.substring(0, 12);
  }

  /** Tells whether a Go name is new, so that the caller must declare it. */
  boolean isNew(String name) {
    return declared.add(name);
  }

  /** Refuses a name that another file gives another meaning, as all share one declaration. */
  void requireConsistent(String name, Meaning meaning) {
    String description =
        switch (meaning) {
          case Meaning.Constant constant -> constant.literal();
          case Meaning.Function function ->
              Stream.concat(
                      Stream.of(function.type().result()), function.type().parameters().stream())
                  .map(Output::shapeOf)
                  .collect(joining(","));
          default -> "";
        };
    if (!meanings.computeIfAbsent(name, _ -> description).equals(description)) {
      throw new Untranslatable("inconsistent definitions for C." + name);
    }
  }

  private static String shapeOf(CType type) {
    return switch (type.resolved().kind()) {
      case POINTER, ARRAY, FUNCTION -> "pointer";
      case CType.Kind kind -> kind.name() + type.size();
    };
  }

  /** Returns the linker's name for something that a generated C file defines. */
  String symbol(String goName) {
    return "_cgo_" + symbolPrefix + goName;
  }

  /** Returns the linker's name for the Go function through which C calls an exported one. */
  String exportSymbol(String name) {
    return "_cgoexp_" + symbolPrefix + "_" + name;
  }

  /** Declares a Go variable that is the first word of the C object at {@link #symbol}. */
  void declareExternal(String name, String type) {
    go.append(
        "//go:linkname %s %s\n//lathe:external\nvar %s %s\n\n"
            .formatted(name, symbol(name), name, type));
  }

  /** Returns C that defines the words of {@link #symbol}. */
  String defineWords(String name, List<String> words) {
    return "__extension__ _CGO_HIDDEN void *const %s[] = {%s};\n\n"
        .formatted(
            symbol(name), words.stream().map(word -> "(void *)" + word).collect(joining(", ")));
  }
}
