package lathe.driver.step;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import lathe.driver.cache.CompiledPackage;
import lathe.driver.cache.ObjectQueue;
import lathe.driver.host.Flags;
import lathe.driver.host.Installation;
import lathe.driver.host.Outcome;
import lathe.driver.host.Refusal;
import lathe.driver.host.Step;
import lathe.go.lower.meta.MethodTables;
import lathe.go.lower.meta.Symbols;
import lathe.link.CLinker;
import lathe.link.LinkException;
import lathe.link.LinkRequest;
import lathe.link.LinkedPackage;
import lathe.link.Linker;

/** The {@code link} step: gets an object for each package of the program, and links them. */
final class LinkStep {
  /** With {@code -packages} the operands are any packages, and with {@code -cmain} C has main. */
  private static final Set<String> SWITCHES =
      Set.of("packages", "cmain", "s", "w", "checklinkname", "compressdwarf");

  /** The last concerns a library's folder, which is not used. */
  private static final Set<String> OPTIONS =
      Set.of(
          "o",
          "importcfg",
          "X",
          "buildid",
          "buildmode",
          "linkmode",
          "extar",
          "extld",
          "extldflags",
          "extldflag",
          "installsuffix");

  private static final Map<String, CLinker.Product> BUILD_MODES =
      Map.of(
          "exe", CLinker.Product.EXECUTABLE,
          "pie", CLinker.Product.POSITION_INDEPENDENT_EXECUTABLE,
          "c-shared", CLinker.Product.SHARED_LIBRARY,
          "c-archive", CLinker.Product.ARCHIVE);

  private static final int MODULE_INFO_MARKER_BYTES = 16;
  private static final Path LLD = Path.of("ld.lld-22");

  private final Toolchain toolchain;
  private final Step step;
  private final Flags flags;
  private final ImportConfig config;

  /** The packages of the program, by the path under which they are imported. */
  private final Map<String, CompiledPackage> packages = new LinkedHashMap<>();

  /** The same, each after those that it imports. */
  private final List<CompiledPackage> finished = new ArrayList<>();

  LinkStep(Toolchain toolchain, Step step) throws IOException {
    this.toolchain = toolchain;
    this.step = step;
    flags = new Flags(step.expandedArguments(), SWITCHES, OPTIONS);
    config = new ImportConfig(step, flags);
  }

  Outcome run() throws IOException {
    requireValue("buildmode", BUILD_MODES.keySet());
    requireValue("linkmode", Set.of("auto", "internal", "external"));
    load(Sources.RUNTIME);
    if (flags.isSet("packages")) {
      for (String archive : flags.operands()) {
        load(new CompiledPackage(step.resolve(archive)).facts().path());
      }
    } else {
      loadMain();
    }
    Map<String, String> strings = strings();
    Path output = step.resolve(flags.last("o").orElse("a.out"));
    String buildId = flags.last("buildid").orElse("");
    Path scratch = Files.createTempDirectory(output.getParent(), ".objects");
    try {
      List<LinkedPackage> linked = withObjects(scratch);
      link(
          new LinkRequest(LLD, output, linked, strings, buildId, strip(), new MethodTables()),
          scratch);
    } catch (LinkException e) {
      return new Outcome(Outcome.REJECTED, String.valueOf(e.getMessage()).stripTrailing() + "\n");
    } finally {
      try (var files = Files.newDirectoryStream(scratch)) {
        for (Path file : files) {
          Files.delete(file);
        }
      }
      Files.delete(scratch);
    }
    toolchain.shared.flush();
    toolchain.cache.trim();
    return Outcome.SILENT_SUCCESS;
  }

  private void loadMain() throws IOException {
    if (flags.operands().size() != 1) {
      throw new Refusal("the linker takes one archive, that of package main");
    }
    var main = new CompiledPackage(step.resolve(flags.operands().getFirst()));
    if (!main.facts().path().equals("main")) {
      throw new Refusal(flags.operands().getFirst() + ": not package main");
    }
    add("main", main);
  }

