package lathe.go.types;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A package and its scope. A compilation has one such object for each path. */
public final class GoPackage {
  /** Decodes the symbols of an imported package as they are asked for. */
  public interface Loader {
    /** Returns the symbol, or null if there is none; it may {@link #declare} it early. */
    @Nullable Symbol load(String name);

    /** Returns the names that {@link #load} knows. */
    Collection<String> names();
  }

  private final String path;
  private final String name;
  private final Map<String, Symbol> symbols = new HashMap<>();
  private final List<GoPackage> imports = new ArrayList<>();
  private @Nullable Loader loader;

  public GoPackage(String path, String name) {
    this.path = path;
    this.name = name;
  }

  public String path() {
    return path;
  }

  public String name() {
    return name;
  }

  public void setLoader(Loader loader) {
    this.loader = loader;
  }

  /** Returns the package-level symbol of that name, exported or not. */
  public @Nullable Symbol lookup(String identifier) {
    Symbol symbol = symbols.get(identifier);
    if (symbol == null && loader != null) {
      symbol = loader.load(identifier);
      if (symbol != null) {
        symbols.put(identifier, symbol);
      }
    }
    return symbol;
  }

  /** Adds a symbol to the scope, unless its name is taken; returns the symbol that has it then. */
  public @Nullable Symbol declare(Symbol symbol) {
    return symbols.putIfAbsent(symbol.name(), symbol);
  }

  /** Tells whether a symbol is declared at the top level of this package. */
  public boolean declares(Symbol symbol) {
    return symbols.get(symbol.name()) == symbol;
  }

  /** Returns the names in the scope, sorted. Neither {@code init} nor {@code _} is among them. */
  public List<String> names() {
    Set<String> names = new TreeSet<>(symbols.keySet());
    if (loader != null) {
      names.addAll(loader.names());
    }
    return List.copyOf(names);
  }

  /** Returns the packages that the source imports, in order of first mention. */
  public List<GoPackage> imports() {
    return Collections.unmodifiableList(imports);
  }

  public void addImport(GoPackage imported) {
    if (!imports.contains(imported)) {
      imports.add(imported);
    }
  }

  @Override
  public String toString() {
    return path;
  }
}
