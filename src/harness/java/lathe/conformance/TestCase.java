package lathe.conformance;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** A test in either dialect. */
interface TestCase {
  /** Returns the test's main file. A folder beside it, ending in .dir, may hold more. */
  Path file();

  /** Returns the kind of test, by which the summary counts. */
  String recipe();

  /** Returns the reason why the test does not apply to Lathe, if there is one. */
  Optional<String> obstacle();

  /** Tells whether the test runs a program, which is worth doing again at other settings. */
  boolean runs();

  /** Runs the test. It may also fail by throwing {@link Failure}. */
  Verdict run(Workspace workspace) throws IOException;

  /** Returns the file beside the main one that has this suffix in place of {@code .go}. */
  default Path companion(String suffix) {
    return Path.of(file().toString().replaceFirst("\\.go$", suffix));
  }
}
