package lathe.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lathe.driver.host.Outcome;

/** A test in the dialect of GOROOT/test. */
final class RecipeTest implements TestCase {
  private static final Pattern ERROR_MARK = Pattern.compile("// (GC_)?ERROR (.*)");

  private final Path file;
  private final Recipe recipe;

  RecipeTest(Path file, Recipe recipe) {
    this.file = file;
    this.recipe = recipe;
  }

  @Override
  public Path file() {
    return file;
  }

  @Override
  public String recipe() {
    return recipe.action;
  }

  @Override
  public Optional<String> obstacle() {
    return recipe.obstacle;
  }

  @Override
  public boolean runs() {
    return recipe.action.contains("run");
  }

  @Override
  public Verdict run(Workspace workspace) throws IOException {
    workspace.environment.putAll(recipe.environment);
    if (GoSources.imports(List.of(file)).contains("os/exec")) {
      workspace.allowForBuilds();
    }
    switch (recipe.action) {
      case "compile" -> Workspace.require(compile(workspace, "p", List.of(file)));
      case "errorcheck" -> checkErrors(workspace, file);
      case "errorcheckoutput" -> checkErrors(workspace, generate(workspace));
      case "build" -> build(workspace, List.of(file));
      case "builddir" -> build(workspace, folderFiles());
      case "run", "buildrun" -> checkOutput(goRun(workspace));
      case "runoutput" -> checkOutput(run(workspace, List.of(generate(workspace)), List.of()));
      case "buildrundir" -> checkOutput(run(workspace, folderFiles(), List.of()));
      case "compiledir", "errorcheckdir" -> compilePackages(workspace);
      case "rundir", "errorcheckandrundir" -> {
        String main = compilePackages(workspace);
        checkOutput(
            Workspace.require(
                workspace.execute(workspace.link(main, recipe.linkerFlags), recipe.arguments)));
      }
      case "runindir" -> {
        Path program = workspace.buildModule(companion(".dir"), recipe.moduleVersion);
        checkOutput(Workspace.require(workspace.execute(program, List.of())));
      }
      default -> throw new Failure("unknown recipe " + recipe.action);
    }
    return Verdict.PASS;
  }

  private Outcome compile(Workspace workspace, String path, List<Path> files) throws IOException {
    return workspace.compile(path, files, recipe.compilerFlags);
  }

  private List<Path> folderFiles() throws IOException {
    var files = new ArrayList<>(GoSources.in(companion(".dir"), ".go"));
    files.addAll(GoSources.in(companion(".dir"), ".s"));
    return files;
  }

  private void build(Workspace workspace, List<Path> files) throws IOException {
    String name = GoSources.packageName(files.getFirst());
    Workspace.require(compile(workspace, name, files));
    if (name.equals("main")) {
      workspace.link(name, recipe.linkerFlags);
    }
  }

  /** Runs the test as {@code go run} would, for which leading arguments may name more sources. */
  private String goRun(Workspace workspace) throws IOException {
    var files = new ArrayList<>(List.of(file));
    recipe.arguments.stream()
        .takeWhile(argument -> argument.endsWith(".go"))
        .forEach(name -> files.add(file.resolveSibling(name).normalize()));
    return run(
        workspace, files, recipe.arguments.subList(files.size() - 1, recipe.arguments.size()));
  }

  private String run(Workspace workspace, List<Path> files, List<String> arguments)
      throws IOException {
    Workspace.require(compile(workspace, "main", files));
    return Workspace.require(
        workspace.execute(workspace.link("main", recipe.linkerFlags), arguments));
  }

  private Path generate(Workspace workspace) throws IOException {
    goRun(workspace);
    // The bytes themselves are wanted, as some are not UTF-8.
    return Files.copy(workspace.outputFile(), workspace.folder.resolve("tmp__.go"));
  }

  /**
   * Compiles the folder's packages in the order of their files, and returns the last one's path.
   */
  private String compilePackages(Workspace workspace) throws IOException {
    var byName = new LinkedHashMap<String, List<Path>>();
    for (Path source : GoSources.in(companion(".dir"), ".go")) {
      String key = recipe.packagePerFile ? source.toString() : GoSources.packageName(source);
      byName.computeIfAbsent(key, _ -> new ArrayList<>()).add(source);
    }
    int left = byName.size();
    String path = "";
    for (List<Path> files : byName.values()) {
      left--;
      boolean isMain = GoSources.packageName(files.getFirst()).equals("main");
      path = isMain ? "main" : "test/" + GoSources.nameOf(files.getFirst()).replace(".go", "");
      Outcome outcome = compile(workspace, path, files);
      if (recipe.expectsErrors && left == (runs() ? 1 : 0)) {
        checkMarks(outcome, files);
      } else {
        Workspace.require(outcome);
      }
    }
    return path;
  }

  private void checkErrors(Workspace workspace, Path source) throws IOException {
    Outcome outcome = compile(workspace, "p", List.of(source));
    if (recipe.expectsErrors) {
      checkMarks(outcome, List.of(source));
    } else {
      Workspace.require(outcome);
    }
  }

  /** Demands that errors fall on exactly the marked lines. Their wording is free. */
  private static void checkMarks(Outcome outcome, List<Path> files) throws IOException {
    if (outcome.status() == Outcome.ABORTED) {
      throw new Failure(outcome.output());
    }
    var marks = new LinkedHashMap<String, String>();
    for (Path source : files) {
      String[] lines = GoSources.text(source).split("\n", -1);
      for (int i = 0; i < lines.length; i++) {
        Matcher mark = ERROR_MARK.matcher(lines[i]);
        if (!lines[i].contains("////") && mark.find()) {
          marks.put(GoSources.nameOf(source) + ":" + (i + 1), mark.group(2));
        }
      }
    }
    List<Message> messages = Message.allIn(outcome.output());
    List<String> names = files.stream().map(GoSources::nameOf).toList();
    var problems = new ArrayList<String>();
    // Line directives move some errors to other files, where they cannot be marked.
    messages.stream()
        .filter(message -> names.contains(message.file()) && !marks.containsKey(message.place()))
        .forEach(message -> problems.add("unexpected error: " + message));
    messages.forEach(message -> marks.remove(message.place()));
    marks.forEach((place, wording) -> problems.add("missing error: " + place + ": " + wording));
    if (problems.isEmpty() && outcome.succeeded()) {
      problems.add("it compiled without errors");
    }
    if (!problems.isEmpty()) {
      throw new Failure(String.join("\n", problems));
    }
  }

  private void checkOutput(String output) throws IOException {
    Path expected = companion(".out");
    Workspace.requireOutput(Files.exists(expected) ? GoSources.text(expected) : "", output);
  }
}
