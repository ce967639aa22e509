package lathe.driver;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shapes that generators write go through every stage, and give the right answers. */
class GeneratedCodeTest {
  @SuppressWarnings("InlineFormatString") // The program reads better apart from its parts.
  private static final String PROGRAM =
      """
      package main

      var table = []int{%s}

      func statements(x int) int {
      %s
      return x
      }

      func arms(x int) int {
      %s {}
      return -1
      }

      func cases(x string) int {
      switch x {
      %s
      }
      return -1
      }

      func terms(a []int) int { return %s 0 }

      func main() {
        println(table[99_999], statements(table[1]), arms(table[999]), cases("k999"), terms(table))
      }
      """;

  @TempDir Path folder;

  @Test
  void compilesAndRuns() throws Exception {
    var command = new Command(folder);
    command.write(
        "main.go",
        PROGRAM.formatted(
            repeat(100_000, "#,"),
            repeat(10_000, "x += table[#]\n"),
            repeat(1_000, "if x == # { return 2 * # } else "),
            repeat(1_000, "case \"k#\": return #\n"),
            repeat(1_000, "a[#] + ")));
    assertEquals("99999 49995001 1998 999 499500\n", command.lathe("run", ".").succeed());
  }

  private static String repeat(int count, String pattern) {
    return IntStream.range(0, count)
        .mapToObj(i -> pattern.replace("#", Integer.toString(i)))
        .collect(joining());
  }
}
