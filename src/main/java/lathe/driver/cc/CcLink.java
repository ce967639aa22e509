package lathe.driver.cc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import lathe.driver.cache.Archive;
import lathe.driver.cache.CompiledPackage;
import lathe.driver.host.CCompiler;
import lathe.driver.host.Llvm;
import lathe.driver.host.Refusal;
import lathe.driver.step.Sources;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Symbol;

/** The link of {@code lathe cc}, which adds the runtime and the standard library to any Go. */
final class CcLink {
  private final CcSession session;
  private final CcOptions options;
  private final List<String> inputs;

  /** What goes to the C compiler's linker as it is. */
  private final List<String> forC = new ArrayList<>();

  /** The packages in objects and archives, and those of them that the program needs. */
  private final Map<String, PackageObject> offered = new LinkedHashMap<>();

  private final Map<String, PackageObject> needed = new LinkedHashMap<>();
  private final Set<String> standard = new TreeSet<>(Set.of(Sources.RUNTIME));
  private boolean cDefinesMain;

  CcLink(CcSession session, List<String> inputs) {
    this.session = session;
    this.inputs = inputs;
    options = session.options;
  }

  void run() throws IOException {
    options.libraryFolders.forEach(folder -> forC.add("-L" + folder));
    var roots = new ArrayList<PackageObject>();
    for (String input : inputs) {
      roots.addAll(read(input));
    }
    for (PackageObject root : roots) {
      require(root);
    }
    String output = options.value("-o").orElse("a.out");
    if (needed.isEmpty()) {
      var command = new ArrayList<>(List.of(CCompiler.CLANG, "-o", output));
      Stream.of("-shared", "-pie").filter(options::has).forEach(command::add);
      command.addAll(forC);
      session.run(command);
    } else {
      linkWithGo(output);
    }
  }

  /** Sorts an input, and returns those of its packages that are linked whoever imports them. */
  private List<PackageObject> read(String input) throws IOException {
    Optional<Path> file = fileOf(input);
    List<PackageObject> found =
        file.isPresent() ? PackageObject.in(file.get(), session) : List.of();
    boolean isObject = file.isPresent() && !Archive.isArchive(file.get());
    if (found.isEmpty() || !isObject) {
      forC.add(input);
    }
    if (found.isEmpty() && input.endsWith(".o")) {
      byte[] object = Files.readAllBytes(Path.of(input));
      Symbol main = ElfObject.isElf(object) ? ElfObject.read(object).findSymbol("main") : null;
      cDefinesMain |= main != null && main.section != null;
    }
    var roots = new ArrayList<PackageObject>();
    for (PackageObject object : found) {
      PackageObject other = offered.putIfAbsent(object.path(), object);
      if (other != null && !Arrays.equals(other.elf(), object.elf())) {
        throw new Refusal(
            "%s and %s both define package %s: compile a package's files together, or use -fgo-pkgpath"
                .formatted(other.origin(), object.origin(), object.path()));
      }
      if (isObject
          || object.path().equals("main")
          || object.compiled().linkDirectives().stream()
              .anyMatch(d -> d.name().equals("go:cgo_export_dynamic"))) {
        roots.add(object);
      }
    }
    return roots;
  }

  private Optional<Path> fileOf(String input) {
    if (input.startsWith("-l")) {
      return options.libraryFolders.stream()
          .map(folder -> Path.of(folder, "lib" + input.substring(2) + ".a"))
          .filter(Files::isRegularFile)
          .findFirst();
    }
    return input.startsWith("-") ? Optional.empty() : Optional.of(Path.of(input));
  }

  private void require(PackageObject object) throws IOException {
    if (needed.putIfAbsent(object.path(), object) != null) {
      return;
    }
    for (String path : object.compiled().facts().imports()) {
      PackageObject imported = offered.get(path);
      if (imported != null) {
        // The importer has copies of inlined functions, and knows the layouts of types.
        var same = new CompiledPackage.LinkDirective(PackageObject.IMPORT, imported.identity());
        if (!object.compiled().linkDirectives().contains(same)) {
          throw new Refusal(
              "%s was compiled against another version of %s: compile it again"
                  .formatted(object.origin(), imported.origin()));
        }
        require(imported);
      } else if (session.isStandard(path)) {
        standard.add(path);
      } else {
        throw new Refusal(
            object.origin() + " imports package " + path + ", which no input defines");
      }
    }
  }

  private void linkWithGo(String output) throws IOException {
    boolean relocatable = options.has("-shared") || options.has("-pie");
    var config = new StringBuilder(session.standardLibrary(standard, relocatable));
    var archives = new ArrayList<String>();
    for (PackageObject object : needed.values()) {
      if (relocatable && !object.compiled().job().machine().endsWith(Llvm.POSITION_INDEPENDENT)) {
        throw new Refusal(object.origin() + " is not position-independent: compile it with -fPIC");
      }
      Archive.append(object.archive(), "lathe.o", object.elf());
      config
          .append("packagefile ")
          .append(object.path())
          .append('=')
          .append(object.archive())
          .append('\n');
      archives.add(object.archive().toString());
    }
    var arguments = new ArrayList<>(List.of("-o", output, "-linkmode=external", "-packages"));
    arguments.add("-importcfg=" + Files.writeString(session.scratch("importcfg"), config));
    arguments.add(
        "-buildmode="
            + (options.has("-shared") ? "c-shared" : options.has("-pie") ? "pie" : "exe"));
    if (cDefinesMain || !needed.containsKey("main")) {
      arguments.add("-cmain");
    }
    arguments.add("-extld=" + CCompiler.CLANG);
    forC.forEach(word -> arguments.add("-extldflag=" + word));
    arguments.addAll(archives);
    session.messages.append(session.step("link", arguments));
  }
}
