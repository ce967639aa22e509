package lathe.go.asm;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The functions that a package's assembly defines, and the symbols that it mentions. */
public final class SymbolAbis {
  /** Stands for a package without assembly. */
  public static final SymbolAbis NONE = new SymbolAbis();

  private static final Pattern LINE =
      Pattern.compile("^(def|ref) (\\S+) (ABI0|ABIInternal)$", Pattern.MULTILINE);

  private final Map<String, Abi> definitions = new TreeMap<>();
  private final Set<String> references = new HashSet<>();

  private SymbolAbis() {}

  /** Parses what {@code asm -gensymabis} wrote. */
  public static SymbolAbis parse(String text) {
    SymbolAbis result = new SymbolAbis();
    for (Matcher line = LINE.matcher(text); line.find(); ) {
      if (line.group(1).equals("def")) {
        result.definitions.put(
            line.group(2), line.group(3).equals("ABI0") ? Abi.ABI0 : Abi.INTERNAL);
      } else {
        result.references.add(line.group(2));
      }
    }
    return result;
  }

  /** Tells whether assembly implements a function. */
  public boolean defines(String symbol) {
    return definitions.containsKey(symbol);
  }

  /** Returns the symbol of a function's own code: that of the assembly, if it is written so. */
  public String entryOf(String symbol) {
    Abi abi = definitions.get(symbol);
    return abi == null ? symbol : abi.entry(symbol);
  }

  @Nullable Abi abiOf(String symbol) {
    return definitions.get(symbol);
  }

  boolean refersTo(String symbol) {
    return references.contains(symbol);
  }

  Set<String> defined() {
    return definitions.keySet();
  }
}
