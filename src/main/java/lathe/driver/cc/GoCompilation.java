package lathe.driver.cc;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lathe.driver.cache.CompiledPackage;
import lathe.driver.cache.ObjectQueue;
import lathe.driver.host.AtomicFiles;
import lathe.driver.host.CCompiler;
import lathe.driver.host.Llvm;
import lathe.driver.host.Refusal;
import lathe.driver.step.Sources;
import lathe.go.cgo.ExternSource;
import lathe.go.syntax.Escapes;
import lathe.link.elf.Elf;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Symbol;
import lathe.source.SourceFile;

/** What {@code lathe cc} does with its Go files, which form one package. */
final class GoCompilation {
  /** What debugging information calls the scratch folder, whose real name differs in each run. */
  private static final String GENERATED = "/lathe-cc";

  private final CcSession session;
  private final CcOptions options;
  private final Path output;
  private final List<ExternSource> sources = new ArrayList<>();
  private final List<String> dependencies = new ArrayList<>();
  private final List<CompiledPackage.LinkDirective> directives = new ArrayList<>();
  private final List<String> goFiles = new ArrayList<>();
  private final List<Path> cFiles = new ArrayList<>();

  private GoCompilation(CcSession session, Path output) {
    this.session = session;
    this.output = output;
    options = session.options;
  }

  static void compile(CcSession session, List<CcOptions.Input> files, Path output)
      throws IOException {
    if (session.options.stop == CcOptions.Stop.PREPROCESS) {
      throw new Refusal("Go has no preprocessor");
    }
    new GoCompilation(session, output).run(files.stream().map(CcOptions.Input::word).toList());
  }

  private void run(List<String> files) throws IOException {
    dependencies.addAll(files);
    readSources(files);
    Path archive = session.scratch("package.a");
    var arguments = new ArrayList<>(List.of("-o", archive.toString(), "-p", packagePath()));
    arguments.addAll(List.of("-importcfg", importConfig().toString(), "-O" + options.level));
    if (options.level == 0 && options.forC.contains("-g")) {
      arguments.add("-N");
    }
    String generated = session.scratch + "=>" + GENERATED;
    arguments.add("-trimpath=" + generated + ";" + String.join(";", options.prefixMaps));
    if (options.isPositionIndependent()) {
      arguments.add("-shared");
    }
    sources.forEach(
        source -> source.externs().forEach((go, c) -> arguments.add("-extern=" + go + "=" + c)));
    arguments.addAll(goFiles);
    session.messages.append(session.step("compile", arguments));
    if (options.stop != CcOptions.Stop.SYNTAX) {
      write(new CompiledPackage(archive));
    }
    if (options.has("-MD") || options.has("-MMD")) {
      writeDependencies();
    }
  }

  /** Puts the files into plain Go, through cgo for those that need it. */
  private void readSources(List<String> files) throws IOException {
    var forCgo = new ArrayList<String>();
    var renamings = new StringJoiner(";");
    for (String file : files) {
      Path path = session.folder.resolve(file).normalize();
      SourceFile original = SourceFile.read(path, file);
      ExternSource source = ExternSource.of(original);
      sources.add(source);
      if (source.needsCgo()) {
        Path copy = Files.write(session.scratch("source.go"), source.text());
        forCgo.add(copy.toString());
        renamings.add(copy + "=>" + path);
      } else if (Arrays.equals(source.text(), original.content())) {
        goFiles.add(file);
      } else {
        Path copy = Files.writeString(session.scratch("source.go"), "//line " + path + ":1:1\n");
        goFiles.add(Files.write(copy, source.text(), StandardOpenOption.APPEND).toString());
      }
    }
    if (!forCgo.isEmpty()) {
      Path generated = session.scratch("cgo");
      var arguments = new ArrayList<>(List.of("-objdir", generated.toString()));
      arguments.addAll(
          List.of("-importpath", packagePath(), "-trimpath", renamings.toString(), "--"));
      arguments.addAll(cOptions());
      arguments.addAll(forCgo);
      session.step("cgo", arguments);
      addGenerated(generated);
    }
  }

