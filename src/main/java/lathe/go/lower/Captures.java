package lathe.go.lower;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.syntax.Nodes;
import lathe.go.syntax.Stmt;
import lathe.go.syntax.UnaryOp;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.Info;
import lathe.go.types.Selection;
import lathe.go.types.Signature;
import lathe.go.types.Substitution;
import lathe.go.types.Type;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/**
 * Finds, for the local variables of one declaration, which need an address of their own and which
 * each closure uses. A closure gets a copy of a variable that cannot change after the capture.
 */
final class Captures {
  /** Stands for the frame that a defer statement in a range-over-function body adds to. */
  static final Var DEFER_FRAME = Var.unnamed(Var.Kind.LOCAL, BasicType.UNSAFE_POINTER);

  private static final class Usage {
    final Level owner;
    final int loopDepth;
    boolean addressTaken;
    boolean assigned;
    boolean reassigned;
    boolean captured;

    /** The expression that the variable is declared with, unless it is ever assigned to. */
    @Nullable Expr onlyValue;

    Usage(Level owner, int loopDepth) {
      this.owner = owner;
      this.loopDepth = loopDepth;
    }
  }

  /** A function, or the body of a loop over one. */
  static final class Level {
    private final @Nullable Level outer;
    private final boolean isLoopBody;
    private final List<Var> results;
    private final Set<Var> free = new LinkedHashSet<>();
    private int loopDepth;
    private final Set<String> gotoTargets;
    private boolean defers;
    private final Set<Stmt> repeatedDefers = Collections.newSetFromMap(new IdentityHashMap<>());

    private Level(@Nullable Level outer, boolean isLoopBody, List<Var> results) {
      this.outer = outer;
      this.isLoopBody = isLoopBody;
      this.results = results;
      gotoTargets = isLoopBody ? requireNonNull(outer).gotoTargets : new HashSet<>();
    }

    /** Returns the variables of outer functions that this one or an inner one uses. */
    List<Var> free() {
      return List.copyOf(free);
    }

    boolean defers() {
      return defers;
    }

    /** Tells whether some defer statement may run more than once in a call. */
    boolean defersRepeatedly() {
      return !repeatedDefers.isEmpty();
    }

    boolean repeats(Stmt.Defer statement) {
      return repeatedDefers.contains(statement);
    }
  }

  private final Info info;
  private final Substitution substitution;
  private final Map<Var, Usage> usages = new IdentityHashMap<>();
  private final Map<Stmt.Block, Level> levels = new IdentityHashMap<>();
  private Level level = new Level(null, false, List.of());

  Captures(Info info, Substitution substitution) {
    this.info = info;
    this.substitution = substitution;
  }

  /** Returns the facts about the function or loop that has this body. */
  Level of(Stmt.Block body) {
    return requireNonNull(levels.get(body));
  }

  boolean isAddressTaken(Var variable) {
    Usage usage = usages.get(variable);
    return usage != null && usage.addressTaken;
  }

  /** Tells whether a statement other than its declaration assigns to the variable or a part. */
  boolean isAssigned(Var variable) {
    Usage usage = usages.get(variable);
    return usage != null && usage.assigned;
  }

  boolean isCaptured(Var variable) {
    Usage usage = usages.get(variable);
    return usage != null && usage.captured;
  }

  /** Returns the expression that gives a variable the only value it ever has, or null. */
  @Nullable Expr onlyValueOf(Var variable) {
    Usage usage = usages.get(variable);
    return usage == null || usage.addressTaken ? null : usage.onlyValue;
  }

  /** Tells whether a variable may change once a closure has it. */
  boolean changesAfterCapture(Var variable) {
    Usage usage = usages.get(variable);
    return usage != null
        && (usage.addressTaken || usage.reassigned || variable.kind() == Var.Kind.RESULT);
  }

  void analyseFunction(Signature signature, Stmt.Block body) {
    Level outer = level;
    level = new Level(outer, false, signature.results());
    levels.put(body, level);
    Nodes.walk(body, this::noteGoto);
    declare(signature.receiver());
    signature.params().forEach(this::declare);
    signature.results().forEach(this::declare);
    analyse(body);
    level = outer;
  }

  private boolean noteGoto(Node node) {
    if (node instanceof Stmt.Goto jump) {
      level.gotoTargets.add(jump.label().value());
    }
    return !(node instanceof Expr);
  }

  void analyse(@Nullable Node root) {
    if (root != null) {
      Nodes.walk(root, this::visit);
    }
  }

  /** Returns whether the walk should go on to the node's children. */
  private boolean visit(Node node) {
    switch (node) {
      case Expr.Name name -> visitName(name);
      case Expr.FuncLit literal -> {
        analyseFunction((Signature) info.typeOf(literal), literal.body());
        return false;
      }
      case Expr.Unary(_, UnaryOp op, Expr operand) when op == UnaryOp.ADDRESS ->
          takeAddress(operand);
      case Expr.Slice slice when isArray(slice.operand()) -> takeAddress(slice.operand());
      case Expr.Selector selector -> {
        Selection selection = info.selectionOf(selector);
        if (selection != null
            && selection.kind() == Selection.Kind.METHOD_VALUE
            && selection.member().needsAddress()) {
          takeAddress(selector.operand());
        }
      }
      case Expr.FuncType _,
          Expr.StructType _,
          Expr.InterfaceType _,
          Decl.Const _,
          Decl.TypeDecl _ -> {
        return false;
      }
      case Stmt statement -> {
        return visitStatement(statement);
      }
      default -> {}
    }
    return !(node instanceof Expr expr) || info.constantOf(expr) == null;
  }

