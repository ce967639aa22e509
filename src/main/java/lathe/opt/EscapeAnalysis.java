package lathe.opt;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import lathe.ir.Function;
import lathe.ir.FunctionFailure;
import org.jspecify.annotations.Nullable;

/**
 * Finds the leaks of every function, callees first, and moves into frames the memory that does not
 * escape. Recursive functions start out leaking nothing, and are analysed until that stops growing.
 */
final class EscapeAnalysis {
  /** A function whose leaks grow more often than this is taken to leak everything. */
  private static final int MOST_CHANGES = 12;

  /** Leaks with more effects would make each call expensive to analyse. */
  private static final int MOST_EFFECTS = 200;

  /** One function of the group that is being solved. */
  private static final class Member {
    final Function function;
    boolean stale = true;
    int changes;
    @Nullable Escapes latest;

    Member(Function function) {
      this.function = function;
    }
  }

  private final Program program;
  private final CallGraph graph;
  private final Map<Function, Member> members = new LinkedHashMap<>();

  private EscapeAnalysis(Program program, CallGraph graph, List<Function> group) {
    this.program = program;
    this.graph = graph;
    for (Function function : group) {
      members.put(function, new Member(function));
      program.facts(function).leaks = new Leaks(new LinkedHashSet<>());
    }
  }

  static void run(Program program) {
    CallGraph graph = new CallGraph(program.module);
    graph.groups().forEach(group -> new EscapeAnalysis(program, graph, group).solve());
  }

  private void solve() {
    while (members.values().stream().anyMatch(member -> member.stale)) {
      for (Member member : members.values()) {
        if (member.stale) {
          FunctionFailure.guard(member.function, () -> analyse(member));
        }
      }
    }
    for (Member member : members.values()) {
      Escapes escapes = requireNonNull(member.latest);
      FunctionFailure.guard(
          member.function, () -> Placement.run(program, member.function, escapes));
    }
  }

  private void analyse(Member member) {
    member.stale = false;
    Escapes escapes = new Escapes(program, member.function);
    member.latest = escapes;
    Callee facts = program.facts(member.function);
    Leaks leaks = facts.leaks;
    if (leaks == null || !leaks.effects().addAll(escapes.leaks().effects())) {
      return;
    }
    if (++member.changes > MOST_CHANGES || leaks.effects().size() > MOST_EFFECTS) {
      facts.leaks = null;
    }
    for (Function caller : graph.callers(member.function)) {
      if (members.get(caller) instanceof Member affected) {
        affected.stale = true;
      }
    }
  }
}
