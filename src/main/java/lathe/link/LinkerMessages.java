package lathe.link;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewords lld's errors as gc's linker gives them, which is what people search for. */
final class LinkerMessages {
  private static final Pattern ERROR_START = Pattern.compile("(?m)^\\S*lld\\S*: error: ");
  private static final Pattern UNDEFINED = Pattern.compile("undefined (?:hidden )?symbol: (.*)");
  private static final Pattern DUPLICATE = Pattern.compile("duplicate symbol: (.*)");

  /** A place in an object, as in {@code >>> main.o:(main.f) in archive main.a}. */
  private static final Pattern PLACE = Pattern.compile("(?m)^>>> .*?:\\((.*)\\)( in archive .*)?$");

  private static final String MAIN = "main.main";

  private LinkerMessages() {}

  /** Returns one line for each error in the output of a run that failed. */
  static String translate(String output, int status) {
    Set<String> lines = new LinkedHashSet<>();
    List<String> errors = List.of(ERROR_START.split(output, -1));
    for (String error : errors.subList(1, errors.size())) {
      Matcher undefined = UNDEFINED.matcher(error);
      Matcher duplicate = DUPLICATE.matcher(error);
      if (undefined.lookingAt()) {
        lines.add(undefined(undefined.group(1), error));
      } else if (duplicate.lookingAt()) {
        lines.add("duplicated definition of symbol " + duplicate.group(1));
      } else {
        lines.add(error.strip());
      }
    }
    if (lines.isEmpty()) {
      lines.add(("the linker failed with exit status " + status + "\n" + output).strip());
    }
    return String.join("\n", lines);
  }

  private static String undefined(String symbol, String error) {
    if (symbol.equals(MAIN)) {
      return "runtime.main_main·f: function main is undeclared in the main package";
    }
    Matcher place = PLACE.matcher(error);
    String user = place.find() ? place.group(1) + ": " : "";
    return user + "relocation target " + symbol + " not defined";
  }
}
