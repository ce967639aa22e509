package lathe.driver;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lathe.driver.host.Flags;
import lathe.driver.host.Refusal;
import lathe.driver.host.Settings;

/**
 * The command line of {@code lathe build|run|test|install|clean}.
 *
 * <p>It is go's own, so it is read only as far as needed to take Lathe's options out and to refuse
 * what Lathe cannot do. It knows where go stops reading flags: the rest is the user's program's.
 */
final class Invocation {
  private static final Set<String> FLAGS_WITH_VALUE =
      Set.of(
          """
          C o p asmflags buildmode compiler gcflags gccgoflags mod modfile overlay installsuffix \
          ldflags pgo pkgdir tags toolexec debug-actiongraph debug-runtime-trace debug-trace \
          covermode coverpkg coverprofile exec vet bench benchtime blockprofile blockprofilerate \
          count cpu cpuprofile fuzz list memprofile memprofilerate mutexprofile \
          mutexprofilefraction outputdir parallel run skip timeout fuzztime fuzzminimizetime \
          trace shuffle\
          """
              .split(" "));
  private static final List<String> UNSUPPORTED_FLAGS =
      List.of("race", "msan", "asan", "linkshared", "toolexec", "fuzz");
  private static final Set<String> BUILD_MODES =
      Set.of("default", "exe", "archive", "pie", "c-archive", "c-shared");

  private final List<String> arguments;
  private final Map<String, String> flags = new HashMap<>();
  private final List<String> operands = new ArrayList<>();
  private final List<Integer> dropped = new ArrayList<>();
  private String verb = "";
  private int level = Settings.DEFAULT_LEVEL;
  private boolean forHost;
  private boolean inlinesC;

  /** The index after the verb and {@code -C}, which go wants before any other flag. */
  private int insertionPoint;

  private Invocation(List<String> arguments) {
    this.arguments = arguments;
  }

  static Invocation parse(List<String> arguments, Map<String, String> environment) {
    var invocation = new Invocation(arguments);
    for (String preset : environment.getOrDefault("GOFLAGS", "").split("\\s+", -1)) {
      if (preset.startsWith("-")) {
        invocation.flags.put(Flags.nameOf(preset), Flags.valueOf(preset).orElse("true"));
      }
    }
    invocation.scan();
    if (!invocation.verb.equals("clean")) {
      invocation.refuseUnsupported();
    }
    return invocation;
  }

  private void scan() {
    int next = 0;
    while (next < arguments.size()) {
      int index = next++;
      String word = arguments.get(index);
      if (word.equals("--") || (verb.equals("test") && word.matches("--?args"))) {
        return;
      } else if (word.matches("-O[0-3]")) {
        level = word.charAt(2) - '0';
        dropped.add(index);
      } else if (word.equals("-flto")) {
        inlinesC = true;
        dropped.add(index);
      } else if (word.equals("-march=native")) {
        forHost = true;
        dropped.add(index);
      } else if (word.startsWith("-march=")) {
        throw new Refusal(word + " is not supported: use -march=native, or GOAMD64");
      } else if (word.startsWith("-") && word.length() > 1) {
        String name = Flags.nameOf(word).replaceFirst("^test\\.", "");
        Optional<String> value = Flags.valueOf(word);
        if (value.isEmpty() && FLAGS_WITH_VALUE.contains(name) && next < arguments.size()) {
          value = Optional.of(arguments.get(next++));
        }
        flags.put(name, value.orElse("true"));
        if (name.equals("C") && index == insertionPoint) {
          insertionPoint = next;
        } else if (name.equals("vet") && verb.equals("test")) {
          for (int i = index; i < next; i++) {
            dropped.add(i);
          }
        }
      } else if (verb.isEmpty()) {
        verb = word;
        insertionPoint = next;
      } else if (verb.equals("run")) {
        return;
      } else {
        operands.add(word);
      }
    }
  }

  private void refuseUnsupported() {
    for (String name : UNSUPPORTED_FLAGS) {
      if (has(name)) {
        throw new Refusal("-" + name + " is not supported");
      }
    }
    String mode = flags.getOrDefault("buildmode", "default");
    if (!BUILD_MODES.contains(mode)) {
      throw new Refusal("-buildmode=" + mode + " is not supported");
    }
    String compiler = flags.getOrDefault("compiler", "gc");
    if (!compiler.equals("gc")) {
      throw new Refusal("-compiler=" + compiler + " is not supported");
    }
  }

  String verb() {
    return verb;
  }

  int level() {
    return level;
  }

  boolean isForHost() {
    return forHost;
  }

  boolean inlinesC() {
    return inlinesC;
  }

  /** Returns the packages or files named to any verb but {@code run}. */
  List<String> operands() {
    return operands;
  }

  Optional<String> flag(String name) {
    return Optional.ofNullable(flags.get(name));
  }

  boolean has(String name) {
    return flag(name).filter(value -> !value.matches("|0|[fF](alse)?|FALSE")).isPresent();
  }

  /**
   * Returns how many leading arguments {@link #goArguments} replaces. The launcher passes on the
   * others itself, so they reach the program byte for byte even if they are not UTF-8.
   */
  int rewritten() {
    return Math.max(insertionPoint, dropped.isEmpty() ? 0 : dropped.getLast() + 1);
  }

  List<String> goArguments(String toolexec) {
    var result = new ArrayList<String>();
    for (int i = 0; i < rewritten(); i++) {
      if (!dropped.contains(i)) {
        result.add(arguments.get(i));
      }
      if (i + 1 == insertionPoint) {
        result.add("-toolexec=" + toolexec);
        if (verb.equals("test")) {
          result.add("-vet=off");
        }
      }
    }
    return result;
  }
}
