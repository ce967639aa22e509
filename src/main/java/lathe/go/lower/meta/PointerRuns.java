package lathe.go.lower.meta;

import static lathe.go.lower.meta.Shapes.WORD;

import java.util.ArrayList;
import java.util.List;
import lathe.ir.Layout;
import lathe.ir.Layout.Run;

/** Gathers the pointer words of an aggregate into few runs, however long its arrays are. */
final class PointerRuns {
  private final List<Run> runs = new ArrayList<>();

  List<Run> runs() {
    return List.copyOf(runs);
  }

  void addWord(long offset) {
    append(offset, 1, WORD);
  }

  /** Adds the pointers of a part that starts at {@code offset}. */
  void add(Layout part, long offset) {
    part.pointers().forEach(run -> append(offset + run.offset(), run.count(), run.stride()));
  }

  /** Adds the pointers of an array that starts at offset zero. */
  void addRepeated(Layout element, long length) {
    for (Run run : element.pointers()) {
      if (run.count() * run.stride() == element.size()) {
        append(run.offset(), run.count() * length, run.stride());
      } else if (run.count() <= length) {
        for (long i = 0; i < run.count(); i++) {
          append(run.offset() + i * run.stride(), length, element.size());
        }
      } else {
        for (long i = 0; i < length; i++) {
          append(run.offset() + i * element.size(), run.count(), run.stride());
        }
      }
    }
  }

  private void append(long offset, long count, long stride) {
    if (!runs.isEmpty()) {
      Run last = runs.getLast();
      long step = last.count() == 1 ? offset - last.offset() : last.stride();
      if (step > 0
          && last.offset() + last.count() * step == offset
          && (count == 1 || stride == step)) {
        runs.set(runs.size() - 1, new Run(last.offset(), last.count() + count, step));
        return;
      }
    }
    runs.add(new Run(offset, count, count == 1 ? WORD : stride));
  }

  /** Returns the length in bytes of the prefix of a layout that holds all of its pointers. */
  static long extent(Layout layout) {
    return layout.pointers().stream()
        .mapToLong(run -> run.offset() + (run.count() - 1) * run.stride() + WORD)
        .max()
        .orElse(0);
  }

  /** Returns one bit for each word of the extent, padded to whole words, a byte to a character. */
  static String mask(Layout layout) {
    char[] bytes = new char[(int) Math.ceilDiv(extent(layout) / WORD, Byte.SIZE * WORD) * WORD];
    for (Run run : layout.pointers()) {
      for (long i = 0; i < run.count(); i++) {
        int word = (int) ((run.offset() + i * run.stride()) / WORD);
        bytes[word / Byte.SIZE] |= (char) (1 << (word % Byte.SIZE));
      }
    }
    return new String(bytes);
  }
}
