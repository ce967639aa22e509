package lathe.go.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.go.types.GoPackage;
import lathe.go.types.Importer;
import lathe.go.types.Universe;
import lathe.opt.Summary;
import org.jspecify.annotations.Nullable;

/**
 * The imports of one compilation: their packages for the checker, and their summaries for the
 * optimiser. Like the types that it gives, it belongs to one thread at a time.
 */
public final class ExportImporter implements Importer, Summary.Lookup {
  /** Finds export data. */
  @FunctionalInterface
  public interface Source {
    /** Returns the data for a path as an import declaration spells it. */
    ExportData open(String path) throws ImportException;
  }

  private final Source source;
  private final List<ExportData> opened = new ArrayList<>();
  private final Map<String, GoPackage> packages = new HashMap<>();

  public ExportImporter(Source source) {
    this.source = source;
    packages.put(Universe.UNSAFE.path(), Universe.UNSAFE);
  }

  @Override
  public GoPackage importPackage(String path) throws ImportException {
    ExportData data = source.open(path);
    if (!opened.contains(data)) {
      opened.add(data);
    }
    return packageAt(data.path(), data.name());
  }

  /** Searches the packages imported so far, in the order of their import. */
  @Override
  public @Nullable Summary find(String symbol) {
    Entry entry = entry(symbol);
    return entry == null ? null : entry.toSummary();
  }

  @Nullable Entry entry(String key) {
    for (ExportData data : opened) {
      Entry entry = data.find(key);
      if (entry != null) {
        return entry;
      }
    }
    return null;
  }

  GoPackage packageAt(String path, String name) {
    GoPackage pkg = packages.get(path);
    if (pkg == null) {
      pkg = new GoPackage(path, name);
      pkg.setLoader(new PackageLoader(pkg, this));
      packages.put(path, pkg);
    }
    return pkg;
  }
}
