package lathe.opt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Function;
import lathe.ir.Module;

/** Which functions of a module mention which, and the groups that are mutually recursive. */
final class CallGraph {
  private static final class Node {
    final Function function;
    final List<Node> callees = new ArrayList<>();
    final List<Function> callers = new ArrayList<>();
    int visited;
    int index = -1;
    int lowest;
    boolean grouped;

    Node(Function function) {
      this.function = function;
    }
  }

  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final List<List<Function>> groups = new ArrayList<>();
  private int discovered;

  CallGraph(Module module) {
    module.functions.forEach((symbol, function) -> nodes.put(symbol, new Node(function)));
    for (Node caller : nodes.values()) {
      for (String symbol : References.of(caller.function)) {
        Node callee = nodes.get(symbol);
        if (callee != null) {
          caller.callees.add(callee);
          callee.callers.add(caller.function);
        }
      }
    }
    for (Node node : nodes.values()) {
      if (node.index < 0) {
        search(node);
      }
    }
  }

  /** Returns the strongly connected components, with callees before their callers. */
  List<List<Function>> groups() {
    return groups;
  }

  List<Function> callers(Function function) {
    return requireNonNull(nodes.get(function.symbol)).callers;
  }

  /** Tarjan's algorithm, with a stack of its own because call chains can be long. */
  private void search(Node root) {
    Deque<Node> path = new ArrayDeque<>(List.of(root));
    Deque<Node> finished = new ArrayDeque<>();
    while (!path.isEmpty()) {
      Node node = path.getFirst();
      if (node.index < 0) {
        node.index = discovered++;
        node.lowest = node.index;
      }
      if (node.visited == node.callees.size()) {
        finished.push(path.pop());
        if (node.lowest == node.index) {
          closeGroup(node, finished);
        }
        continue;
      }
      Node callee = node.callees.get(node.visited);
      if (callee.index < 0) {
        path.push(callee);
      } else {
        node.lowest = callee.grouped ? node.lowest : Math.min(node.lowest, callee.lowest);
        node.visited++;
      }
    }
  }

  private void closeGroup(Node root, Deque<Node> finished) {
    List<Function> group = new ArrayList<>();
    while (!finished.isEmpty() && finished.getFirst().index >= root.index) {
      Node member = finished.pop();
      member.grouped = true;
      group.add(member.function);
    }
    groups.add(group.reversed());
  }
}
