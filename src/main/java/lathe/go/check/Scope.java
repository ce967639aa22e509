package lathe.go.check;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import lathe.go.types.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * The names declared in one block inside a package-level declaration. A block gains no names while
 * one nested in it is in use, which is what lets lookups take shortcuts through deep nests.
 */
final class Scope {
  /** Blocks at multiples of this depth remember what was found beyond them. */
  private static final int STRIDE = 16;

  private final @Nullable Scope parent;
  private final int depth;

  /** The names of all blocks of the declaration; a search for any other can end at once. */
  private final Set<String> everDeclared;

  private @Nullable Map<String, Symbol> symbols;
  private @Nullable Map<String, Optional<Symbol>> beyond;

  Scope() {
    this(null, new HashSet<>());
  }

  private Scope(@Nullable Scope parent, Set<String> everDeclared) {
    this.parent = parent;
    this.depth = parent == null ? 1 : parent.depth + 1;
    this.everDeclared = everDeclared;
  }

  /** Opens a nested block; this one is left out of its chain if it is empty. */
  Scope child() {
    return new Scope(symbols == null ? parent : this, everDeclared);
  }

  @Nullable Symbol lookupHere(String name) {
    return symbols == null ? null : symbols.get(name);
  }

  @Nullable Symbol lookup(String name) {
    return everDeclared.contains(name) ? search(name, true) : null;
  }

  private @Nullable Symbol search(String name, boolean remember) {
    for (Scope scope = this; scope != null; scope = scope.parent) {
      Symbol symbol = scope.lookupHere(name);
      if (symbol != null) {
        return symbol;
      } else if (scope.beyond != null && scope.beyond.get(name) instanceof Optional<Symbol> known) {
        return known.orElse(null);
      } else if (remember && scope != this && scope.depth % STRIDE == 0) {
        symbol = scope.search(name, false);
        scope.beyond = Objects.requireNonNullElseGet(scope.beyond, HashMap::new);
        scope.beyond.put(name, Optional.ofNullable(symbol));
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
    everDeclared.add(symbol.name());
    return symbols.putIfAbsent(symbol.name(), symbol);
  }
}
