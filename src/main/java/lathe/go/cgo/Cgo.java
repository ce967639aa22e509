package lathe.go.cgo;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import lathe.clang.CType;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;

/** Translates the files of one package that import "C". */
public final class Cgo {
  /** The generated header, which declares the exported functions. */
  public static final String HEADER = "_cgo_export.h";

  /**
   * How to read C.
   *
   * @param folder what relative paths in the compiler's options start from
   */
  public record Options(
      String importPath, Path folder, List<String> compilerOptions, List<String> linkerOptions) {}

  /** A Go file, which need not have the name of the place that it was read from. */
  public record Input(Path path, SourceFile source) {}

  /**
   * The generated files by name.
   *
   * @param exports whether any function is marked {@code //export}
   */
  public record Result(SortedMap<String, String> files, boolean exports) {}

  private final Options options;
  private final Diagnostics diagnostics;
  private final List<CgoFile> files;
  private final Output output;
  private final Map<String, Expr> goTypes = new HashMap<>();
  private final Exports exports;
  private final SortedMap<String, String> generated = new TreeMap<>();

  private Cgo(List<Input> inputs, Options options, Diagnostics diagnostics) {
    this.options = options;
    this.diagnostics = diagnostics;
    files = inputs.stream().map(in -> new CgoFile(in.path, in.source, diagnostics)).toList();
    output = new Output(options.importPath + files.stream().map(f -> f.text.content).toList());
    for (CgoFile file : files) {
      for (Decl declaration : file.syntax.decls()) {
        if (declaration instanceof Decl.TypeDecl type) {
          goTypes.put(type.name().value(), type.type());
        }
      }
    }
    exports = new Exports(output, goTypes);
  }

  /** Returns the files to compile, which are of no use if there are errors. */
  public static Result translate(List<Input> inputs, Options options, Diagnostics diagnostics) {
    var cgo = new Cgo(inputs, options, diagnostics);
    if (!diagnostics.hasErrors()) {
      cgo.files.forEach(cgo::translate);
      cgo.checkPromises();
      cgo.writePackageFiles();
    }
    return new Result(cgo.generated, !cgo.exports.header.isEmpty());
  }

  /** Returns the output of {@code -dynimport}. It lists nothing, as the C compiler links. */
  public static String dynamicImports(String packageName) {
    return "package " + packageName + "\n";
  }

  /** Parses a file's preamble, and reports its errors. */
  static Probes probe(
      CgoFile file, Map<String, String> names, Options options, Diagnostics errors) {
    var compilerOptions = new ArrayList<>(List.of("-I", String.valueOf(file.path.getParent())));
    compilerOptions.addAll(options.compilerOptions);
    Path name = file.path.resolveSibling(file.path.getFileName() + ".c");
    String text = Templates.BEFORE_PREAMBLE + file.preamble();
    var probes = new Probes(name, text, names, options.folder, compilerOptions);
    probes.errors().forEach(error -> errors.error(error.position(), "error: " + error.message()));
    return probes;
  }

  private void translate(CgoFile file) {
    SortedMap<String, String> names = file.names();
    Templates.SUPPORT_TYPES.forEach(name -> names.put(name, name));
    String wrappers;
    try (Probes probes = probe(file, names, options, diagnostics)) {
      if (!probes.errors().isEmpty()) {
        return;
      }
      for (String name : Templates.SUPPORT_TYPES) {
        if (probes.meaningOf(name).orElse(null) instanceof Meaning.Type(CType type)) {
          output.types.name(name, type);
        }
      }
      wrappers =
          new Rewriter(file, probes, output, goTypes.keySet(), this::promisesOf).run(diagnostics);
    }
    for (Decl.Import declaration : file.imports) {
      int start = file.text.offsetOf(declaration.path().position());
      file.text.replace(start, start + declaration.path().text().length(), "_ \"unsafe\"");
    }
    var go = new StringBuilder(Templates.GO_NOTICE + "//line " + file.name + ":1:1\n");
    go.append(file.text.edited());
    for (Decl.Func function : file.exports) {
      try {
        go.append(exports.add(function));
      } catch (Untranslatable e) {
        diagnostics.error(function.position(), String.valueOf(e.getMessage()));
      }
    }
    String stem = String.valueOf(Path.of(file.name).getFileName()).replaceFirst("\\.go$", "");
    generated.put(stem + ".cgo1.go", go.toString());
    generated.put(
        stem + ".cgo2.c",
        Templates.C_NOTICE
            + Templates.BEFORE_PREAMBLE
            + file.preamble()
            + Templates.BEFORE_GENERATED_C
            + wrappers);
  }

  private CFunction.Promises promisesOf(String name) {
    return new CFunction.Promises(isPromised("noescape", name), isPromised("nocallback", name));
  }

  private boolean isPromised(String promise, String name) {
    return files.stream().anyMatch(f -> f.directives.contains(List.of("#cgo", promise, name)));
  }

  private void checkPromises() {
    for (CgoFile file : files) {
      for (List<String> words : file.directives) {
        if (words.size() == 3
            && words.get(1).matches("noescape|nocallback")
            && files.stream().noneMatch(f -> f.names().containsKey(words.getLast()))) {
          diagnostics.error(
              file.imports.getFirst().position(),
              String.join(" ", words) + ": no matched C function");
        }
      }
    }
  }

  private void writePackageFiles() {
    var go = new StringBuilder(Templates.GO_NOTICE);
    go.append(Templates.GO_HEAD.formatted(files.getFirst().syntax.packageName().value()));
    options.linkerOptions.forEach(
        option -> go.append("//go:cgo_ldflag ").append(Text.quote(option)).append("\n\n"));
    go.append(Templates.GO_SUPPORT);
    output.types.writeTo(go);
    generated.put("_cgo_gotypes.go", go.append(output.go).toString());

    // The header goes to users, and so must not tell where the package was built.
    String preambles =
        files.stream()
            .filter(file -> !file.exports.isEmpty())
            .map(file -> file.preamble().replaceAll("(?m)^(#line \\d+ \").*/", "$1"))
            .collect(joining());
    generated.put(
        HEADER, Templates.C_NOTICE + Templates.HEADER.formatted(preambles, exports.header));
    generated.put(
        "_cgo_export.c",
        Templates.C_NOTICE
            + "#include <stdlib.h>\n#include \"%s\"\n".formatted(HEADER)
            + Templates.BEFORE_GENERATED_C
            + Templates.STRING_ACCESSORS
            + exports.definitions);
    generated.put("_cgo_main.c", Templates.C_NOTICE + Templates.STAND_INS + exports.standIns);
  }
}
