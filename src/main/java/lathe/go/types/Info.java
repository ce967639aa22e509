package lathe.go.types;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import lathe.go.constant.Constant;
import lathe.go.release.GoRelease;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Stmt;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/**
 * The facts about a syntax tree, keyed by the identity of its nodes.
 *
 * <p>Every expression that is evaluated at run time has a typed type. An untyped constant, {@code
 * nil}, comparison or shift has the type that its context gives it; a constant is rounded to that
 * type. That type may be a type parameter, and the constant must then be converted to the argument.
 * A constant that is assigned to an interface has its default type, whereas {@code nil} has the
 * interface type. Untyped types remain only inside constant expressions and declarations.
 *
 * <p>Names that are declared, blank targets, field keys, labels, the name after a selector's dot,
 * package qualifiers and {@link Expr.KeyValue} nodes have no type.
 */
public final class Info {
  private final IdentityHashMap<Expr, Typed> typed = new IdentityHashMap<>();
  private final IdentityHashMap<Expr.Name, Symbol> definitions = new IdentityHashMap<>();
  private final IdentityHashMap<Expr.Name, Symbol> uses = new IdentityHashMap<>();
  private final IdentityHashMap<Expr.Selector, Selection> selections = new IdentityHashMap<>();
  private final IdentityHashMap<Expr.Name, Instantiation> instantiations = new IdentityHashMap<>();
  private final IdentityHashMap<Stmt.CaseClause, Var> clauseVariables = new IdentityHashMap<>();
  private final IdentityHashMap<Expr.KeyValue, List<Integer>> fieldPaths = new IdentityHashMap<>();
  private final Map<String, GoVersion> versions = new HashMap<>();

  /** Returns the mode, type and value of an expression, or null if it has no type. */
  public @Nullable Typed find(Expr expr) {
    return typed.get(expr);
  }

  /**
   * Returns the type of an expression. For a function literal it is the signature whose variables
   * the body uses; for a generic function that is instantiated, the signature of the instance. A
   * composite literal whose {@code &T} is elided has the pointer type.
   */
  public Type typeOf(Expr expr) {
    return require(expr).type();
  }

  public Mode modeOf(Expr expr) {
    return require(expr).mode();
  }

  /** Returns the value of a constant expression, or null for any other. */
  public @Nullable Constant constantOf(Expr expr) {
    Typed facts = typed.get(expr);
    return facts == null ? null : facts.value();
  }

  private Typed require(Expr expr) {
    Typed facts = typed.get(expr);
    if (facts == null) {
      throw new IllegalArgumentException("the expression at " + expr.position() + " has no type");
    }
    return facts;
  }

  /**
   * Returns the symbol that a name declares, even a blank one. It is null for a variable that
   * {@code :=} only assigns, and for the name that a type switch binds.
   */
  public @Nullable Symbol definitionOf(Expr.Name name) {
    return definitions.get(name);
  }

  /** Returns the symbol that a name refers to; that after a selector's dot has one too. */
  public @Nullable Symbol useOf(Expr.Name name) {
    return uses.get(name);
  }

  /** Returns the symbol that a name declares or refers to; null for an assignment to blank. */
  public @Nullable Symbol symbolOf(Expr.Name name) {
    Symbol symbol = uses.get(name);
    return symbol != null ? symbol : definitions.get(name);
  }

  /** Returns the meaning of a selector, or null if it is a qualified identifier. */
  public @Nullable Selection selectionOf(Expr.Selector selector) {
    return selections.get(selector);
  }

  /** Returns the type arguments at a use of a generic name: the {@code F} of {@code p.F[int]}. */
  public @Nullable Instantiation instantiationOf(Expr.Name name) {
    return instantiations.get(name);
  }

  /** Returns the variable that a type switch binds in one clause, if it binds a name. */
  public @Nullable Var variableOf(Stmt.CaseClause clause) {
    return clauseVariables.get(clause);
  }

  /**
   * Returns the {@link Member#path} of the field that an element of a struct literal sets, which
   * passes through no pointer. It is empty for an element of any other literal.
   */
  public List<Integer> fieldPathOf(Expr.KeyValue element) {
    return fieldPaths.getOrDefault(element, List.of());
  }

  /** Returns the language version of the file that holds a position. */
  public GoVersion versionAt(Position position) {
    return versions.getOrDefault(position.physicalFile(), GoVersion.of(GoRelease.NEWEST));
  }

  public void record(Expr expr, Typed facts) {
    typed.put(expr, facts);
  }

  public void recordDefinition(Expr.Name name, Symbol symbol) {
    definitions.put(name, symbol);
  }

  public void recordUse(Expr.Name name, Symbol symbol) {
    uses.put(name, symbol);
  }

  public void recordSelection(Expr.Selector selector, Selection selection) {
    selections.put(selector, selection);
  }

  public void recordInstantiation(Expr.Name name, Instantiation instantiation) {
    instantiations.put(name, instantiation);
  }

  public void recordVariable(Stmt.CaseClause clause, Var variable) {
    clauseVariables.put(clause, variable);
  }

  public void recordFieldPath(Expr.KeyValue element, List<Integer> path) {
    fieldPaths.put(element, path);
  }

  public void recordVersion(String physicalFile, GoVersion version) {
    versions.put(physicalFile, version);
  }
}
