package lathe.driver.step;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import lathe.driver.cache.CompiledPackage;
import lathe.driver.host.Json;
import lathe.driver.host.Llvm;
import lathe.driver.host.Stages;
import lathe.go.cgo.ExternStubs;
import lathe.go.cgo.LeafCalls;
import lathe.go.check.Checker;
import lathe.go.export.ExportImporter;
import lathe.go.export.Exporter;
import lathe.go.lower.Lowering;
import lathe.go.overlay.Overlay;
import lathe.go.syntax.DirectivePrivileges;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Parser;
import lathe.go.syntax.TreeDump;
import lathe.go.types.BasicType;
import lathe.go.types.CheckedPackage;
import lathe.go.types.GoPackage;
import lathe.go.types.Sizes;
import lathe.go.types.Var;
import lathe.ir.Module;
import lathe.ir.Printer;
import lathe.link.PcTables;
import lathe.opt.Optimizer;
import lathe.opt.Options;
import lathe.opt.Summary;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;

/** Takes one package from its source to export data and LLVM IR. */
final class Pipeline {
  private static final Sizes SIZES = new Sizes(Long.BYTES);

  /**
   * A compiled package.
   *
   * @param objects machine code that does not come from LLVM
   */
  record Result(
      CompiledPackage.Facts facts,
      byte[] exportData,
      byte[] llvm,
      List<byte[]> objects,
      List<CompiledPackage.LinkDirective> directives) {}

  private final CompileRequest request;
  private final Sources sources;
  private final Imports imports;
  private final ExportImporter importer;
  private final Stages stages;
  private final Report report;
  private final Optional<Coverage> coverage;
  private final Diagnostics diagnostics = new Diagnostics();

  Pipeline(CompileRequest request, Sources sources, Imports imports, Stages stages, Report report)
      throws IOException {
    this.request = request;
    this.sources = sources;
    this.imports = imports;
    this.stages = stages;
    this.report = report;
    importer = new ExportImporter(imports::read);
    // The runtime's counters would describe gc's sources.
    coverage =
        request.coverageConfig.isPresent() && !sources.isRuntime()
            ? Optional.of(new Coverage(Json.read(request.coverageConfig.get()), request.path))
            : Optional.empty();
  }

  /** Returns the package, or nothing if it has errors, which are then in the report. */
  Optional<Result> run() throws IOException {
    List<GoFile> files = stage("parse", this::parse);
    // The checker decides which errors are worth adding to the parser's.
    CheckedPackage checked = stage("check", () -> check(files));
    if (diagnostics.hasErrors()) {
      return rejected();
    }
    var assembly = new Plan9(request);
    Lowering.Result lowered = stage("lower", () -> lower(checked, assembly));
    if (diagnostics.hasErrors()) {
      return rejected();
    }
    Module module = lowered.module();
    coverage.ifPresent(c -> c.gatherCounters(module));
    List<byte[]> adapters =
        new ArrayList<>(stage("adapt", () -> assembly.adapt(checked, module, SIZES, diagnostics)));
    if (!request.externs.isEmpty()) {
      String stubs = ExternStubs.assembly(request.externs, files, checked, SIZES, diagnostics);
      adapters.add(
          PcTables.add(
              Llvm.assemble(SourceFile.of("extern", stubs), request.machine), request.path, false));
    }
    if (diagnostics.hasErrors()) {
      return rejected();
    }
    if (request.objectsOfC.isPresent() && request.level > 0) {
      stage("lto", () -> Bitcode.read(request.objectsOfC.get()))
          .ifPresent(c -> LeafCalls.copyInto(module, c));
    }
    dump("lower", module);
    List<Summary> summaries = stage("opt", () -> optimize(module));
    byte[] exportData =
        stage("export", () -> Exporter.write(checked, summaries, importer, sources::recordedName));
    byte[] llvm = stage("emit", () -> emit(module));
    var facts = factsOf(checked.pkg(), lowered.initializes());
    return Optional.of(new Result(facts, exportData, llvm, adapters, linkDirectives(files)));
  }