  private void addGenerated(Path generated) throws IOException {
    try (Stream<Path> files = Files.list(generated)) {
      for (Path file : files.sorted().toList()) {
        if (file.toString().endsWith(".go")) {
          goFiles.add(file.toString());
        } else if (file.toString().endsWith(".c") && !file.endsWith("_cgo_main.c")) {
          cFiles.add(file);
        }
      }
    }
  }

  /** Returns the options for the C in preambles, without those that ask for more files. */
  private List<String> cOptions() {
    Path first = session.folder.resolve(dependencies.getFirst());
    var list =
        new ArrayList<>(List.of("-Qunused-arguments", "-I", String.valueOf(first.getParent())));
    options.forC.stream()
        .filter(option -> !option.matches("-MM?D|-fstack-usage"))
        .forEach(list::add);
    return list;
  }

  private String packagePath() {
    String name = sources.getFirst().syntax().packageName().value();
    if (name.equals("main")) {
      return name;
    }
    return options
        .value("-fgo-pkgpath")
        .orElse(options.value("-fgo-prefix").orElse("go") + "." + name);
  }

  private Path importConfig() throws IOException {
    var paths = new TreeSet<String>();
    for (ExternSource source : sources) {
      source.syntax().imports().forEach(i -> paths.add(Escapes.stringText(i.path().text())));
      if (source.needsCgo()) {
        paths.addAll(List.of(Sources.CGO, "syscall"));
      }
    }
    paths.removeAll(Set.of("C", "unsafe"));
    var config = new StringBuilder();
    var standard = new TreeSet<String>();
    for (String path : paths) {
      Optional<PackageObject> found = find(path);
      if (found.isPresent()) {
        config
            .append("packagefile ")
            .append(path)
            .append('=')
            .append(found.get().archive())
            .append('\n');
        dependencies.add(found.get().origin().toString());
        directives.add(
            new CompiledPackage.LinkDirective(PackageObject.IMPORT, found.get().identity()));
      } else if (session.isStandard(path)) {
        standard.add(path);
      }
    }
    config.append(session.standardLibrary(standard, options.isPositionIndependent()));
    return Files.writeString(session.scratch("importcfg"), config);
  }

  /** Looks for a package as gccgo does. A file without export data is C's, and is passed over. */
  private Optional<PackageObject> find(String path) throws IOException {
    String name = path.substring(path.lastIndexOf('/') + 1);
    String parent = path.substring(0, path.length() - name.length());
    for (String folder : Stream.concat(Stream.of(""), options.searchFolders.stream()).toList()) {
      for (String pattern : List.of("%s.gox", "lib%s.so", "lib%s.a", "%s.o")) {
        Path file = Path.of(folder).resolve(parent + pattern.formatted(name)).normalize();
        List<PackageObject> found =
            Files.isRegularFile(file) ? PackageObject.in(file, session) : List.of();
        if (!found.isEmpty()) {
          return found.stream()
              .filter(object -> object.path().matches("(.*[./])?" + Pattern.quote(name)))
              .findFirst()
              .or(() -> Optional.of(found.getFirst()));
        }
      }
    }
    return Optional.empty();
  }

  private void write(CompiledPackage compiled) throws IOException {
    ObjectQueue.Job job = compiled.job();
    byte[] code = compiled.code().text();
    if (options.has("-emit-llvm")) {
      boolean asText = options.stop == CcOptions.Stop.ASSEMBLY;
      Path text = asText ? output : session.scratch("package.ll");
      writeText(text, Llvm.optimized(code, job.machine(), job.level()));
      if (!asText) {
        session.run(List.of("llvm-as-22", "-o", output.toString(), text.toString()));
      }
    } else if (options.stop == CcOptions.Stop.ASSEMBLY) {
      writeText(output, Llvm.assembly(code, job.machine(), job.level()));
    } else {
      writeObject(compiled);
    }
    if (options.has("-fstack-usage")) {
      Files.writeString(
          beside(".su"), StackUsage.of(Llvm.assembly(code, job.machine(), job.level())));
    }
  }

