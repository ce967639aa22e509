package lathe.go.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Const;
import lathe.go.types.Func;
import lathe.go.types.NamedType;
import lathe.go.types.Symbol;
import lathe.go.types.TypeLimitException;
import lathe.go.types.TypeName;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/**
 * Works out package-level declarations when they are first mentioned, and finds the cycles among
 * them.
 *
 * <p>A defined type exists before its definition, so types may mention each other freely. An alias
 * is nothing but its right side; the defined types that it mentions therefore wait until it is
 * known, since they may mention it in turn.
 */
final class Resolver {
  /** Bounds the recursion, as the parser does within one declaration. */
  private static final int LONGEST_CHAIN = 100_000;

  private final Context c;
  private final Map<Symbol, Declaration> declarations = new IdentityHashMap<>();

  /** The unfinished declarations, outermost first, and the index of each. */
  private final List<Symbol> path = new ArrayList<>();

  private final Map<Symbol, Integer> pathIndex = new IdentityHashMap<>();
  private final Deque<NamedType> unvalidated = new ArrayDeque<>();
  private int unfinishedTypes;
  private int unfinishedAliases;

  Resolver(Context c) {
    this.c = c;
  }

  void register(Declaration declaration) {
    declarations.put(declaration.symbol, declaration);
    if (declaration.symbol instanceof TypeName
        && declaration.symbol.type() instanceof NamedType named) {
      named.supplyDefinition(
          () -> {
            start(declaration);
            return requireNonNull(named.definition());
          });
    }
  }

  @Nullable Declaration declarationOf(Symbol symbol) {
    return declarations.get(symbol);
  }

  /** Tells whether asking for the definition of a type would start no declaration. */
  boolean hasStarted(TypeName symbol) {
    Declaration declaration = declarations.get(symbol);
    return declaration == null || declaration.started;
  }

  boolean hasUnfinishedTypes() {
    return unfinishedTypes > 0;
  }

  boolean isIdle() {
    return path.isEmpty();
  }

  void resolveAll(List<Declaration> all) {
    rejectNameCycles(all);
    // The order decides only which member of a cycle is blamed; this one agrees with gc.
    all.stream()
        .sorted(Comparator.comparingInt(Resolver::rank))
        .forEach(declaration -> resolve(declaration.symbol, false));
  }

  private static int rank(Declaration declaration) {
    return declaration.syntax instanceof Decl.TypeDecl type ? type.isAlias() ? 1 : 0 : 2;
  }

  /**
   * Tells whether an expression is a function whose signature is being worked out, or a variable
   * that takes its type from one. Its size is known, although its type is not.
   */
  boolean isUnfinishedFunction(Expr expr) {
    Expr operand = expr.unparen() instanceof Expr.Index index ? index.operand() : expr.unparen();
    if (isIdle() || !(operand instanceof Expr.Name name)) {
      return false;
    }
    Symbol symbol = c.names.lookup(name.value());
    Declaration declaration = declarations.get(symbol);
    if (declaration != null
        && declaration.syntax instanceof Decl.Var syntax
        && syntax.type() == null
        && declaration.index < syntax.values().size()
        && syntax.values().get(declaration.index) instanceof Expr.Name value) {
      symbol = c.pkg.lookup(value.value());
    }
    return symbol instanceof Func && pathIndex.containsKey(symbol);
  }

  /** Rejects types that are declared as each other, with no type literal between them. */
  private void rejectNameCycles(List<Declaration> all) {
    Set<Symbol> seen = new HashSet<>();
    for (Declaration first : all) {
      List<Symbol> chain = new ArrayList<>();
      Symbol next = first.symbol;
      while (next instanceof TypeName && seen.add(next)) {
        chain.add(next);
        next =
            requireNonNull(declarations.get(next)).syntax instanceof Decl.TypeDecl syntax
                    && syntax.typeParameters().isEmpty()
                    && syntax.type() instanceof Expr.Name name
                ? c.pkg.lookup(name.value())
                : null;
      }
      if (next != null && chain.contains(next)) {
        reportCycle(chain.subList(chain.indexOf(next), chain.size()));
        requireNonNull(declarations.get(next)).started = true;
        next.setType(BasicType.INVALID);
      }
    }
  }

  /**
   * Makes sure that a symbol has its type, and tells whether the mention of it is sound.
   *
   * @param asType whether the symbol is mentioned where only a type can stand
   */
  boolean resolve(Symbol symbol, boolean asType) {
    if (c.agenda.isSettled()) {
      return true;
    }
    boolean isDefinedType = symbol instanceof TypeName && symbol.hasType();
    Integer index = pathIndex.get(symbol);
    if (index != null) {
      return (isDefinedType && !asType) || acceptCycle(symbol, path.subList(index, path.size()));
    }
    Declaration declaration = declarations.get(symbol);
    if (declaration == null || declaration.started) {
      return true;
    }
    if (!isDefinedType) {
      start(declaration);
    } else if (!asType || unfinishedAliases == 0) {
      ((NamedType) symbol.type()).definition();
    }
    return true;
  }

