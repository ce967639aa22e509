package lathe.go.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import lathe.go.types.CheckedPackage;
import lathe.go.types.GoPackage;
import lathe.go.types.Symbol;
import lathe.opt.Summary;

/** Writes export data: the package's exported names and summaries, and all that they reach. */
public final class Exporter {
  private final ExportImporter imports;
  private final Map<String, Supplier<Entry>> own = new HashMap<>();
  private final Set<String> wanted = new HashSet<>();
  private final Queue<String> pending = new ArrayDeque<>();

  private Exporter(ExportImporter imports) {
    this.imports = imports;
  }

  /**
   * Returns the export data of a package without errors. Equal inputs give equal bytes.
   *
   * @param imports the importer that the package was checked with
   * @param fileName gives the name to record for a source file
   */
  public static byte[] write(
      CheckedPackage checked,
      List<Summary> summaries,
      ExportImporter imports,
      UnaryOperator<String> fileName) {
    Exporter exporter = new Exporter(imports);
    exporter.addDeclarations(checked.pkg(), new Declarations(fileName));
    for (Summary summary : summaries) {
      exporter.own.put(summary.symbol(), () -> Entry.of(summary));
      exporter.want(summary.symbol());
    }
    return ExportData.write(checked.pkg(), exporter.reachable());
  }

  private void addDeclarations(GoPackage pkg, Declarations declarations) {
    List<String> exported = new ArrayList<>();
    for (String name : pkg.names()) {
      String key = Entry.keyOf(pkg, name);
      own.put(key, () -> declarations.encode(key, requireNonNull(pkg.lookup(name))));
      if (Symbol.isExported(name)) {
        exported.add(name);
        want(key);
      }
    }
    String key = Entry.keyOfNames(pkg);
    own.put(key, () -> new Entry(key, List.of(), exported, new byte[0]));
    want(key);
  }

  private void want(String key) {
    if (wanted.add(key)) {
      pending.add(key);
    }
  }

  private List<Entry> reachable() {
    List<Entry> entries = new ArrayList<>();
    while (!pending.isEmpty()) {
      String key = pending.remove();
      Supplier<Entry> encoder = own.get(key);
      Entry entry = encoder == null ? imports.entry(key) : encoder.get();
      if (entry != null) {
        entries.add(entry);
        entry.needs().forEach(this::want);
      }
    }
    return entries;
  }
}
