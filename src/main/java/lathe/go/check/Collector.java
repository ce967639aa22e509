package lathe.go.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lathe.go.release.Change;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Field;
import lathe.go.syntax.GoFile;
import lathe.go.types.Const;
import lathe.go.types.Func;
import lathe.go.types.GoVersion;
import lathe.go.types.NamedType;
import lathe.go.types.Symbol;
import lathe.go.types.TypeName;
import lathe.go.types.Var;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Makes a symbol for each package-level declaration, and attaches methods to their types. */
final class Collector {
  /** Build constraints cannot select a language older than the one that gave them that power. */
  private static final GoVersion OLDEST_FILE_VERSION = new GoVersion(21);

  private final Context c;
  private final List<Declaration> declarations = new ArrayList<>();

  Collector(Context c) {
    this.c = c;
  }

  /** Returns the declarations in source order. */
  List<Declaration> collect(List<GoFile> files) {
    List<FileScope> scopes = new ArrayList<>();
    for (GoFile file : files) {
      Expr.Name name = file.packageName();
      if (name.isBlank()) {
        c.error(name, "invalid package name _");
      }
      if (name.value().equals(c.pkg.name())) {
        FileScope scope = scopeOf(file);
        scopes.add(scope);
        c.within(new Frame(scope, null), () -> collect(file));
      } else {
        c.error(file, "package %s; expected package %s", name, c.pkg.name());
      }
    }
    scopes.forEach(c.imports::reportConflicts);
    for (Declaration declaration : declarations) {
      if (declaration.syntax instanceof Decl.Func function && function.receiver() != null) {
        attach((Func) declaration.symbol, function.receiver().type());
      }
    }
    return declarations;
  }

  private FileScope scopeOf(GoFile file) {
    GoVersion declared = file.goVersion() == null ? null : GoVersion.parse(file.goVersion());
    GoVersion version = c.options.version();
    if (declared != null) {
      if (declared.minor() > c.options.release().minor()) {
        c.error(file.packageName(), "file requires newer Go version %s", declared);
      }
      version = declared.isAtLeast(OLDEST_FILE_VERSION.minor()) ? declared : OLDEST_FILE_VERSION;
    }
    c.info.recordVersion(file.position().physicalFile(), version);
    return new FileScope(version, version.equals(declared));
  }

  private void collect(GoFile file) {
    file.imports().forEach(declaration -> c.imports.declare(declaration, c.frame.file));
    for (Decl declaration : file.decls()) {
      switch (declaration) {
        case Decl.Const constants -> constants(constants);
        case Decl.Var variables -> variables(variables);
        case Decl.TypeDecl type ->
            declare(type.name(), c.typeDeclarations.newSymbol(type), type, 0);
        case Decl.Func function -> function(function);
        case Decl.Import imported -> c.imports.declare(imported, c.frame.file);
      }
    }
  }

  private void constants(Decl.Const syntax) {
    for (int i = 0; i < syntax.names().size(); i++) {
      Expr.Name name = syntax.names().get(i);
      declare(name, new Const(name.value(), c.pkg, name.position()), syntax, i);
    }
    c.valueDeclarations.checkCounts(syntax);
  }

  private void variables(Decl.Var syntax) {
    int first = declarations.size();
    for (int i = 0; i < syntax.names().size(); i++) {
      Expr.Name name = syntax.names().get(i);
      Var variable = new Var(Var.Kind.PACKAGE, name.value(), c.pkg, name.position());
      variable.setDirectives(syntax.directives());
      declare(name, variable, syntax, i);
    }
    if (ValueDeclarations.sharesOneValue(syntax)) {
      List<Declaration> group = List.copyOf(declarations.subList(first, declarations.size()));
      group.forEach(member -> member.group = group);
    }
    c.valueDeclarations.checkCounts(syntax);
  }

  private void function(Decl.Func syntax) {
    Expr.Name name = syntax.name();
    Func function = new Func(name.value(), c.pkg, name.position());
    function.setDirectives(syntax.directives());
    boolean isInit = syntax.receiver() == null && name.value().equals("init");
    if (syntax.receiver() == null && isEntryPoint(name)) {
      if (!syntax.typeParameters().isEmpty()) {
        c.error(syntax.typeParameters().getFirst(), "func %s must have no type parameters", name);
      }
      if (!syntax.type().parameters().isEmpty() || !syntax.type().results().isEmpty()) {
        c.error(name, "func %s must have no arguments and no return values", name);
      }
    } else if (!syntax.typeParameters().isEmpty()) {
      Field first = syntax.typeParameters().getFirst();
      if (syntax.receiver() == null) {
        c.require(18, first, "type parameter");
      } else if (c.has(Change.GENERIC_METHODS)) {
        c.require(27, first, "generic method");
      }
    }
    if (isInit && syntax.body() == null) {
      c.error(name, "func init must have a body");
    }
    if (isInit || syntax.receiver() != null) {
      register(name, function, syntax, 0);
    } else {
      declare(name, function, syntax, 0);
    }
  }

  private boolean isEntryPoint(Expr.Name name) {
    return name.value().equals("init")
        || (name.value().equals("main") && c.pkg.name().equals("main"));
  }

  private void declare(Expr.Name name, Symbol symbol, Decl syntax, int index) {
    if (isEntryPoint(name) && !(symbol instanceof Func)) {
      c.error(name, "cannot declare %s - must be func", name);
    } else if (!name.isBlank()) {
      Symbol old = c.pkg.declare(symbol);
      if (old != null) {
        c.names.reportRedeclared(name.position(), old);
      }
    }
    register(name, symbol, syntax, index);
  }

  private void register(Expr.Name name, Symbol symbol, Decl syntax, int index) {
    Declaration declaration =
        new Declaration(symbol, syntax, c.frame.file, index, declarations.size());
    declarations.add(declaration);
    c.resolver.register(declaration);
    c.info.recordDefinition(name, symbol);
  }

  private void attach(Func method, Expr receiver) {
    Signatures.Receiver parts = Signatures.Receiver.of(receiver);
    NamedType base = baseOf(parts);
    if (base == null || method.isBlank()) {
      return;
    }
    int index = base.indexOfMethod(c.pkg, method.name());
    if (index < 0) {
      base.addMethod(method);
    } else {
      Position first = base.methods().get(index).position();
      c.error(method.position(), "method %s.%s already declared at %s", base.name(), method, first);
    }
  }

  /** Follows aliases, by syntax alone, to the defined type that a receiver names. */
  private @Nullable NamedType baseOf(Signatures.Receiver receiver) {
    Set<Symbol> seen = new HashSet<>();
    Signatures.Receiver link = receiver;
    int pointers = 0;
    while (link.base() instanceof Expr.Name name
        && c.pkg.lookup(name.value()) instanceof TypeName symbol
        && seen.add(symbol)
        && requireNonNull(c.resolver.declarationOf(symbol)).syntax
            instanceof Decl.TypeDecl syntax) {
      pointers += link.isPointer() ? 1 : 0;
      if (!syntax.isAlias()) {
        return pointers <= 1 ? (NamedType) symbol.type() : null;
      }
      link = Signatures.Receiver.of(syntax.type());
      if (!link.typeParams().isEmpty()) {
        c.signatures.noteInstanceAlias(receiver.base(), syntax.type());
        return null;
      }
    }
    return null;
  }
}