  private boolean acceptCycle(Symbol symbol, List<Symbol> cycle) {
    long values = cycle.stream().filter(s -> s instanceof Var || s instanceof Const).count();
    if (values == cycle.size()) {
      // The order of initialisation reports this one, and tells it better.
      return symbol instanceof Var && symbol.hasType();
    }
    if (symbol instanceof TypeName
        && symbol.hasType()
        && (values == 0 || c.frame.inTypeParamList)) {
      return true;
    }
    reportCycle(cycle);
    symbol.setType(BasicType.INVALID);
    return false;
  }

  private void start(Declaration declaration) {
    declaration.group.forEach(member -> member.started = true);
    if (path.size() >= LONGEST_CHAIN) {
      c.progress = declaration.syntax;
      throw new TypeLimitException(
          "more than " + LONGEST_CHAIN + " declarations each need the next one");
    }
    Frame frame = new Frame(declaration.file, declaration.group.getFirst());
    c.within(frame, () -> track(declaration.symbol, () -> work(declaration)));
  }

  private void work(Declaration declaration) {
    switch (declaration.syntax) {
      case Decl.Const syntax ->
          c.valueDeclarations.constant((Const) declaration.symbol, syntax, declaration.index);
      case Decl.Var syntax ->
          c.valueDeclarations.variables(
              declaration.group.stream().map(member -> (Var) member.symbol).toList(),
              syntax,
              declaration.index);
      case Decl.TypeDecl syntax -> c.typeDeclarations.define((TypeName) declaration.symbol, syntax);
      case Decl.Func syntax -> {
        c.signatures.declareFunction((Func) declaration.symbol, syntax);
        // Only what the body mentions must be initialised before a call.
        declaration.dependencies.clear();
      }
      case Decl.Import _ -> throw new IllegalStateException("imports are not resolved on demand");
    }
  }

  /** Runs the work of a declaration, during which its symbol counts as unfinished. */
  void track(Symbol symbol, Runnable work) {
    int types = symbol instanceof TypeName ? 1 : 0;
    int aliases = symbol.hasType() ? 0 : types;
    if (types > 0 && symbol.type() instanceof NamedType named) {
      unvalidated.add(named);
    }
    pathIndex.put(symbol, path.size());
    path.add(symbol);
    unfinishedTypes += types;
    unfinishedAliases += aliases;
    work.run();
    unfinishedTypes -= types;
    unfinishedAliases -= aliases;
    pathIndex.remove(path.removeLast());
    while (unfinishedTypes == 0 && !unvalidated.isEmpty()) {
      c.finiteness.isFinite(unvalidated.remove());
    }
  }

  /** Reports that the definition of a type is needed to work it out; false if that is not so. */
  boolean reportIfUnfinished(TypeName symbol) {
    Integer index = pathIndex.get(symbol);
    if (index != null) {
      reportCycle(path.subList(index, path.size()));
    }
    return index != null;
  }

  /** Reports declarations of which each refers to the next, at the earliest of them. */
  void reportCycle(List<? extends Symbol> members) {
    List<Symbol> cycle = new ArrayList<>(members);
    Symbol first = Collections.min(cycle, Comparator.comparing(Symbol::position));
    Collections.rotate(cycle, -cycle.indexOf(first));
    boolean isType = first instanceof TypeName;
    String what = isType ? "invalid recursive type" : "invalid cycle in declaration";
    if (cycle.size() == 1) {
      c.error(first.position(), "%s: %s refers to itself", what, first);
    } else {
      c.error(first.position(), "%s %s%s%s", what, isType ? "" : "of ", first, steps(cycle));
    }
  }

  /** Lists the references of a cycle, one to a line. */
  static String steps(List<Symbol> cycle) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < cycle.size(); i++) {
      Symbol symbol = cycle.get(i);
      text.append("\n\t").append(symbol.position()).append(": ").append(symbol);
      text.append(" refers to ").append(cycle.get((i + 1) % cycle.size()));
    }
    return text.toString();
  }

  /** Notes that the current declaration mentions a constant, variable or function. */
  void dependOn(Symbol symbol) {
    Declaration current = c.frame.declaration;
    Declaration target = symbol.pkg() == c.pkg ? declarations.get(symbol) : null;
    if (current != null && target != null) {
      current.dependencies.add(target);
    }
  }
}
