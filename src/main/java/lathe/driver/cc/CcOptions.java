package lathe.driver.cc;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lathe.driver.host.Refusal;
import org.jspecify.annotations.Nullable;

/** The command line of {@code lathe cc}, in GCC's syntax. */
final class CcOptions {
  /** How far to go, from the earliest stop to the latest. */
  enum Stop {
    PREPROCESS,
    SYNTAX,
    ASSEMBLY,
    OBJECT,
    LINK
  }

  /** A file, or an option whose place among the files matters to the linker. */
  record Input(String word, Language language) {}

  private static final Pattern TAKES_VALUE =
      Pattern.compile("-[oxILlDU]|-M[FTQ]|-i(system|quote|dirafter|nclude)|-Xlinker");
  private static final Pattern FOR_LINKER =
      Pattern.compile("-l.+|-Wl,.*|-static|-rdynamic|-s|-fuse-ld=.*");
  private static final Pattern FOR_C =
      Pattern.compile("-[DUWfm].+|-std=.*|-MP|-w|-pedantic.*|-ansi|-pthread|-pipe|-g.*|-O.*");

  final List<Input> inputs = new ArrayList<>();
  final List<String> searchFolders = new ArrayList<>();
  final List<String> libraryFolders = new ArrayList<>();
  final List<String> prefixMaps = new ArrayList<>();

  /** What the C compiler gets besides its input, its output and where to stop. */
  final List<String> forC = new ArrayList<>();

  Stop stop = Stop.LINK;

  /** As with GCC, nothing is optimised unless asked for. */
  int level;

  private final Map<String, String> values = new HashMap<>();
  private @Nullable Language forced;

  CcOptions(List<String> arguments) {
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      if (TAKES_VALUE.matcher(word).matches()) {
        if (!rest.hasNext()) {
          throw new Refusal("missing argument to '" + word + "'");
        }
        readValue(word, rest.next());
      } else if (word.matches("-[oxIL].+")) {
        readValue(word.substring(0, 2), word.substring(2));
      } else if (word.startsWith("-")) {
        readOption(word);
      } else {
        inputs.add(new Input(word, forced != null ? forced : Language.ofFile(word)));
      }
    }
    if (!diagnosticsFormat().matches("text|json|sarif")) {
      throw new Refusal("-fdiagnostics-format is none of text, json, sarif");
    }
  }

  private void readValue(String option, String value) {
    switch (option) {
      case "-o" -> values.put(option, value);
      case "-x" -> forced = value.equals("none") ? null : Language.named(value);
      case "-l" -> inputs.add(new Input(option + value, Language.LINKER_INPUT));
      case "-Xlinker" -> inputs.add(new Input("-Wl," + value, Language.LINKER_INPUT));
      case "-L" -> {
        searchFolders.add(value);
        libraryFolders.add(value);
      }
      default -> {
        if (option.equals("-I")) {
          searchFolders.add(value);
        }
        values.put(option, value);
        forC.addAll(List.of(option, value));
      }
    }
  }

  private void readOption(String word) {
    String name = word.split("=", 2)[0];
    String value = word.substring(Math.min(name.length() + 1, word.length()));
    switch (name) {
      case "-E" -> stopAt(Stop.PREPROCESS);
      case "-fsyntax-only" -> stopAt(Stop.SYNTAX);
      case "-S" -> stopAt(Stop.ASSEMBLY);
      case "-c" -> stopAt(Stop.OBJECT);
      // The runtime and the library are always linked in.
      case "-static-libgo", "-no-pie" -> {}
      case "-v",
          "-shared",
          "-pie",
          "-fgo-pkgpath",
          "-fgo-prefix",
          "-fdiagnostics-format",
          "-fdump-go-spec" ->
          values.put(name, value);
      case "-emit-llvm", "-MD", "-MMD", "-fstack-usage", "-fPIC", "-fpic", "-fPIE", "-fpie" -> {
        values.put(name, value);
        forC.add(word);
      }
      case "-fdebug-prefix-map" -> {
        prefixMaps.addFirst(value.replaceFirst("/?=", "=>"));
        forC.add(word);
      }
      default -> readOther(word);
    }
  }

  private void readOther(String word) {
    if (FOR_LINKER.matcher(word).matches()) {
      inputs.add(new Input(word, Language.LINKER_INPUT));
    } else if (FOR_C.matcher(word).matches() && !word.startsWith("-fgo-")) {
      forC.add(word);
      if (word.startsWith("-O")) {
        level = word.matches("-O[0-3]") ? word.charAt(2) - '0' : word.matches("-Og?") ? 1 : 2;
      }
    } else {
      throw new Refusal("unrecognized command-line option '" + word + "'");
    }
  }

  private void stopAt(Stop earlier) {
    stop = Collections.min(List.of(stop, earlier));
  }

  boolean has(String option) {
    return values.containsKey(option);
  }

  Optional<String> value(String option) {
    return Optional.ofNullable(values.get(option));
  }

  String diagnosticsFormat() {
    return value("-fdiagnostics-format").orElse("text");
  }

  boolean isPositionIndependent() {
    return Stream.of("-fPIC", "-fpic", "-fPIE", "-fpie", "-shared", "-pie").anyMatch(this::has);
  }
}