  private boolean visitStatement(Stmt statement) {
    switch (statement) {
      case Stmt.Assign(_, List<Expr> targets, List<Expr> values) -> assign(targets, values);
      case Stmt.Define(_, List<Expr> targets, List<Expr> values) -> assign(targets, values);
      case Stmt.OpAssign(_, _, Expr target, Expr value) -> assign(List.of(target), List.of(value));
      case Stmt.IncDec(_, _, Expr target) -> assign(List.of(target), List.of());
      case Stmt.For loop -> visitFor(loop);
      case Stmt.Range loop -> visitRange(loop);
      default -> {
        noteEffects(statement);
        return true;
      }
    }
    return false;
  }

  private void noteEffects(Stmt statement) {
    switch (statement) {
      case Stmt.TypeSwitch choice -> choice.clauses().forEach(c -> declare(info.variableOf(c)));
      // A label may be the head of a loop that lasts to the end of the function.
      case Stmt.Labeled labeled when level.gotoTargets.contains(labeled.label().value()) ->
          level.loopDepth++;
      case Stmt.Return _ when level.isLoopBody -> sourceFunction().results.forEach(this::use);
      case Stmt.Defer _ -> {
        Level function = sourceFunction();
        function.defers = true;
        if (level != function || level.loopDepth > 0) {
          function.repeatedDefers.add(statement);
        }
        for (Level inner = level; inner != function; inner = requireNonNull(inner.outer)) {
          inner.free.add(DEFER_FRAME);
        }
      }
      default -> {}
    }
  }

  private Level sourceFunction() {
    Level function = level;
    while (function.isLoopBody) {
      function = requireNonNull(function.outer);
    }
    return function;
  }

  private void visitFor(Stmt.For loop) {
    analyse(loop.init());
    level.loopDepth++;
    if (info.versionAt(loop.position()).hasPerIterationVariables()) {
      // Each iteration declares them anew, and runs the post statement first.
      Loops.declaredBy(info, loop).forEach(this::declare);
    }
    analyse(loop.post());
    analyse(loop.condition());
    analyse(loop.body());
    level.loopDepth--;
  }

  private void visitRange(Stmt.Range loop) {
    analyse(loop.operand());
    boolean shared = !info.versionAt(loop.position()).hasPerIterationVariables();
    if (shared && loop.defines()) {
      loop.targets().forEach(this::analyse);
    }
    Level outer = level;
    outer.loopDepth++;
    if (underlying(loop.operand()) instanceof Signature) {
      level = new Level(outer, true, List.of());
      levels.put(loop.body(), level);
    }
    for (Expr target : loop.targets()) {
      if (shared && loop.defines() && target instanceof Expr.Name name) {
        Var variable = (Var) info.definitionOf(name);
        use(variable);
        markReassigned(variable);
      } else {
        assign(List.of(target), List.of());
      }
    }
    analyse(loop.body());
    outer.loopDepth--;
    level = outer;
  }

  private void assign(List<Expr> targets, List<Expr> values) {
    values.forEach(this::analyse);
    targets.forEach(this::analyse);
    for (int i = 0; i < targets.size(); i++) {
      Expr.Name root = rootOf(targets.get(i));
      if (root != null && info.useOf(root) instanceof Var variable) {
        markReassigned(variable);
      } else if (root != null
          && usages.get(info.definitionOf(root)) instanceof Usage usage
          && targets.size() == values.size()) {
        usage.onlyValue = values.get(i);
      }
    }
  }

  private void markReassigned(@Nullable Var variable) {
    Usage usage = usages.get(variable);
    if (usage != null) {
      usage.assigned = true;
      usage.reassigned = true;
      usage.onlyValue = null;
    }
  }

  private void takeAddress(Expr operand) {
    Expr.Name root = rootOf(operand);
    Usage usage = root != null && info.useOf(root) instanceof Var used ? usages.get(used) : null;
    if (usage != null) {
      usage.addressTaken = true;
    }
  }

  /** Returns the name of the variable that an expression is a part of, if there is one. */
  private Expr.@Nullable Name rootOf(Expr expr) {
    return switch (expr.unparen()) {
      case Expr.Name name -> name;
      case Expr.Index index when isArray(index.operand()) -> rootOf(index.operand());
      case Expr.Selector selector -> {
        Selection selection = info.selectionOf(selector);
        boolean inside = selection != null && !selection.member().indirect();
        yield inside ? rootOf(selector.operand()) : null;
      }
      default -> null;
    };
  }

  private boolean isArray(Expr expr) {
    return underlying(expr) instanceof ArrayType;
  }

  private Type underlying(Expr expr) {
    return substitution.apply(info.typeOf(expr)).underlying();
  }

  private void visitName(Expr.Name name) {
    if (info.useOf(name) instanceof Var variable) {
      use(variable);
    } else if (info.definitionOf(name) instanceof Var variable) {
      declare(variable);
    }
  }

  private void declare(@Nullable Var variable) {
    if (variable != null) {
      usages.put(variable, new Usage(level, level.loopDepth));
    }
  }

  private void use(@Nullable Var variable) {
    Usage usage = usages.get(variable);
    if (variable == null || usage == null || usage.owner == level) {
      return;
    }
    // Assignments in straight code before the first capture do not concern the closure.
    if (!usage.captured && usage.owner.loopDepth == usage.loopDepth) {
      usage.reassigned = false;
    }
    usage.captured = true;
    for (Level inner = level; inner != usage.owner; inner = requireNonNull(inner.outer)) {
      inner.free.add(variable);
    }
  }
}
