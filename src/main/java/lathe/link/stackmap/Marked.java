package lathe.link.stackmap;

import java.util.List;
import lathe.link.elf.Symbol;
import lathe.target.Mark;

/** A mark, and its place in a section. */
record Marked(Mark kind, int offset, List<String> details) {
  static boolean isMark(Symbol symbol) {
    return symbol.name.startsWith(Mark.PREFIX + " ");
  }

  static Marked of(Symbol symbol) {
    List<String> words = List.of(symbol.name.split(" ", -1));
    return new Marked(
        Mark.valueOf(words.get(1)), Math.toIntExact(symbol.value), words.subList(2, words.size()));
  }

  String subject() {
    return details.getFirst();
  }

  boolean isObject() {
    return kind == Mark.OBJECT || kind == Mark.INDEXED_OBJECT;
  }

  long objectSize() {
    return Long.parseLong(details.get(1));
  }
}
