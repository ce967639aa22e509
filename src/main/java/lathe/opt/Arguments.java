package lathe.opt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lathe.opt.Leaks.Fate;
import lathe.opt.Leaks.Path;
import lathe.opt.PointsTo.Node;
import lathe.opt.PointsTo.Region;

/** The regions that stand for a caller's memory, from whose fates a function's leaks are read. */
final class Arguments {
  /** The rank of what outlives the frame. */
  static final int CALLER = 0;

  private final PointsTo solver;
  private final Map<Path, Region> regions = new LinkedHashMap<>();
  private final Map<Region, Path> paths = new IdentityHashMap<>();
  private final List<Node> results = new ArrayList<>();

  Arguments(PointsTo solver, int resultCount) {
    this.solver = solver;
    for (int i = 0; i < resultCount; i++) {
      results.add(solver.newNode(CALLER));
    }
    paths.put(solver.outside, Path.HEAP);
  }

  Region region(Path path) {
    Region region = regions.get(path);
    if (region == null) {
      region = solver.newRegion(CALLER, CALLER);
      regions.put(path, region);
      paths.put(region, path);
      solver.add(region.contents, region(deeper(path)));
    }
    return region;
  }

  private static Path deeper(Path path) {
    return new Path(path.argument(), path.field(), Math.min(path.depth() + 1, Leaks.DEPTHS - 1));
  }

  Node result(int index) {
    return results.get(index);
  }

  /** Reads the solution. */
  Leaks leaks() {
    Set<Leaks.Effect> effects = new LinkedHashSet<>();
    regions.forEach((path, region) -> addEffects(path, region, effects));
    for (int i = 0; i < results.size(); i++) {
      for (Region member : results.get(i).members()) {
        effects.add(new Leaks.Returns(pathOf(member), i));
      }
    }
    return new Leaks(effects);
  }

  private void addEffects(Path path, Region region, Set<Leaks.Effect> effects) {
    Region holder = regions.get(new Path(path.argument(), path.field(), path.depth() - 1));
    for (Fate fate : Fate.values()) {
      if (region.suffers(fate)) {
        // The first fate implies the later ones, and a deep one the same for what is held.
        if (fate == Fate.WRITTEN || holder == null || !holder.suffers(fate)) {
          effects.add(new Leaks.Suffers(path, fate));
        }
        break;
      }
    }
    // Deeper regions are reached by a load, so that what is stored in them escapes. And to move a
    // pointer within the one object that an argument points to changes nothing.
    if (path.depth() == 0) {
      for (Region member : region.contents.members()) {
        Path value = pathOf(member);
        if (!value.equals(Path.HEAP) && !value.equals(deeper(path))) {
          effects.add(new Leaks.Stores(value, path));
        }
      }
    }
  }

  private Path pathOf(Region region) {
    return region.suffers(Fate.ESCAPES) ? Path.HEAP : requireNonNull(paths.get(region));
  }
}
