package lathe.go.check;

import java.util.LinkedHashMap;
import java.util.Map;
import lathe.go.types.GoVersion;
import lathe.go.types.PackageName;
import lathe.go.types.Symbol;

/** The names that a file imports, and its language version. */
final class FileScope {
  /** An imported name: the package's own, or one of its symbols if it is imported with a dot. */
  record Entry(Symbol symbol, PackageName through) {}

  final GoVersion version;
  final boolean declaresVersion;
  final Map<String, Entry> entries = new LinkedHashMap<>();

  FileScope(GoVersion version, boolean declaresVersion) {
    this.version = version;
    this.declaresVersion = declaresVersion;
  }
}
