package lathe.go.check;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Directive;
import lathe.go.syntax.Expr;
import lathe.go.syntax.GoFile;
import lathe.go.types.BasicType;
import lathe.go.types.Func;
import lathe.go.types.NamedType;
import lathe.go.types.SliceType;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import lathe.source.Position;

/** The rules for directives that depend on declarations, and for functions without bodies. */
final class Directives {
  private final Context c;
  private final Set<Symbol> linked = new HashSet<>();

  Directives(Context c) {
    this.c = c;
  }

  void check(List<GoFile> files) {
    for (GoFile file : files) {
      for (Directive directive : file.directives()) {
        if (directive.name().equals("go:linkname")) {
          linkname(directive);
        }
      }
    }
    for (GoFile file : files) {
      for (Decl declaration : file.decls()) {
        if (declaration instanceof Decl.Func function) {
          function(function);
        } else if (declaration instanceof Decl.Var variables) {
          variables.directives().stream()
              .filter(directive -> directive.name().equals("go:embed"))
              .findFirst()
              .ifPresent(directive -> embed(directive, variables.names().getFirst()));
        }
      }
    }
  }

  private void linkname(Directive directive) {
    List<String> arguments = directive.arguments();
    Symbol symbol = c.pkg.lookup(arguments.getFirst());
    Position at = directive.position();
    if (arguments.getLast().contains("[") && arguments.getLast().contains("]")) {
      c.error(at, "//go:linkname reference of an instantiation is not allowed");
    } else if (symbol instanceof Func || symbol instanceof Var) {
      if (!linked.add(symbol)) {
        c.error(at, "duplicate //go:linkname for %s", symbol);
      }
      // The directive may stand in any file, but later stages look for it on the symbol.
      symbol.setDirectives(
          Stream.concat(symbol.directives().stream(), Stream.of(directive)).toList());
    } else if (c.options.version().isAtLeast(18)) {
      c.error(at, "//go:linkname must refer to declared function or variable");
    }
  }

  private void function(Decl.Func function) {
    boolean noSplit = function.hasDirective("go:nosplit");
    if (noSplit && function.hasDirective("go:systemstack")) {
      c.error(function, "go:nosplit and go:systemstack cannot be combined");
    }
    if (function.body() == null) {
      Func symbol = (Func) requireNonNull(c.info.definitionOf(function.name()));
      boolean definedElsewhere =
          !c.options.complete()
              || linked.contains(symbol)
              || function.hasDirective("go:wasmimport");
      if (!definedElsewhere || symbol.isGeneric()) {
        c.error(function, "missing function body");
      }
    } else if (function.hasDirective("go:noescape")) {
      c.error(function, "can only use //go:noescape with external func implementations");
    } else if (!noSplit
        && function.hasDirective("go:uintptrkeepalive")
        && !function.hasDirective("go:uintptrescapes")) {
      c.error(function, "go:uintptrkeepalive requires go:nosplit");
    }
  }

  private void embed(Directive directive, Expr.Name name) {
    Type type = requireNonNull(c.info.definitionOf(name)).type();
    boolean holdsFiles =
        Types.isString(type)
            || (type.underlying() instanceof SliceType slice
                && slice.element().underlying() == BasicType.UINT8)
            || (type instanceof NamedType named && named.is("embed", "FS"));
    if (!c.options.version().isAtLeast(16)) {
      c.error(directive.position(), "go:embed %s", c.requirement(16));
    } else if (!holdsFiles) {
      c.error(name, "go:embed cannot apply to var of type %s", type);
    }
  }
}