  private static void writeText(Path file, String text) throws IOException {
    if (file.toString().equals("-")) {
      System.out.print(text);
    } else {
      Files.writeString(file, text);
    }
  }

  /** Joins the package's code, its stubs and its C in one object, and adds the export data. */
  private void writeObject(CompiledPackage compiled) throws IOException {
    var parts = new ArrayList<Path>();
    parts.add(ObjectQueue.await(session.toolchain.objects.start(compiled.job(), compiled::code)));
    for (byte[] object : compiled.objects()) {
      parts.add(Files.write(session.scratch("part.o"), object));
    }
    for (Path file : cFiles) {
      parts.add(compileC(file));
    }
    directives.addAll(compiled.linkDirectives());
    directives.add(
        new CompiledPackage.LinkDirective(
            PackageObject.COMPILER, session.toolchain.installation.compilerDigest()));
    Path export = Files.write(session.scratch("export"), compiled.withoutCode(directives));
    Path joined = parts.getFirst();
    if (parts.size() > 1) {
      joined = session.scratch("joined.o");
      // Merging sections of one name would put the function index out of order.
      var command =
          new ArrayList<>(List.of("ld.lld-22", "-r", "--unique", "-o", joined.toString()));
      parts.forEach(part -> command.add(part.toString()));
      session.run(command);
    }
    Path finished = session.scratch("finished.o");
    session.run(
        List.of(
            "llvm-objcopy-22",
            "--add-section=" + PackageObject.SECTION + "=" + export,
            "--set-section-flags=" + PackageObject.SECTION + "=readonly,exclude",
            joined.toString(),
            finished.toString()));
    if (Files.exists(output) && !Files.isRegularFile(output, LinkOption.NOFOLLOW_LINKS)) {
      Files.write(output, Files.readAllBytes(finished));
    } else {
      AtomicFiles.write(output, Files.readAllBytes(finished));
    }
  }

  /** Compiles a file of cgo's. C's objects may use what it defines, though it joins Go's. */
  private Path compileC(Path file) throws IOException {
    Path object = session.scratch("part.o");
    var command = new ArrayList<>(List.of(CCompiler.CLANG, "-c", "-fPIC", "-fno-addrsig"));
    command.addAll(cOptions());
    command.add("-fdebug-prefix-map=" + session.scratch + "=" + GENERATED);
    command.addAll(List.of("-o", object.toString(), file.toString()));
    session.run(command);
    for (Symbol symbol : ElfObject.read(Files.readAllBytes(object)).symbols()) {
      if (symbol.section != null
          && symbol.binding != Elf.STB_LOCAL
          && !symbol.name.startsWith("_cgo_")) {
        directives.add(new CompiledPackage.LinkDirective("go:cgo_export_static", symbol.name));
      }
    }
    return object;
  }

  private void writeDependencies() throws IOException {
    String target = options.value("-MT").or(() -> options.value("-MQ")).orElse(output.toString());
    List<String> escaped = dependencies.stream().map(file -> file.replace(" ", "\\ ")).toList();
    var rules = new StringBuilder(target + ": " + String.join(" ", escaped) + "\n");
    if (options.forC.contains("-MP")) {
      escaped.stream().skip(1).forEach(file -> rules.append(file).append(":\n"));
    }
    Files.writeString(options.value("-MF").map(Path::of).orElse(beside(".d")), rules);
  }

  private Path beside(String suffix) {
    Path named =
        options.stop == CcOptions.Stop.LINK ? requireNonNull(output.getFileName()) : output;
    return Path.of(named.toString().replaceFirst("\\.[^./]*$", "") + suffix);
  }
}
