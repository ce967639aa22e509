package lathe.conformance;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A test in DejaGnu's dialect. */
record DirectiveTest(Path file, List<Directive> directives) implements TestCase {

  /** Returns {@code compile}, {@code assemble}, {@code link} or {@code run}. */
  String action() {
    return named("dg-do").stream().map(d -> d.argument(0)).findFirst().orElse("compile");
  }

  List<Directive> named(String... names) {
    return directives.stream().filter(d -> List.of(names).contains(d.name())).toList();
  }

  @Override
  public String recipe() {
    return "dg-" + action();
  }

  @Override
  public Optional<String> obstacle() {
    Stream<Directive> unmet =
        Stream.concat(
            named("dg-do").stream().filter(d -> !d.selector(1).applies()),
            named("dg-require-effective-target").stream()
                .filter(d -> d.selector(1).applies() && !Selector.holds(d.argument(0))));
    return unmet.map(Directive::toString).findFirst();
  }

  @Override
  public boolean runs() {
    return action().equals("run");
  }

  @Override
  public Verdict run(Workspace workspace) throws IOException {
    return new DirectiveRun(this, workspace).run();
  }

  /** Returns the words of the directives of a name that apply. */
  List<String> words(String name) {
    return named(name).stream()
        .filter(d -> d.selector(1).applies())
        .flatMap(d -> Directive.words(d.argument(0)).stream())
        .toList();
  }

  /** Returns the main file and its additional sources. A file for amd64 stands for the target's. */
  List<Path> sources() {
    return Stream.concat(
            Stream.of(file),
            words("dg-additional-sources").stream()
                .map(
                    name ->
                        file.resolveSibling(
                            name.replace("_amd64.", "_" + Platform.ARCHITECTURE + "."))))
        .toList();
  }
}
