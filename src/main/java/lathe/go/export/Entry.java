package lathe.go.export;

import java.util.List;
import lathe.go.types.GoPackage;
import lathe.opt.Summary;

/**
 * One declaration or summary, encoded.
 *
 * @param key the symbol of a summary, or what {@link #keyOf} gives
 * @param needs the keys of the entries that travel with this one, where they exist
 * @param strings the strings that {@code bytes} refer to by index
 */
@SuppressWarnings("ArrayRecordComponent")
record Entry(String key, List<String> needs, List<String> strings, byte[] bytes) {

  /** Returns the key of a package-level declaration. No symbol begins with a space. */
  static String keyOf(GoPackage pkg, String name) {
    return " " + pkg.path() + " " + name;
  }

  /** Returns the key of the entry whose strings are the exported names of a package. */
  static String keyOfNames(GoPackage pkg) {
    return keyOf(pkg, "");
  }

  static Entry of(Summary summary) {
    return new Entry(summary.symbol(), summary.references(), List.of(), summary.bytes());
  }

  Summary toSummary() {
    return new Summary(key, bytes, needs);
  }
}
