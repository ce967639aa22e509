package lathe.link;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;

/**
 * The order in which packages are initialised: of those whose imports are done, the one whose path
 * sorts first goes next (the specification's "Program initialization"). As with gc, a package with
 * nothing to do, itself or through its imports, holds no other back.
 *
 * @param runtime the runtime and what it imports, which go before any goroutine of the program runs
 */
record InitializationOrder(List<LinkedPackage> runtime, List<LinkedPackage> program) {
  static final String RUNTIME = "runtime";

  /** Orders the packages that have something to initialise. */
  static InitializationOrder of(List<LinkedPackage> packages) throws LinkException {
    Map<String, LinkedPackage> byPath = new HashMap<>();
    packages.forEach(p -> byPath.put(p.path(), p));
    Set<String> early = new HashSet<>();
    collectImports(RUNTIME, byPath, early);

    List<LinkedPackage> busy = new ArrayList<>();
    Set<String> busyPaths = new HashSet<>();
    for (LinkedPackage candidate : sorted(packages)) {
      if (candidate.initializes() || candidate.imports().stream().anyMatch(busyPaths::contains)) {
        busy.add(candidate);
        busyPaths.add(candidate.path());
      }
    }
    List<LinkedPackage> order = sorted(busy).stream().filter(LinkedPackage::initializes).toList();
    return new InitializationOrder(
        order.stream().filter(p -> early.contains(p.path())).toList(),
        order.stream().filter(p -> !early.contains(p.path())).toList());
  }

  private static void collectImports(
      String path, Map<String, LinkedPackage> byPath, Set<String> found) {
    LinkedPackage importer = byPath.get(path);
    if (importer != null && found.add(path)) {
      importer.imports().forEach(imported -> collectImports(imported, byPath, found));
    }
  }

  /** Sorts by the specification's rule, ignoring imports of packages that are not in the list. */
  private static List<LinkedPackage> sorted(Collection<LinkedPackage> packages)
      throws LinkException {
    Map<String, List<LinkedPackage>> importers = new HashMap<>();
    packages.forEach(p -> importers.put(p.path(), new ArrayList<>()));
    Map<String, Integer> waitingFor = new HashMap<>();
    PriorityQueue<LinkedPackage> ready =
        new PriorityQueue<>(Comparator.comparing(LinkedPackage::initializer));
    for (LinkedPackage importer : packages) {
      for (String imported : importer.imports()) {
        List<LinkedPackage> others = importers.get(imported);
        if (others != null) {
          others.add(importer);
          waitingFor.merge(importer.path(), 1, Integer::sum);
        }
      }
      if (!waitingFor.containsKey(importer.path())) {
        ready.add(importer);
      }
    }
    List<LinkedPackage> order = new ArrayList<>();
    while (!ready.isEmpty()) {
      LinkedPackage next = ready.remove();
      order.add(next);
      for (LinkedPackage importer : importers.getOrDefault(next.path(), List.of())) {
        if (waitingFor.compute(importer.path(), (_, n) -> n == null || n == 1 ? null : n - 1)
            == null) {
          ready.add(importer);
        }
      }
    }
    if (!waitingFor.isEmpty()) {
      throw new LinkException(
          "import cycle among "
              + String.join(", ", waitingFor.keySet().stream().sorted().toList()));
    }
    return order;
  }
}
