package lathe.go.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A directed graph on nodes that compare by reference, split into strongly connected parts. */
final class Graph<T> {
  private static final int FINISHED = Integer.MAX_VALUE;

  private final Function<T, Collection<T>> successors;
  private final Map<T, Integer> depth = new IdentityHashMap<>();
  private final List<T> unassigned = new ArrayList<>();
  private final List<List<T>> components = new ArrayList<>();
  private final Map<T, Integer> componentIndex = new IdentityHashMap<>();

  Graph(Collection<T> nodes, Function<T, Collection<T>> successors) {
    this.successors = successors;
    nodes.forEach(this::visit);
  }

  /** Tarjan's algorithm; returns the least depth of an unassigned node that the node reaches. */
  private int visit(T node) {
    int own = unassigned.size();
    Integer known = depth.putIfAbsent(node, own);
    if (known != null) {
      return known;
    }
    unassigned.add(node);
    int least = own;
    for (T next : successors.apply(node)) {
      least = Math.min(least, visit(next));
    }
    if (least < own) {
      return least;
    }
    List<T> members = unassigned.subList(own, unassigned.size());
    for (T member : members) {
      depth.put(member, FINISHED);
      componentIndex.put(member, components.size());
    }
    components.add(List.copyOf(members));
    members.clear();
    return FINISHED;
  }

  /** Returns the strongly connected components, each after those that it reaches. */
  List<List<T>> components() {
    return components;
  }

  /** Returns the index in {@link #components} of the one that holds a node. */
  int componentOf(T node) {
    return requireNonNull(componentIndex.get(node));
  }

  /**
   * Returns a shortest path of one or more edges between two nodes of a component, without its last
   * node; it is empty if there is none.
   */
  List<T> path(T from, T to) {
    Map<T, T> predecessor = new IdentityHashMap<>();
    Deque<T> queue = new ArrayDeque<>(List.of(from));
    while (!queue.isEmpty() && !predecessor.containsKey(to)) {
      T node = queue.remove();
      for (T next : successors.apply(node)) {
        if (componentOf(next) == componentOf(from) && predecessor.putIfAbsent(next, node) == null) {
          queue.add(next);
        }
      }
    }
    List<T> path = new ArrayList<>();
    for (T node = predecessor.get(to);
        node != null;
        node = node == from ? null : predecessor.get(node)) {
      path.add(node);
    }
    return path.reversed();
  }
}
