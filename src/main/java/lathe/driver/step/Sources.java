package lathe.driver.step;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lathe.driver.host.Flags;
import lathe.driver.host.Installation;
import lathe.driver.host.Refusal;
import lathe.driver.host.Step;
import lathe.go.release.GoRelease;
import lathe.source.SourceFile;

/**
 * The files that a {@code compile} step reads.
 *
 * <p>Each goes by the name that tracebacks will show, which is absolute or else rewritten by {@code
 * -trimpath}, so that a position means the same in the packages that import it. Lathe's own files
 * go by names that do not depend on where it is installed.
 */
public final class Sources {
  public static final String RUNTIME = "runtime";
  public static final String CGO = "runtime/cgo";

  /** Loggers know the runtime's frames by the end of this. */
  private static final String OWN_PREFIX = "lathe/src/runtime/";

  private static final Pattern ARCHITECTURE = Pattern.compile("_(amd64|arm64)\\.\\w+$");

  private final Installation installation;
  private final String architecture;
  private final GoRelease release;
  private final String packagePath;
  private final boolean standard;
  private final PathRewriter rewriter;
  private final List<SourceFile> files = new ArrayList<>();
  private final Map<String, SourceFile> byName = new HashMap<>();
  private final Map<String, String> shownNames = new HashMap<>();

  Sources(Installation installation, Step step, Flags flags) throws IOException {
    this.installation = installation;
    architecture = step.architecture();
    release = step.release();
    packagePath = flags.required("p");
    standard = flags.isSet("std");
    rewriter = new PathRewriter(flags.last("trimpath").orElse(""));
    if (isRuntime()) {
      files.addAll(own("", ".go"));
      files.addAll(own(release.toString(), ".go"));
      return;
    }
    if (flags.operands().isEmpty()) {
      throw new Refusal("no files to compile");
    }
    List<String> operands = flags.operands();
    if (standard && packagePath.equals(CGO)) {
      // Without cgo, the package has no type Incomplete, nor what that imports.
      if (operands.stream().anyMatch(file -> file.endsWith("_cgo_gotypes.go"))) {
        files.addAll(own("cgo", ".go"));
      }
      // Only type Handle is independent of gc's runtime.
      operands =
          operands.stream().filter(file -> file.matches("(.*/)?handle(_test)?\\.go")).toList();
    }
    for (String given : operands) {
      Path path = step.resolve(given);
      files.add(register(SourceFile.read(path, rewriter.apply(path.toString())), given));
    }
  }

  /** Tells whether Lathe's runtime takes the place of the files that the step names. */
  boolean isRuntime() {
    return standard && packagePath.equals(RUNTIME);
  }

  List<SourceFile> files() {
    return files;
  }

  /** Returns the files whose declarations replace some of the library's in this package. */
  List<SourceFile> overlay() {
    if (!standard) {
      return List.of();
    }
    var found = new ArrayList<>(own(overlayFolder(), ".go"));
    found.addAll(own(Installation.OVERLAY + release + "/" + packagePath, ".go"));
    return found;
  }

  /** Returns Lathe's own assembly for this package, which is in GNU syntax. */
  List<SourceFile> assembly() {
    if (!isRuntime()) {
      return standard ? own(overlayFolder(), ".s") : List.of();
    }
    String macros = text(own(architecture, ".inc").getFirst());
    return own(architecture, ".s").stream()
        .map(file -> SourceFile.of(file.name(), macros + text(file)))
        .toList();
  }

  private static String text(SourceFile file) {
    return new String(file.content(), UTF_8);
  }

  /** Returns the name for tracebacks of a file that a position names. */
  String recordedName(String name) {
    return rewriter.apply(name);
  }

  Optional<SourceFile> named(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** Rewrites the positions in a message to name files as the user does. */
  String show(String message) {
    String shown = message;
    for (var entry : shownNames.entrySet()) {
      if (shown.contains(entry.getKey() + ":")) {
        shown =
            shown.replaceAll(
                "(?<![^\\s(])" + Pattern.quote(entry.getKey() + ":"),
                Matcher.quoteReplacement(entry.getValue() + ":"));
      }
    }
    return shown;
  }

  private String overlayFolder() {
    return Installation.OVERLAY + packagePath;
  }

  private List<SourceFile> own(String folder, String suffix) {
    var found = new ArrayList<SourceFile>();
    installation
        .runtimeFiles(folder, suffix)
        .forEach(
            (name, content) -> {
              String shown = installation.runtimeFolder().resolve(name).toString();
              Matcher only = ARCHITECTURE.matcher(name);
              if (!only.find() || only.group(1).equals(architecture)) {
                found.add(register(new SourceFile(OWN_PREFIX + name, content), shown));
              }
            });
    return found;
  }

  private SourceFile register(SourceFile file, String shownName) {
    byName.put(file.name(), file);
    shownNames.put(file.name(), shownName);
    return file;
  }
}
