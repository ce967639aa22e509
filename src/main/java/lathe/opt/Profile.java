package lathe.opt;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Location;
import lathe.ir.Scope;
import org.jspecify.annotations.Nullable;

/**
 * Where a program spent its time, from samples of its stacks. Lines count from the start of their
 * function, so that a profile survives edits elsewhere. Any thread may read it once it is filled.
 */
public final class Profile {
  /** Has no samples, and must get none. */
  public static final Profile NONE = new Profile();

  /** What has one sample in this many is hot. */
  private static final int HOT_SHARE = 1000;

  /** Only calls this close to the top of a stack are likely to be frequent, and not merely long. */
  private static final int NEAR_CALLS = 2;

  /**
   * One activation in a sample.
   *
   * @param anonymous whether its name is made up, so that it is also known by its position
   * @param entries the names of the code by which an indirect call may reach it, likeliest first
   */
  public record Frame(Scope scope, int line, boolean anonymous, List<String> entries) {}

  /** A function that some sample is in. */
  static final class Routine {
    final List<String> entries;
    private final Map<Integer, Line> lines = new HashMap<>();
    private long near;

    private Routine(List<String> entries) {
      this.entries = entries;
    }
  }

  /** A line of a routine, with counts of samples. */
  static final class Line {
    /** Those in its own instructions. */
    long self;

    /** Those in whatever it calls as well. */
    long total;

    /** Those in each callee or in that one's own callees, in the order of their first sample. */
    final Map<Routine, Long> calls = new LinkedHashMap<>();
  }

  private static final Line UNSAMPLED = new Line();

  private final Map<String, Routine> byName = new HashMap<>();
  private final Map<String, Routine> byPosition = new HashMap<>();
  private long samples;

  /** Adds samples of one stack, whose innermost frame comes first. */
  public void add(List<Frame> stack, long count) {
    Routine callee = null;
    for (int depth = 0; depth < stack.size(); depth++) {
      Frame frame = stack.get(depth);
      Routine routine = routineFor(frame);
      Line line = routine.lines.computeIfAbsent(frame.line - frame.scope.line(), _ -> new Line());
      line.total += count;
      routine.near += depth <= NEAR_CALLS ? count : 0;
      if (callee == null) {
        line.self += count;
        samples += count;
      } else if (depth <= NEAR_CALLS) {
        line.calls.merge(callee, count, Long::sum);
      }
      callee = routine;
    }
  }

  private Routine routineFor(Frame frame) {
    return byName.computeIfAbsent(
        frame.scope.name(),
        _ ->
            frame.anonymous
                ? byPosition.computeIfAbsent(
                    positionOf(frame.scope), _ -> new Routine(frame.entries))
                : new Routine(frame.entries));
  }

  /** The last two parts of a path are the same wherever the program was built. */
  private static String positionOf(Scope scope) {
    String file = scope.file();
    return file.substring(file.lastIndexOf('/', file.lastIndexOf('/') - 1) + 1)
        + ":"
        + scope.line();
  }

  /** Returns null for a function without samples, which a wrapper always is. */
  @Nullable Routine routine(Scope scope) {
    if (samples == 0 || scope.wrapper()) {
      return null;
    }
    Routine named = byName.get(scope.name());
    return named != null ? named : byPosition.get(positionOf(scope));
  }

  @Nullable Routine routine(String name) {
    return byName.get(name);
  }

  /** Returns the samples of a position. Code in a wrapper counts towards the wrapper's call. */
  Line line(Location location) {
    Location at = outsideWrappers(location);
    return routine(at.scope()) instanceof Routine routine
        ? routine.lines.getOrDefault(at.line() - at.scope().line(), UNSAMPLED)
        : UNSAMPLED;
  }

  static Location outsideWrappers(Location location) {
    Location at = location;
    while (at.scope().wrapper() && at.inlinedAt() != null) {
      at = at.inlinedAt();
    }
    return at;
  }

  boolean isHot(long count) {
    return count > 0 && count * HOT_SHARE >= samples;
  }

  boolean isHot(Scope function) {
    return routine(function) instanceof Routine routine && isHot(routine.near);
  }

  boolean isHotCall(Location site, Scope callee) {
    Map<Routine, Long> calls = line(site).calls;
    return callee.wrapper()
        ? calls.values().stream().anyMatch(this::isHot)
        : routine(callee) instanceof Routine routine && isHot(calls.getOrDefault(routine, 0L));
  }
}
