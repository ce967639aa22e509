package lathe.driver;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import lathe.clang.ClangException;
import lathe.go.cgo.Cgo;
import lathe.go.cgo.Godefs;
import lathe.go.syntax.Escapes;
import lathe.link.elf.ElfObject;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;

/** The {@code cgo} step, which is also the command {@code lathe cgo}. */
final class CgoStep {
  private static final Set<String> SWITCHES =
      Set.of("godefs", "dynlinker", "import_runtime_cgo", "import_syscall");
  private static final Set<String> OPTIONS =
      Set.of(
          "objdir",
          "srcdir",
          "importpath",
          "ldflags",
          "exportheader",
          "trimpath",
          "dynimport",
          "dynout",
          "dynpackage");
  private static final Pattern QUOTED = Pattern.compile("\"(?:[^\"\\\\]|\\\\.)*+\"|\\S+");

  private final Step step;
  private final Flags flags;
  private final Diagnostics diagnostics = new Diagnostics();

  CgoStep(Step step) throws IOException {
    this.step = step;
    flags = new Flags(step.expandedArguments(), SWITCHES, OPTIONS);
  }

  Outcome run() throws IOException {
    if (flags.last("dynimport").isPresent()) {
      return listImports();
    }
    // It refuses a foreign target.
    step.machine();
    List<String> operands = flags.operands();
    int firstFile = operands.size();
    while (firstFile > 0 && operands.get(firstFile - 1).endsWith(".go")) {
      firstFile--;
    }
    if (firstFile == operands.size()) {
      throw new Refusal("usage: lathe cgo [flags] -- [compiler options] file.go ...");
    }
    var compilerOptions = new ArrayList<>(CCompiler.command(step));
    compilerOptions.addAll(operands.subList(0, firstFile));
    var options =
        new Cgo.Options(
            flags.last("importpath").orElse(""),
            step.directory(),
            compilerOptions,
            linkerOptions());
    List<Cgo.Input> inputs = read(operands.subList(firstFile, operands.size()));
    try {
      return flags.isSet("godefs") ? define(inputs, options) : generate(inputs, options);
    } catch (ClangException e) {
      throw new Refusal(String.valueOf(e.getMessage()));
    }
  }

  private List<Cgo.Input> read(List<String> files) throws IOException {
    var rewriter = new PathRewriter(flags.last("trimpath").orElse(""));
    Path folder = step.resolve(flags.last("srcdir").orElse(""));
    var inputs = new ArrayList<Cgo.Input>();
    for (String file : files) {
      Path path = folder.resolve(file).normalize();
      inputs.add(new Cgo.Input(path, SourceFile.read(path, rewriter.apply(path.toString()))));
    }
    return inputs;
  }

  private List<String> linkerOptions() {
    String words = flags.last("ldflags").orElse("") + " " + step.variable("CGO_LDFLAGS");
    return QUOTED
        .matcher(words)
        .results()
        .map(
            word -> word.group().startsWith("\"") ? Escapes.stringText(word.group()) : word.group())
        .toList();
  }

  private Outcome define(List<Cgo.Input> inputs, Cgo.Options options) {
    var text = new StringBuilder();
    inputs.forEach(input -> text.append(Godefs.translate(input, options, diagnostics)));
    return diagnostics.hasErrors() ? rejected() : new Outcome(0, text.toString());
  }

  private Outcome generate(List<Cgo.Input> inputs, Cgo.Options options) throws IOException {
    for (String name : List.of("import_runtime_cgo", "import_syscall")) {
      // The files that are generated for that package are never compiled.
      if (flags.last(name).isPresent()
          && !flags.isSet(name)
          && !options.importPath().equals(Sources.CGO)) {
        throw new Refusal("-" + name + "=false is not supported");
      }
    }
    Cgo.Result result = Cgo.translate(inputs, options, diagnostics);
    if (diagnostics.hasErrors()) {
      return rejected();
    }
    Path folder = Files.createDirectories(step.resolve(flags.last("objdir").orElse("_obj")));
    for (var file : result.files().entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    Optional<String> header = flags.last("exportheader");
    if (header.isPresent() && result.exports()) {
      AtomicFiles.write(step.resolve(header.get()), Files.readAllBytes(folder.resolve(Cgo.HEADER)));
    }
    return Outcome.SILENT_SUCCESS;
  }

  private Outcome listImports() throws IOException {
    byte[] program = Files.readAllBytes(step.resolve(flags.required("dynimport")));
    if (!ElfObject.isElf(program)) {
      throw new Refusal("cannot parse " + flags.required("dynimport") + " as ELF");
    }
    String text = Cgo.dynamicImports(flags.last("dynpackage").orElse("main"));
    if (flags.last("dynout").isEmpty()) {
      return new Outcome(0, text);
    }
    Files.writeString(step.resolve(flags.required("dynout")), text);
    return Outcome.SILENT_SUCCESS;
  }

  private Outcome rejected() {
    return new Outcome(
        Outcome.REJECTED,
        diagnostics.sorted().stream().map(error -> error + "\n").collect(Collectors.joining()));
  }
}
