package lathe.driver.step;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import lathe.driver.cache.CompiledPackage;
import lathe.driver.host.Flags;
import lathe.driver.host.Refusal;
import lathe.go.export.ExportData;
import lathe.go.types.Importer.ImportException;

/** Finds the export data of the packages that one compilation imports. */
final class Imports {
  private final ImportConfig config;
  private final Optional<String> localPrefix;

  Imports(ImportConfig config, Flags flags) {
    this.config = config;
    localPrefix = flags.isSet("nolocalimports") ? Optional.empty() : flags.last("D");
  }

  /** Returns every package that may be imported. */
  List<String> available() {
    return config.packages();
  }

  /** Reads the export data for a path as the source spells it. */
  ExportData read(String importPath) throws ImportException {
    String path = importPath;
    if (path.matches("\\.\\.?(/.*)?")) {
      String prefix =
          localPrefix.orElseThrow(() -> new ImportException("local imports disallowed"));
      path = Path.of(prefix, path).normalize().toString();
    }
    Path archive =
        config
            .archive(config.packagePath(path))
            .orElseThrow(() -> new ImportException("file not found"));
    try {
      return ExportData.read(new CompiledPackage(archive).exportData());
    } catch (IOException e) {
      throw new ImportException(Refusal.describe(e));
    }
  }
}
