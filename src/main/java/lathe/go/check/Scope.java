package lathe.go.check;

import java.util.HashMap;
import java.util.Map;
import lathe.go.types.Symbol;
import org.jspecify.annotations.Nullable;

/** The names declared in one block inside a package-level declaration. */
final class Scope {
  private final @Nullable Scope parent;
  private @Nullable Map<String, Symbol> symbols;

  Scope() {
    this(null);
  }

  private Scope(@Nullable Scope parent) {
    this.parent = parent;
  }

  /**
   * Opens a nested block. This block gains no names while that one is in use, so if it is empty it
   * is left out, which keeps lookups short in a long chain of {@code else if}.
   */
  Scope child() {
    return new Scope(symbols == null ? parent : this);
  }

  @Nullable Symbol lookupHere(String name) {
    return symbols == null ? null : symbols.get(name);
  }

  @Nullable Symbol lookup(String name) {
    for (Scope scope = this; scope != null; scope = scope.parent) {
      Symbol symbol = scope.lookupHere(name);
      if (symbol != null) {
        return symbol;
      }
    }
    return null;
  }

  /** Adds a symbol unless its name is taken, and returns the symbol that has the name then. */
  @Nullable Symbol declare(Symbol symbol) {
    if (symbols == null) {
      symbols = new HashMap<>(8);
    }
    return symbols.putIfAbsent(symbol.name(), symbol);
  }
}