  private void link(LinkRequest request, Path scratch) throws IOException, LinkException {
    CLinker.Product product =
        requireNonNull(BUILD_MODES.get(flags.last("buildmode").orElse("exe")));
    if (product == CLinker.Product.EXECUTABLE
        && !packages.containsKey(Sources.CGO)
        && !flags.last("linkmode").orElse("").equals("external")) {
      Linker.link(request);
      return;
    }
    var parts = new ForeignParts();
    for (CompiledPackage compiled : finished.reversed()) {
      parts.add(compiled, scratch);
    }
    CLinker.link(request, parts.request(product, step, flags));
  }

  private void requireValue(String flag, Set<String> supported) {
    Optional<String> other = flags.last(flag).filter(value -> !supported.contains(value));
    if (other.isPresent()) {
      throw new Refusal("-" + flag + "=" + other.get() + " is not supported");
    }
  }

  private void load(String path) throws IOException {
    if (!packages.containsKey(path)) {
      Path archive =
          config.archive(path).orElseThrow(() -> new Refusal("cannot find package " + path));
      add(path, new CompiledPackage(archive));
    }
  }

  private void add(String path, CompiledPackage compiled) throws IOException {
    packages.put(path, compiled);
    for (String imported : compiled.facts().imports()) {
      load(imported);
    }
    finished.add(compiled);
  }

  /** Extracts the archives' objects, since lld would skip one that only sets a Go variable. */
  private List<LinkedPackage> withObjects(Path scratch) throws IOException {
    var generated = new ArrayDeque<CompletableFuture<Path>>();
    for (CompiledPackage compiled : packages.values()) {
      compiled.verifyAppended();
      generated.add(toolchain.objects.start(compiled.job(), compiled::code));
    }
    var linked = new ArrayList<LinkedPackage>();
    for (var entry : packages.entrySet()) {
      var files = new ArrayList<>(List.of(ObjectQueue.await(generated.remove())));
      for (byte[] object : entry.getValue().objects()) {
        files.add(Files.write(scratch.resolve(linked.size() + "-" + files.size() + ".o"), object));
      }
      CompiledPackage.Facts facts = entry.getValue().facts();
      String prefix = Symbols.prefix(facts.path());
      linked.add(
          new LinkedPackage(entry.getKey(), prefix, facts.imports(), facts.initializes(), files));
    }
    return linked;
  }

  /** Returns the values of string variables by symbol, with one char for each byte. */
  private Map<String, String> strings() throws IOException {
    var strings = new HashMap<String, String>();
    strings.put("runtime.buildVersion", step.goRelease());
    strings.put("runtime.modinfo", signed(new String(config.moduleInfo(), ISO_8859_1)));
    strings.put("runtime.defaultGOROOT", asBytes(step.variable("GOROOT")));
    var problems = new ArrayList<String>();
    for (String setting : flags.all("X")) {
      int equals = setting.indexOf('=');
      int dot = setting.lastIndexOf('.', equals);
      if (dot < 0) {
        throw new Refusal("-X flag requires argument of the form importpath.name=value");
      }
      String path = setting.substring(0, dot);
      String name = setting.substring(dot + 1, equals);
      CompiledPackage owner = packages.get(path);
      if (owner != null && owner.facts().otherVariables().contains(name)) {
        problems.add(path + "." + name + ": cannot set with -X: not a var of type string");
      }
      strings.put(Symbols.prefix(path) + "." + name, asBytes(setting.substring(equals + 1)));
    }
    if (!problems.isEmpty()) {
      throw new Refusal(String.join("\n", problems));
    }
    return strings;
  }

  /** Adds a build setting that names Lathe. A marker follows the last line of the information. */
  private static String signed(String moduleInfo) {
    int end = moduleInfo.length() - MODULE_INFO_MARKER_BYTES;
    return end < MODULE_INFO_MARKER_BYTES
        ? moduleInfo
        : moduleInfo.substring(0, end)
            + ("build\tlathe.version=" + Installation.RELEASE + "\n")
            + moduleInfo.substring(end);
  }

  private static String asBytes(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  private LinkRequest.Strip strip() {
    if (flags.isSet("s")) {
      return LinkRequest.Strip.DEBUG_INFO_AND_SYMBOLS;
    }
    return flags.isSet("w") ? LinkRequest.Strip.DEBUG_INFO : LinkRequest.Strip.NOTHING;
  }
}
