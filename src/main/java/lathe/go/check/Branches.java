package lathe.go.check;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Stmt;
import lathe.go.types.Label;
import lathe.source.Diagnostic;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Labels, and the break, continue, goto and fallthrough statements of one function body. */
final class Branches {
  /** A list of statements, with the indices of those that declare variables. */
  private static final class Block {
    final Position start;
    final TreeMap<Integer, Expr> variables = new TreeMap<>();

    Block(Position start) {
      this.start = start;
    }
  }

  /** A statement's index in its block, and the place of the statement that holds that block. */
  private record Place(Block block, int index, @Nullable Place outer) {}

  private record Target(Label label, Place place) {}

  private record Jump(Expr.Name label, Place place) {}

  private final Context c;
  private final Map<String, Target> labels = new HashMap<>();
  private final Set<String> usedLabels = new HashSet<>();
  private final List<Jump> jumps = new ArrayList<>();
  private final Map<String, Stmt> enclosingLabeled = new HashMap<>();
  private final Set<Stmt> exited = Collections.newSetFromMap(new IdentityHashMap<>(4));
  private @Nullable Stmt breakTarget;
  private boolean inLoop;

  private Branches(Context c) {
    this.c = c;
  }

  /** Checks a body, and returns the statements that some {@code break} leaves. */
  static Set<Stmt> check(Context c, Stmt.Block body) {
    Branches branches = new Branches(c);
    branches.block(body.position(), body.statements(), null, null);
    branches.jumps.forEach(branches::checkJump);
    branches.labels.forEach(
        (name, target) -> {
          if (!branches.usedLabels.contains(name)) {
            c.error(target.label().position(), "label %s defined and not used", name);
          }
        });
    return branches.exited;
  }

  /** Checks the bodies of the declared functions that hold none of the parser's errors. */
  static void checkSoundBodies(Context c, List<GoFile> files, List<Diagnostic> errors) {
    TreeSet<Position> damaged = new TreeSet<>(errors.stream().map(Diagnostic::position).toList());
    for (GoFile file : files) {
      for (Decl declaration : file.decls()) {
        if (declaration instanceof Decl.Func function
            && function.body() instanceof Stmt.Block body
            && body.position().compareTo(body.close()) < 0
            && damaged.subSet(body.position(), true, body.close(), true).isEmpty()) {
          check(c, body);
        }
      }
    }
  }

  /**
   * Walks a block.
   *
   * @param atEnd what to say of a final {@code fallthrough}: null outside a case, empty if allowed
   */
  private void block(
      Position start, List<Stmt> statements, @Nullable Place outer, @Nullable String atEnd) {
    Block block = new Block(start);
    for (int i = 0; i < statements.size(); i++) {
      statement(
          statements.get(i), new Place(block, i, outer), i == statements.size() - 1 ? atEnd : null);
    }
  }

  private void statement(Stmt statement, Place place, @Nullable String atEnd) {
    switch (statement) {
      case Stmt.Labeled labeled -> labeled(labeled, place, atEnd);
      case Stmt.Define define ->
          place.block().variables.put(place.index(), define.targets().getFirst());
      case Stmt.DeclStmt group -> {
        if (!group.decls().isEmpty() && group.decls().getFirst() instanceof Decl.Var first) {
          place.block().variables.put(place.index(), first.names().getFirst());
        }
      }
      case Stmt.Block block -> block(block.position(), block.statements(), place, null);
      case Stmt.If branch -> {
        statement(branch.then(), place, null);
        if (branch.otherwise() != null) {
          statement(branch.otherwise(), place, null);
        }
      }
      case Stmt.For loop -> breakable(loop, () -> statement(loop.body(), place, null));
      case Stmt.Range loop -> breakable(loop, () -> statement(loop.body(), place, null));
      case Stmt.Switch choice ->
          breakable(
              choice,
              () -> cases(choice.clauses(), place, "", "cannot fallthrough final case in switch"));
      case Stmt.TypeSwitch choice -> {
        String refusal = "cannot fallthrough in type switch";
        breakable(choice, () -> cases(choice.clauses(), place, refusal, refusal));
      }
      case Stmt.Select choice ->
          breakable(
              choice,
              () ->
                  choice
                      .clauses()
                      .forEach(clause -> block(clause.position(), clause.body(), place, null)));
      case Stmt.Break exit -> breakStatement(exit);
      case Stmt.Continue next -> continueStatement(next);
      case Stmt.Goto jump -> jumps.add(new Jump(jump.label(), place));
      case Stmt.Fallthrough _ -> {
        if (atEnd == null || !atEnd.isEmpty()) {
          c.error(statement, requireNonNullElse(atEnd, "fallthrough statement out of place"));
        }
      }
      default -> {}
    }
  }

