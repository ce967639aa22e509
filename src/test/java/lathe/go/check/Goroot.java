package lathe.go.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lathe.go.release.GoRelease;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Parser;
import lathe.go.types.CheckedPackage;
import lathe.go.types.GoPackage;
import lathe.go.types.GoVersion;
import lathe.go.types.Importer;
import lathe.go.types.Sizes;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;

/** The packages of the installed Go distribution, checked from source as they are asked for. */
public final class Goroot {
  public static final Path ROOT = Path.of(go(List.of("env", "GOROOT")).strip());

  public static final GoRelease RELEASE =
      GoRelease.of(go(List.of("env", "GOVERSION")).strip()).orElseThrow();

  private static final String LISTING =
      "{{.ImportPath}}\t{{.Dir}}\t{{join .GoFiles \",\"}}"
          + "\t{{range $from, $to := .ImportMap}}{{$from}}={{$to}},{{end}}";

  /** A package as {@code go list} describes it. */
  private record Listed(List<Path> files, Map<String, String> importMap) {}

  private final Map<String, Listed> listed = new LinkedHashMap<>();
  private final Map<String, GoPackage> checked = new HashMap<>();
  private final Sizes sizes = new Sizes(Long.BYTES);

  /** Offers the packages that {@code go list} finds with these arguments. */
  public Goroot(String... arguments) {
    List<String> command = new ArrayList<>(List.of("list", "-f", LISTING));
    command.addAll(List.of(arguments));
    go(command).lines().map(line -> line.split("\t", -1)).forEach(this::add);
  }

  private void add(String[] columns) {
    List<Path> files = items(columns[2]).map(Path.of(columns[1])::resolve).toList();
    Map<String, String> importMap =
        items(columns[3])
            .map(pair -> pair.split("="))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    if (!files.isEmpty() && !columns[0].equals("unsafe")) {
      listed.put(columns[0], new Listed(files, importMap));
    }
  }

  private static Stream<String> items(String list) {
    return Stream.of(list.split(",")).filter(item -> !item.isEmpty());
  }

  public Set<String> paths() {
    return listed.keySet();
  }

  /** Returns a package, and fails if it has errors. */
  GoPackage importPackage(String path) throws Importer.ImportException {
    if (!listed.containsKey(path)) {
      throw new Importer.ImportException("no such package");
    } else if (checked.containsKey(path)) {
      return checked.get(path);
    }
    Diagnostics diagnostics = new Diagnostics();
    GoPackage pkg = check(path, diagnostics).pkg();
    if (diagnostics.hasErrors()) {
      throw new AssertionError(path + " has errors: " + diagnostics.sorted());
    }
    return pkg;
  }

  /** Checks a package; its first result is the one that importers get. */
  CheckedPackage check(String path, Diagnostics diagnostics) {
    CheckedPackage result = check(path, this::importPackage, diagnostics);
    checked.putIfAbsent(path, result.pkg());
    return result;
  }

  /** Checks a package against an importer, which is asked for paths as {@link #paths} has them. */
  public CheckedPackage check(String path, Importer importer, Diagnostics diagnostics) {
    Listed entry = listed.get(path);
    List<GoFile> files =
        entry.files().stream().map(file -> Parser.parse(read(file), RELEASE, diagnostics)).toList();
    // Packages of the library get some bodies from the runtime, so none counts as complete.
    return Checker.check(
        files,
        new Checker.Options(path.split(" ", -1)[0], RELEASE, GoVersion.of(RELEASE), sizes, false),
        imported -> importer.importPackage(entry.importMap().getOrDefault(imported, imported)),
        diagnostics);
  }

  public static SourceFile read(Path file) {
    try {
      return SourceFile.read(file, file.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String go(List<String> arguments) {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of("go"), arguments.stream()).toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().putAll(Map.of("CGO_ENABLED", "0", "GOOS", "linux", "GOARCH", "amd64"));
    try {
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IllegalStateException("go " + arguments + " failed");
      }
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
