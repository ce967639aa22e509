package lathe.go.check;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import lathe.go.syntax.Decl;
import lathe.go.types.Const;
import lathe.go.types.Initializer;
import lathe.go.types.Symbol;
import lathe.go.types.Var;

/**
 * Orders the package-level variables (specification: "Package initialization").
 *
 * <p>The next variable is always the earliest whose dependencies are done. Constants and groups of
 * mutually recursive functions take part as steps that cost nothing and go first, so the transitive
 * dependencies never have to be listed.
 */
final class InitializationOrder {
  /** Each further cycle of a component takes another search of it. */
  private static final int MOST_CYCLES = 10;

  /** A strongly connected set of declarations; in a sound package, a variable is alone in one. */
  private static final class Step {
    final Declaration first;
    final List<Step> dependents = new ArrayList<>();
    int waitingFor;

    Step(Declaration first) {
      this.first = first;
    }

    int priority() {
      return first.symbol instanceof Var ? first.order : -1;
    }
  }

  private final Context c;

  InitializationOrder(Context c) {
    this.c = c;
  }

  private static Collection<Declaration> dependencies(Declaration declaration) {
    return declaration.group.getFirst().dependencies;
  }

  List<Initializer> compute(List<Declaration> declarations) {
    List<Declaration> values = declarations.stream().filter(InitializationOrder::isValue).toList();
    Graph<Declaration> graph = new Graph<>(values, InitializationOrder::dependencies);
    List<Step> steps = new ArrayList<>();
    PriorityQueue<Step> ready = new PriorityQueue<>(Comparator.comparingInt(Step::priority));
    for (List<Declaration> component : graph.components()) {
      reportCycles(component, graph, MOST_CYCLES);
      Step step = new Step(component.getFirst());
      for (Declaration member : component) {
        for (Declaration dependency : dependencies(member)) {
          int index = graph.componentOf(dependency);
          if (index < steps.size()) {
            steps.get(index).dependents.add(step);
            step.waitingFor++;
          }
        }
      }
      steps.add(step);
      if (step.waitingFor == 0) {
        ready.add(step);
      }
    }
    return drain(ready);
  }

  private static boolean isValue(Declaration declaration) {
    return declaration.symbol instanceof Var || declaration.symbol instanceof Const;
  }

  private static List<Initializer> drain(PriorityQueue<Step> ready) {
    List<Initializer> initializers = new ArrayList<>();
    Set<Declaration> done = new HashSet<>();
    while (!ready.isEmpty()) {
      Step step = ready.remove();
      Declaration leader = step.first.group.getFirst();
      if (leader.syntax instanceof Decl.Var syntax
          && leader.index < syntax.values().size()
          && done.add(leader)) {
        List<Var> variables = leader.group.stream().map(member -> (Var) member.symbol).toList();
        initializers.add(new Initializer(variables, syntax.values().get(leader.index)));
      }
      for (Step dependent : step.dependents) {
        if (--dependent.waitingFor == 0) {
          ready.add(dependent);
        }
      }
    }
    return initializers;
  }

  /** Reports a cycle through the earliest value of a component, and then those that avoid it. */
  private void reportCycles(List<Declaration> component, Graph<Declaration> graph, int most) {
    Declaration first =
        component.stream()
            .filter(InitializationOrder::isValue)
            .min(Comparator.comparingInt(declaration -> declaration.order))
            .orElse(null);
    if (first == null) {
      return;
    }
    reportCycle(graph.path(first, first));
    if (component.size() > 2 && most > 1) {
      Set<Declaration> rest = new LinkedHashSet<>(component);
      rest.remove(first);
      Graph<Declaration> inner =
          new Graph<>(rest, each -> dependencies(each).stream().filter(rest::contains).toList());
      inner.components().forEach(part -> reportCycles(part, inner, most - 1));
    }
  }

  private void reportCycle(List<Declaration> path) {
    List<Symbol> cycle = path.stream().map(declaration -> declaration.symbol).toList();
    if (cycle.size() == 1) {
      c.error(
          cycle.getFirst().position(),
          "initialization cycle: %s refers to itself",
          cycle.getFirst());
    } else if (!cycle.isEmpty()) {
      c.error(
          cycle.getFirst().position(),
          "initialization cycle for %s%s",
          cycle.getFirst(),
          Resolver.steps(cycle));
    }
  }
}