  private CompiledPackage.Facts factsOf(GoPackage pkg, boolean initializes) {
    // Lowered code calls into packages that gc's runtime imports, whether or not ours does.
    List<String> imported =
        sources.isRuntime()
            ? imports.available()
            : pkg.imports().stream().map(GoPackage::path).filter(p -> !p.equals("unsafe")).toList();
    List<String> otherVariables =
        pkg.names().stream()
            .filter(
                name ->
                    pkg.lookup(name) instanceof Var variable
                        && !variable.type().equals(BasicType.STRING))
            .toList();
    return new CompiledPackage.Facts(request.path, imported, initializes, otherVariables);
  }

  private static List<CompiledPackage.LinkDirective> linkDirectives(List<GoFile> files) {
    return files.stream()
        .flatMap(file -> file.directives().stream())
        .filter(
            directive -> directive.name().startsWith("go:cgo_") && !directive.arguments().isEmpty())
        .map(d -> new CompiledPackage.LinkDirective(d.name(), d.arguments().getFirst()))
        .toList();
  }

  private List<GoFile> parse() throws IOException {
    List<GoFile> files =
        sources.files().stream()
            .map(file -> Parser.parse(file, request.release, diagnostics))
            .toList();
    if (!sources.overlay().isEmpty()) {
      files = Overlay.apply(files, sources.overlay(), diagnostics);
    }
    if (!request.standard) {
      files.forEach(file -> DirectivePrivileges.checkUserFile(file, diagnostics));
    }
    if (request.dumps.contains("syntax")) {
      files.forEach(file -> report.dump("syntax", TreeDump.of(file)));
    }
    return coverage.isPresent() ? coverage.get().withRegistration(files, diagnostics) : files;
  }

  private CheckedPackage check(List<GoFile> files) {
    var options =
        new Checker.Options(
            request.path, request.release, request.version, SIZES, request.complete);
    return Checker.check(files, options, importer, diagnostics);
  }

  private Lowering.Result lower(CheckedPackage checked, Plan9 assembly) throws IOException {
    var options =
        new Lowering.Options(
            SIZES,
            symbol -> importer.find(symbol) != null,
            sources::recordedName,
            embeds(),
            assembly.entries(),
            request.standard,
            request.keepsVariables);
    return Lowering.lower(checked, options, diagnostics);
  }

  private Lowering.Embeds embeds() throws IOException {
    var patterns = new HashMap<String, List<String>>();
    var files = new HashMap<String, String>();
    if (request.embedConfig.isPresent()) {
      Json config = Json.read(request.embedConfig.get());
      config
          .get("Patterns")
          .members()
          .forEach(
              (pattern, list) ->
                  patterns.put(pattern, list.elements().stream().map(Json::text).toList()));
      config.get("Files").members().forEach((name, path) -> files.put(name, path.text()));
    }
    return new Lowering.Embeds(patterns, files);
  }

  private List<Summary> optimize(Module module) {
    var remarks = new ArrayList<Options.Remark>();
    var options =
        new Options(
            request.level,
            request.noInline,
            request.profile,
            request.verifies,
            this::dump,
            request.explains ? remarks::add : null);
    List<Summary> summaries = Optimizer.run(module, importer, options);
    report.remarks(remarks);
    dump("opt", module);
    return summaries;
  }

  private byte[] emit(Module module) throws IOException {
    byte[] text = Llvm.emit(module, request.machine);
    if (request.dumps.contains("llvm")) {
      report.dump("llvm", new String(text, UTF_8));
    }
    if (request.dumps.contains("llvm-opt")) {
      report.dump("llvm-opt", Llvm.optimized(text, request.machine, request.level));
    }
    if (!request.remarkOptions.isEmpty() && request.level > 0) {
      LlvmRemarks.of(text, request).forEach(report::remark);
    }
    if (request.printsAssembly) {
      report.listing(Llvm.assembly(text, request.machine, request.level));
    }
    return text;
  }

  private void dump(String stage, Module module) {
    if (request.dumps.contains(stage)) {
      report.dump(stage, Printer.print(module));
    }
  }

  private <T> T stage(String name, Stages.Work<T> work) throws IOException {
    return stages.run(name, request.path, work);
  }

  private Optional<Result> rejected() {
    report.errors(diagnostics.sorted());
    return Optional.empty();
  }
}
