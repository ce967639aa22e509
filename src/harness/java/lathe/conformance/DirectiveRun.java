package lathe.conformance;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lathe.conformance.Verdict.Status;
import lathe.driver.host.Outcome;

/**
 * One run of a {@link DirectiveTest}. Each directive is a check; the worst result is the test's.
 */
final class DirectiveRun {
  private static final Pattern KNOWN =
      Pattern.compile(
          "dg-(do|options|additional-(options|sources)|error|warning|message|bogus|output|shouldfail"
              + "|timeout|skip-if|xfail-if|require-effective-target|set-target-env-var|final)");
  private static final Pattern SCAN =
      Pattern.compile("scan-(assembler|symbol|ir-dump|llvm-dump)(-not|-times)?");
  private static final List<Status> WORST_FIRST = List.of(Status.FAIL, Status.XPASS, Status.XFAIL);

  private final DirectiveTest test;
  private final Workspace workspace;
  private final List<String> flags = new ArrayList<>();
  private final List<Verdict> checks = new ArrayList<>();
  private final Map<String, String> dumps = new HashMap<>();
  private final String packagePath;
  private Optional<Path> executable = Optional.empty();

  DirectiveRun(DirectiveTest test, Workspace workspace) throws IOException {
    this.test = test;
    this.workspace = workspace;
    packagePath = GoSources.packageName(test.file());
    flags.addAll(test.words("dg-options"));
    flags.addAll(test.words("dg-additional-options"));
  }

  Verdict run() throws IOException {
    for (Directive directive : test.directives()) {
      if (!KNOWN.matcher(directive.name()).matches()) {
        throw new Failure("unknown directive at " + directive);
      }
    }
    Optional<Directive> skip =
        test.named("dg-skip-if").stream().filter(this::conditionHolds).findFirst();
    if (skip.isPresent()) {
      return Verdict.unsupported(skip.get().argument(0));
    }
    Verdict verdict;
    try {
      runStages();
      verdict = worst();
    } catch (Failure e) {
      verdict = Verdict.failed(String.valueOf(e.getMessage()));
    }
    boolean expected =
        test.named("dg-xfail-if").stream().anyMatch(this::conditionHolds)
            || test.named("dg-do").stream().anyMatch(d -> d.selector(1).expectsFailure());
    return expected ? verdict.expectingFailure() : verdict;
  }

  private void runStages() throws IOException {
    if (!test.action().matches("compile|assemble|link|run")) {
      throw new Failure("unknown action " + test.action());
    }
    Outcome compiled = workspace.compile(packagePath, test.sources(), flags);
    checkMessages(compiled);
    if (!compiled.succeeded()) {
      return;
    }
    if (test.action().matches("link|run")) {
      executable = Optional.of(workspace.link(packagePath, List.of()));
    }
    if (test.runs()) {
      execute(executable.orElseThrow());
    }
    for (Directive directive : test.named("dg-final")) {
      scan(Directive.of(directive.line(), directive.argument(0)));
    }
  }

  /** Evaluates {@code COMMENT TARGETS [INCLUDED [EXCLUDED]]}, where the last two list flags. */
  private boolean conditionHolds(Directive directive) {
    List<String> arguments = directive.arguments();
    return Selector.holds(directive.argument(1))
        && (arguments.size() < 3 || hasFlags(arguments.get(2)))
        && (arguments.size() < 4 || !hasFlags(arguments.get(3)));
  }

  private boolean hasFlags(String alternatives) {
    List<String> given = Stream.concat(flags.stream(), workspace.variantFlags().stream()).toList();
    Predicate<String> isGiven =
        glob ->
            glob.equals("*") || given.stream().anyMatch(flag -> Selector.globMatches(glob, flag));
    return Directive.words(alternatives).stream()
        .anyMatch(set -> !set.isBlank() && Directive.words(set).stream().allMatch(isGiven));
  }

  private void checkMessages(Outcome compiled) {
    if (compiled.status() == Outcome.ABORTED) {
      throw new Failure(compiled.output());
    }
    List<Message> messages = Message.allIn(compiled.output());
    var unclaimed = new LinkedHashSet<>(messages);
    for (Directive directive : test.named("dg-error", "dg-warning", "dg-message", "dg-bogus")) {
      if (!directive.selector(2).applies()) {
        continue;
      }
      Pattern wording = Pattern.compile(directive.argument(0));
      int line = lineOf(directive);
      String place = GoSources.nameOf(test.file()) + ":" + line;
      boolean bogus = directive.name().equals("dg-bogus");
      // A step that fails prints only errors, and one that succeeds prints none.
      boolean rightKind = bogus || directive.name().equals("dg-error") != compiled.succeeded();
      List<Message> matches =
          messages.stream()
              .filter(
                  m ->
                      rightKind
                          && (line == 0 || m.place().equals(place))
                          && wording.matcher(m.text()).find())
              .toList();
      matches.forEach(unclaimed::remove);
      check(matches.isEmpty() == bogus, directive.selector(2), directive.toString());
    }
    unclaimed.forEach(message -> check(false, Selector.ALWAYS, "unclaimed message: " + message));
  }

