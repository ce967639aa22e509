package lathe.ir;

import java.util.ArrayList;
import java.util.List;

/**
 * The shape of a piece of memory: its size, its alignment and where it holds pointers.
 *
 * @param pointers runs of pointer words, which may interleave
 */
public record Layout(long size, int alignment, List<Run> pointers) {
  public static final Layout BYTE = plain(1, 1);

  /** The words at {@code offset + i * stride} bytes, for each {@code i} below {@code count}. */
  public record Run(long offset, long count, long stride) {}

  /** Returns a layout without pointers. */
  public static Layout plain(long size, int alignment) {
    return new Layout(size, alignment, List.of());
  }

  /** Returns a layout of {@code count} words, each of which may be a pointer. */
  public static Layout pointerWords(long count) {
    int word = Scalar.PTR.size();
    return new Layout(count * word, word, List.of(new Run(0, count, word)));
  }

  /** Returns the layout of an array of {@code count} such elements. */
  public Layout repeat(long count) {
    if (count == 1) {
      return this;
    }
    List<Run> runs = new ArrayList<>();
    for (Run run : count == 0 ? List.<Run>of() : pointers) {
      if (run.count * run.stride == size) {
        runs.add(new Run(run.offset, run.count * count, run.stride));
      } else if (run.count <= count) {
        for (long i = 0; i < run.count; i++) {
          runs.add(new Run(run.offset + i * run.stride, count, size));
        }
      } else {
        for (long i = 0; i < count; i++) {
          runs.add(new Run(run.offset + i * size, run.count, run.stride));
        }
      }
    }
    return new Layout(size * count, alignment, runs);
  }

  public boolean hasPointers() {
    return !pointers.isEmpty();
  }

  /** Tells whether the word at {@code offset} is a pointer. */
  public boolean isPointerAt(long offset) {
    for (Run run : pointers) {
      long distance = offset - run.offset;
      if (distance >= 0 && distance % run.stride == 0 && distance / run.stride < run.count) {
        return true;
      }
    }
    return false;
  }
}
