package lathe.go.check;

import java.util.HashSet;
import java.util.Set;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Builtin;
import lathe.go.types.Const;
import lathe.go.types.Func;
import lathe.go.types.Label;
import lathe.go.types.Mode;
import lathe.go.types.Nil;
import lathe.go.types.PackageName;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.TypeName;
import lathe.go.types.Universe;
import lathe.go.types.Var;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Declares and resolves identifiers, and finds the local variables that are never used. */
final class Names {
  private final Context c;
  private final Set<Var> unused = new HashSet<>();

  Names(Context c) {
    this.c = c;
  }

  Var newLocal(Expr.Name name) {
    Var variable = new Var(Var.Kind.LOCAL, name.value(), c.pkg, name.position());
    if (!name.isBlank()) {
      unused.add(variable);
      c.stackFrames.addLocal(variable);
    }
    return variable;
  }

  /** Declares a symbol in the current block. */
  void declare(Expr.Name name, Symbol symbol) {
    c.info.recordDefinition(name, symbol);
    Symbol old = name.isBlank() ? null : c.frame.scope.declare(symbol);
    if (old != null) {
      reportRedeclared(name.position(), old);
      if (symbol instanceof Var variable) {
        markUsed(variable);
      }
    }
  }

  void reportRedeclared(Position position, Symbol old) {
    c.error(position, "%s redeclared in this block%s", old, otherDeclaration(old));
  }

  static String otherDeclaration(Symbol symbol) {
    return symbol.position().isKnown()
        ? "\n\t" + symbol.position() + ": other declaration of " + symbol
        : "";
  }

  /** Counts a variable as used, and tells whether it was unused so far. */
  boolean markUsed(Var variable) {
    return unused.remove(variable);
  }

  void reportUnusedVariables() {
    unused.forEach(variable -> c.error(variable.position(), "declared and not used: %s", variable));
  }

  /** Returns what a name denotes here; a dot import that provides it counts as used. */
  @Nullable Symbol lookup(String name) {
    Symbol symbol = c.frame.scope.lookup(name);
    if (symbol != null) {
      return symbol;
    }
    FileScope.Entry imported = c.frame.file.entries.get(name);
    if (imported != null) {
      if (imported.symbol() != imported.through()) {
        c.imports.markUsed(imported.through());
      }
      return imported.symbol();
    }
    symbol = c.pkg.lookup(name);
    return symbol != null ? symbol : Universe.lookup(name);
  }

  /** Checks the target of an assignment; being assigned to is no use of a variable. */
  Operand target(Expr expr) {
    if (expr.unparen() instanceof Expr.Name name
        && c.frame.scope.lookup(name.value()) instanceof Var variable
        && unused.contains(variable)) {
      Operand x = c.expressions.value(expr);
      unused.add(variable);
      return x;
    }
    return c.expressions.value(expr);
  }

  /**
   * Checks an identifier.
   *
   * @param asType whether only a type can stand here
   */
  Operand identifier(Expr.Name name, boolean asType) {
    Symbol symbol = lookup(name.value());
    if (symbol == null) {
      return name.isBlank()
          ? c.fail(name, "cannot use _ as value or type")
          : c.fail(name, "undefined: %s", name);
    }
    boolean cameWithGenerics =
        symbol.pkg() == null && (name.value().equals("any") || name.value().equals("comparable"));
    if (cameWithGenerics && !c.require(18, name, "predeclared %s", name)) {
      return Operand.invalid(name);
    }
    c.info.recordUse(name, symbol);
    if (symbol.pkg() == null
        && symbol instanceof TypeName
        && symbol.type() instanceof BasicType basic) {
      c.reporter.noteSpelling(basic, symbol.name());
    }
    if (symbol instanceof Var variable && variable.kind() == Var.Kind.LOCAL) {
      markUsed(variable);
    }
    if (asType && !(symbol instanceof TypeName)) {
      return c.fail(name, "%s (%s) is not a type", name, kindOf(symbol));
    }
    if (!(symbol instanceof TypeName)) {
      c.resolver.dependOn(symbol);
    }
    return c.resolver.resolve(symbol, asType) ? operand(name, symbol) : Operand.invalid(name);
  }

  /** Returns the operand for a resolved symbol that an identifier, perhaps qualified, denotes. */
  Operand operand(Expr expr, Symbol symbol) {
    Type type = symbol.type();
    return switch (symbol) {
      case Const constant when constant == Universe.IOTA ->
          c.frame.iota == null
              ? c.fail(expr, "cannot use iota outside constant declaration")
              : Operand.ofConstant(expr, type, c.frame.iota);
      case Const constant ->
          constant.hasValue()
              ? Operand.ofConstant(expr, type, constant.value())
              : Operand.invalid(expr);
      case Var _ ->
          type == BasicType.INVALID ? Operand.invalid(expr) : Operand.of(expr, Mode.VARIABLE, type);
      case Func _ -> Operand.ofValue(expr, type);
      case TypeName _ -> Operand.ofType(expr, type);
      case Builtin _ -> Operand.of(expr, Mode.BUILTIN, type);
      case Nil _ -> Operand.of(expr, Mode.NIL, type);
      case PackageName _, Label _ -> c.fail(expr, "use of package %s not in selector", expr);
    };
  }

  /** Returns the identifier in {@code name}, {@code pkg.name} or either with type arguments. */
  static Expr.@Nullable Name identifierOf(Expr expr) {
    return switch (expr.unparen()) {
      case Expr.Name name -> name;
      case Expr.Selector selector -> selector.name();
      case Expr.Index index -> identifierOf(index.operand());
      default -> null;
    };
  }

  /** Returns the symbol that a checked identifier, perhaps qualified or instantiated, denotes. */
  @Nullable Symbol symbolOf(Expr expr) {
    Expr.Name name = identifierOf(expr);
    return name == null ? null : c.info.useOf(name);
  }

  private static String kindOf(Symbol symbol) {
    return switch (symbol) {
      case Const _ -> "constant";
      case Var variable ->
          switch (variable.kind()) {
            case PACKAGE -> "package-level variable";
            case LOCAL -> "local variable";
            case RECEIVER -> "receiver";
            case PARAM -> "parameter";
            case RESULT -> "result variable";
            case FIELD -> "struct field";
          };
      case Func _ -> "function";
      case TypeName _ -> "type";
      case Builtin _ -> "built-in function";
      case Nil _ -> "untyped nil";
      case PackageName _ -> "package name";
      case Label _ -> "label";
    };
  }
}
