package lathe.go.lower.meta;

import java.util.List;
import lathe.go.syntax.Directive;
import lathe.go.types.Func;
import lathe.go.types.GoPackage;
import lathe.go.types.NamedType;
import lathe.go.types.PointerType;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/**
 * The linker's names for Go entities. They are gc's wherever a program can tell: in tracebacks, in
 * assembly and as the targets of {@code go:linkname}.
 */
public final class Symbols {
  private static final String ELIDED_ARGUMENTS = "[...]";

  /**
   * The names of a function.
   *
   * @param symbol unique in the program
   * @param shown what tracebacks print
   */
  public record Name(String symbol, String shown) {
    /** Returns the names of a function derived from this one, such as {@code .func1}. */
    public Name plus(String suffix) {
      return new Name(symbol + suffix, shown + suffix);
    }
  }

  private final TypeStrings link = new TypeStrings(TypeStrings.Style.LINK);

  /** Returns an import path as it is written in symbols, where the next period ends it. */
  public static String prefix(String path) {
    String bytes = Spelling.toBytes(path);
    return Spelling.escape(bytes, bytes.lastIndexOf('/') + 1);
  }

  /** Returns the symbol for a name in a package. */
  public static String qualify(@Nullable GoPackage pkg, String name) {
    return (pkg == null ? "go:builtin" : prefix(pkg.path())) + "." + name;
  }

  /** Returns the symbol of a package-level variable. */
  public String variable(Var variable) {
    return declared(variable);
  }

  /** Names a package-level function or a concrete method, which may belong to an instance. */
  public Name function(Func function) {
    return function(function, List.of());
  }

  /** Names a function or concrete method with arguments for its own type parameters, if any. */
  public Name function(Func function, List<Type> typeArgs) {
    Var receiver = function.signature().receiver();
    if (receiver != null) {
      return instance(method(receiver.type(), function), typeArgs);
    }
    String symbol = declared(function);
    return instance(new Name(symbol, symbol), typeArgs);
  }

  /** Adds a function's own type arguments, if any, to its names. */
  public Name instance(Name name, List<Type> typeArgs) {
    return typeArgs.isEmpty()
        ? name
        : new Name(
            name.symbol() + "[" + Spelling.abbreviate(link.list(typeArgs)) + "]",
            name.shown() + ELIDED_ARGUMENTS);
  }

  /** Names the code for a method, declared or promoted, that takes exactly the given receiver. */
  public Name method(Type receiver, Func method) {
    Type base = Types.withoutPointer(receiver);
    GoPackage home = base instanceof NamedType named ? named.symbol().pkg() : null;
    String selector =
        "."
            + (method.answersTo(home, method.name())
                ? method.name()
                : qualify(method.pkg(), method.name()));
    if (!(base instanceof NamedType named)) {
      String symbol = "go:" + receiverName(receiver, link.of(base)) + selector;
      return new Name(symbol, symbol);
    }
    String full = link.localName(named);
    String unique = named.isInstance() ? Spelling.abbreviate(full) : full;
    String shown = named.isInstance() ? named.name() + ELIDED_ARGUMENTS : full;
    return new Name(
        qualify(home, receiverName(receiver, unique) + selector),
        qualify(home, receiverName(receiver, shown) + selector));
  }

  /** Returns a short string that identical types, and only they, share in all compilations. */
  public String linkString(Type type) {
    return link.of(type);
  }

  private static String receiverName(Type receiver, String base) {
    return receiver instanceof PointerType ? "(*" + base + ")" : base;
  }

  private static String declared(Symbol symbol) {
    for (Directive directive : symbol.directives()) {
      if (directive.name().equals("go:linkname") && directive.arguments().size() == 2) {
        return directive.arguments().getLast();
      }
    }
    return qualify(symbol.pkg(), symbol.name());
  }
}
