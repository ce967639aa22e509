package lathe.go.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lathe.go.check.Goroot;
import lathe.source.Diagnostic;
import lathe.source.Diagnostics;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the tests of gc's parser in place: errors must fall on exactly the marked lines. */
final class GoSyntaxSuiteTest {
  private static final Path FOLDER =
      Goroot.ROOT.resolve("src/cmd/compile/internal/syntax/testdata");
  private static final Pattern MARK = Pattern.compile("(?<!^// .{0,80})/[/*] ERROR ");

  /** These test the rules for branches, which Lathe's checker enforces. */
  private static final Set<String> FOR_THE_CHECKER = Set.of("fallthrough.go", "issue70974.go");

  @TestFactory
  Stream<DynamicTest> reportsTheMarkedLines() throws IOException {
    try (Stream<Path> files = Files.list(FOLDER)) {
      return files.sorted().toList().stream()
          .filter(file -> !FOR_THE_CHECKER.contains(file.getFileName().toString()))
          .map(file -> dynamicTest(file.getFileName().toString(), () -> check(file)));
    }
  }

  private static void check(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<Integer> marked =
        IntStream.rangeClosed(1, lines.size())
            .filter(n -> MARK.matcher(lines.get(n - 1)).find())
            .boxed()
            .toList();
    Diagnostics diagnostics = new Diagnostics();
    Parser.parse(Goroot.read(file), Goroot.RELEASE, diagnostics);
    List<Diagnostic> errors = diagnostics.sorted();
    assertEquals(
        marked,
        errors.stream().map(error -> error.position().physicalLine()).distinct().toList(),
        file + errors.toString());
  }
}