  /**
   * Returns the line that a directive speaks of: its own, {@code .+N}, {@code .-N}, N, or 0 for
   * any.
   */
  private static int lineOf(Directive directive) {
    String line = directive.arguments().size() > 3 ? directive.argument(3) : ".";
    if (!line.startsWith(".")) {
      return Integer.parseInt(line);
    }
    return directive.line() + (line.length() == 1 ? 0 : Integer.parseInt(line.substring(1)));
  }

  private void execute(Path program) throws IOException {
    for (Directive directive : test.named("dg-set-target-env-var")) {
      workspace.environment.put(directive.argument(0), directive.argument(1));
    }
    test.words("dg-timeout")
        .forEach(s -> workspace.limitTime(Duration.ofSeconds(Long.parseLong(s))));
    Outcome outcome = workspace.execute(program, List.of());
    if (test.named("dg-shouldfail").stream()
        .anyMatch(d -> d.arguments().size() < 2 || conditionHolds(d))) {
      check(!outcome.succeeded(), Selector.ALWAYS, "it should have failed\n" + outcome.output());
    } else {
      Workspace.require(outcome);
    }
    List<Directive> parts =
        test.named("dg-output").stream().filter(d -> d.selector(1).applies()).toList();
    String wanted = parts.stream().map(d -> d.argument(0)).collect(Collectors.joining());
    if (!parts.isEmpty()) {
      boolean matches = Pattern.compile(wanted, Pattern.DOTALL).matcher(outcome.output()).find();
      check(
          matches,
          parts.getLast().selector(1),
          "output does not match " + wanted + "\n" + outcome.output());
    }
    if (Files.exists(test.companion(".out"))) {
      Workspace.requireOutput(GoSources.text(test.companion(".out")), outcome.output());
    }
  }

  /** Checks {@code scan-KIND[-not|-times] PATTERN [COUNT] [STAGE] [SELECTOR]}. */
  private void scan(Directive scan) throws IOException {
    Matcher name = SCAN.matcher(scan.name());
    if (!name.matches()) {
      throw new Failure("unknown scan at " + scan);
    }
    String form = requireNonNullElse(name.group(2), "");
    int afterCount = form.equals("-times") ? 2 : 1;
    boolean ofDump = name.group(1).endsWith("-dump");
    Selector selector = scan.selector(ofDump ? afterCount + 1 : afterCount);
    if (!selector.applies()) {
      return;
    }
    String text =
        name.group(1).equals("symbol")
            ? symbols()
            : dump(ofDump ? "-dump=" + scan.argument(afterCount) : "-S");
    long count =
        Pattern.compile(scan.argument(0), Pattern.MULTILINE).matcher(text).results().count();
    boolean holds =
        switch (form) {
          case "-times" -> count == Long.parseLong(scan.argument(1));
          case "-not" -> count == 0;
          default -> count > 0;
        };
    check(holds, selector, scan + " (found " + count + ")\n" + text);
  }

  private String symbols() throws IOException {
    Path program = executable.orElseThrow(() -> new Failure("scan-symbol needs dg-do link or run"));
    return Workspace.require(workspace.run(List.of("llvm-nm-22", program.toString())));
  }

  private String dump(String flag) throws IOException {
    String text = dumps.get(flag);
    if (text == null) {
      List<String> all = Stream.concat(flags.stream(), Stream.of(flag)).toList();
      text = Workspace.require(workspace.compile(packagePath, test.sources(), all));
      // A pattern must match the same wherever the checkout lies.
      text = text.replace(test.file().toAbsolutePath().getParent() + "/", "");
      dumps.put(flag, text);
    }
    return text;
  }

  private void check(boolean holds, Selector selector, String problem) {
    Verdict verdict = holds ? Verdict.PASS : Verdict.failed(problem);
    checks.add(selector.expectsFailure() ? verdict.expectingFailure() : verdict);
  }

  private Verdict worst() {
    for (Status status : WORST_FIRST) {
      List<String> details =
          checks.stream().filter(c -> c.status() == status).map(Verdict::detail).toList();
      if (!details.isEmpty()) {
        return new Verdict(status, String.join("\n", details));
      }
    }
    return Verdict.PASS;
  }
}
