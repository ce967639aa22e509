package lathe.go.cgo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import lathe.source.Position;

/** A Go file's text, with one char for each byte, and the edits to make to it. */
final class Text {
  private record Edit(int end, String replacement) {}

  final String content;
  private final int[] lineStarts;
  private final SortedMap<Integer, Edit> edits = new TreeMap<>();

  Text(byte[] bytes) {
    content = new String(bytes, ISO_8859_1);
    lineStarts =
        IntStream.rangeClosed(0, bytes.length)
            .filter(i -> i == 0 || bytes[i - 1] == '\n')
            .toArray();
  }

  int offsetOf(Position position) {
    return lineStarts[position.physicalLine() - 1] + position.physicalColumn() - 1;
  }

  int lineOf(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** Returns a line that is not the last, without its end. */
  String line(int number) {
    return slice(lineStarts[number - 1], lineStarts[number]).stripTrailing();
  }

  String slice(int start, int end) {
    return new String(content.substring(start, end).getBytes(ISO_8859_1), UTF_8);
  }

  void replace(int start, int end, String replacement) {
    edits.put(start, new Edit(end, replacement));
  }

  /** Returns the text with the edits made. One that starts inside another is dropped. */
  String edited() {
    var out = new StringBuilder();
    int done = content.startsWith("\357\273\277") ? 3 : 0;
    for (var entry : edits.entrySet()) {
      if (entry.getKey() >= done) {
        out.append(slice(done, entry.getKey())).append(entry.getValue().replacement);
        done = entry.getValue().end;
      }
    }
    return out.append(slice(done, content.length())).toString();
  }

  /** Returns a comment that gives the text after it this position. */
  static String resumeAt(Position position) {
    return position.column() == 0
        ? ""
        : " /*line :" + position.line() + ":" + position.column() + "*/";
  }

  /** Returns a string literal that Go and C read alike. */
  static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }
}