  private void cases(List<Stmt.CaseClause> clauses, Place place, String atEnd, String atVeryEnd) {
    for (int i = 0; i < clauses.size(); i++) {
      Stmt.CaseClause clause = clauses.get(i);
      block(clause.position(), clause.body(), place, i < clauses.size() - 1 ? atEnd : atVeryEnd);
    }
  }

  private void labeled(Stmt.Labeled labeled, Place place, @Nullable String atEnd) {
    Expr.Name name = labeled.label();
    Label label = new Label(name.value(), c.pkg, name.position());
    c.info.recordDefinition(name, label);
    if (!name.isBlank()) {
      Target old = labels.putIfAbsent(name.value(), new Target(label, place));
      if (old != null) {
        c.error(name, "label %s already defined at %s", name, old.label().position());
      }
      enclosingLabeled.put(name.value(), labeled.statement());
    }
    statement(labeled.statement(), place, atEnd);
    enclosingLabeled.remove(name.value());
  }

  private void breakable(Stmt statement, Runnable inside) {
    Stmt outerTarget = breakTarget;
    boolean outerInLoop = inLoop;
    breakTarget = statement;
    inLoop |= isLoop(statement);
    inside.run();
    breakTarget = outerTarget;
    inLoop = outerInLoop;
  }

  private static boolean isLoop(Stmt statement) {
    return statement instanceof Stmt.For || statement instanceof Stmt.Range;
  }

  private static boolean isBreakable(Stmt statement) {
    return isLoop(statement)
        || statement instanceof Stmt.Switch
        || statement instanceof Stmt.TypeSwitch
        || statement instanceof Stmt.Select;
  }

  private void breakStatement(Stmt.Break exit) {
    Stmt target =
        exit.label() == null
            ? breakTarget
            : enclosing(exit.label(), "break", Branches::isBreakable);
    if (target != null) {
      exited.add(target);
    } else if (exit.label() == null) {
      c.error(exit, "break is not in a loop, switch, or select");
    }
  }

  private void continueStatement(Stmt.Continue next) {
    if (next.label() != null) {
      enclosing(next.label(), "continue", Branches::isLoop);
    } else if (!inLoop) {
      c.error(next, "continue is not in a loop");
    }
  }

  /** Returns the enclosing statement that has a label, or null after an error. */
  private @Nullable Stmt enclosing(Expr.Name label, String keyword, Predicate<Stmt> suits) {
    Stmt statement = enclosingLabeled.get(label.value());
    if (resolve(label) == null) {
      c.error(label, "%s label not defined: %s", keyword, label);
    } else if (statement == null || !suits.test(statement)) {
      c.error(label, "invalid %s label %s", keyword, label);
    } else {
      return statement;
    }
    return null;
  }

  private @Nullable Target resolve(Expr.Name label) {
    Target target = labels.get(label.value());
    if (target != null) {
      usedLabels.add(label.value());
      c.info.recordUse(label, target.label());
    }
    return target;
  }

  private void checkJump(Jump jump) {
    Expr.Name label = jump.label();
    Target target = resolve(label);
    if (target == null) {
      c.error(label, "label %s not defined", label);
      return;
    }
    Block block = target.place().block();
    Place from = jump.place();
    while (from != null && from.block() != block) {
      from = from.outer();
    }
    if (from == null) {
      c.error(label, "goto %s jumps into block starting at %s", label, block.start);
      return;
    }
    Map.Entry<Integer, Expr> skipped = block.variables.lowerEntry(target.place().index());
    if (skipped != null && skipped.getKey() > from.index()) {
      c.error(
          label,
          "goto %s jumps over declaration of %s at %s",
          label,
          skipped.getValue(),
          skipped.getValue().start());
    }
  }
}
