package lathe.go.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Types;
import lathe.source.Position;

/**
 * Rejects generic code that would need infinitely many instances.
 *
 * <p>Types flow from the type parameters in a type argument to the parameter that it is given for.
 * The instances are finite unless some cycle of flows wraps a type in a larger one.
 */
final class InstantiationCycles {
  private record Flow(TypeParam from, TypeParam to, Type argument, Position position) {
    boolean grows() {
      return !(argument instanceof TypeParam);
    }
  }

  private final Context c;
  private final List<Flow> flows = new ArrayList<>();
  private final Map<TypeParam, TypeParam> declaredAs = new HashMap<>();

  InstantiationCycles(Context c) {
    this.c = c;
  }

  /**
   * Notes that a type parameter is another name for a declared one: that of a receiver for that of
   * its base type, or that of an instance's method for that of the method's declaration.
   */
  void identify(TypeParam other, TypeParam declared) {
    declaredAs.put(other, declared);
  }

  /** Notes a type argument. No cycle can pass through another package, as imports have none. */
  void add(TypeParam param, Type argument, Position position) {
    if (param.symbol().pkg() == c.pkg) {
      TypeParam target = declaredAs.getOrDefault(param, param);
      Types.mentions(
          argument,
          part -> {
            if (part instanceof TypeParam source) {
              flows.add(
                  new Flow(declaredAs.getOrDefault(source, source), target, argument, position));
            }
            return false;
          });
    }
  }

  void report() {
    Map<TypeParam, List<TypeParam>> successors = new HashMap<>();
    flows.forEach(
        flow -> successors.computeIfAbsent(flow.from(), _ -> new ArrayList<>()).add(flow.to()));
    Graph<TypeParam> graph =
        new Graph<>(successors.keySet(), from -> successors.getOrDefault(from, List.of()));
    flows.stream()
        .filter(
            flow -> flow.grows() && graph.componentOf(flow.from()) == graph.componentOf(flow.to()))
        .findFirst()
        .ifPresent(
            flow ->
                c.error(
                    flow.to().symbol().position(),
                    "instantiation cycle:\n\t%s: %s instantiated as %s",
                    flow.position(),
                    flow.to(),
                    flow.argument()));
  }
}
