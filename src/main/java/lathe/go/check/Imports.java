package lathe.go.check;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import lathe.go.constant.Literals;
import lathe.go.constant.Str;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.types.GoPackage;
import lathe.go.types.Importer;
import lathe.go.types.PackageName;
import lathe.go.types.Symbol;
import lathe.go.types.Universe;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Import declarations: finds the packages, fills file scopes and tracks what is used. */
final class Imports {
  private static final String FORBIDDEN_IN_PATHS = "!\"#$%&'()*,:;<=>?[\\]^{|}`\uFFFD";

  private final Context c;
  private final Importer importer;
  private final Map<String, GoPackage> packages = new HashMap<>();

  /** The stand-ins for packages that could not be imported; anything may be selected from them. */
  private final Set<GoPackage> missing = new HashSet<>();

  private final Set<PackageName> unused = new HashSet<>();

  Imports(Context c, Importer importer) {
    this.c = c;
    this.importer = importer;
  }

  void declare(Decl.Import declaration, FileScope file) {
    if (!(Literals.value(declaration.path()) instanceof Str literal)) {
      return;
    }
    String path = literal.text();
    String problem = whyInvalid(path);
    if (problem != null) {
      c.error(declaration.path(), "invalid import path (%s)", problem);
      return;
    }
    GoPackage imported = packages.computeIfAbsent(path, _ -> load(path, declaration.path()));
    Expr.Name alias = declaration.name();
    String name = alias == null ? imported.name() : alias.value();
    if (name.equals("init")) {
      c.error(declaration, "cannot import package as init - init must be a func");
      return;
    }
    Position position = alias == null ? declaration.path().position() : alias.position();
    PackageName symbol = new PackageName(name, c.pkg, position, imported);
    if (alias != null) {
      c.info.recordDefinition(alias, symbol);
    }
    if (symbol.isBlank()) {
      return;
    }
    if (!isMissing(imported)) {
      unused.add(symbol);
    }
    if (name.equals(".")) {
      for (String member : imported.names()) {
        if (Symbol.isExported(member)) {
          enter(requireNonNull(imported.lookup(member)), symbol, file);
        }
      }
    } else {
      enter(symbol, symbol, file);
    }
  }

  private void enter(Symbol symbol, PackageName through, FileScope file) {
    FileScope.Entry old =
        file.entries.putIfAbsent(symbol.name(), new FileScope.Entry(symbol, through));
    if (old != null) {
      c.names.reportRedeclared(through.position(), old.symbol());
    }
  }

  private static @Nullable String whyInvalid(String path) {
    for (int rune : path.codePoints().toArray()) {
      if (Character.isISOControl(rune)
          || Character.isSpaceChar(rune)
          || FORBIDDEN_IN_PATHS.indexOf(rune) >= 0) {
        String shown = Character.isISOControl(rune) ? "" : " '" + Character.toString(rune) + "'";
        return String.format(Locale.ROOT, "invalid character U+%04X%s", rune, shown);
      }
    }
    return path.isEmpty() ? "empty string" : null;
  }

  private GoPackage load(String path, Node at) {
    try {
      GoPackage imported = path.equals("unsafe") ? Universe.UNSAFE : importer.importPackage(path);
      c.pkg.addImport(imported);
      return imported;
    } catch (Importer.ImportException e) {
      c.error(at, "could not import %s (%s)", path, String.valueOf(e.getMessage()));
      GoPackage standIn = new GoPackage(path, lastElement(path));
      missing.add(standIn);
      return standIn;
    }
  }

  private static String lastElement(String path) {
    String trimmed = path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    return trimmed.substring(trimmed.lastIndexOf('/') + 1);
  }

  boolean isMissing(GoPackage imported) {
    return missing.contains(imported);
  }

  void markUsed(PackageName name) {
    unused.remove(name);
  }

  /** Reports the names of a file's scope that the package's scope has too. */
  void reportConflicts(FileScope file) {
    for (FileScope.Entry entry : file.entries.values()) {
      Symbol rival = c.pkg.lookup(entry.symbol().name());
      if (rival != null) {
        GoPackage imported = entry.through().imported();
        c.error(
            rival.position(),
            "%s already declared through %s of package %s (\"%s\")%s",
            rival,
            entry.symbol() instanceof PackageName ? "import" : "dot-import",
            imported.name(),
            imported.path(),
            Names.otherDeclaration(entry.symbol()));
      }
    }
  }

  void reportUnused() {
    for (PackageName name : unused) {
      String path = name.imported().path();
      boolean obvious = name.name().equals(".") || name.name().equals(lastElement(path));
      c.error(
          name.position(), "\"%s\" imported%s and not used", path, obvious ? "" : " as " + name);
    }
  }
}
