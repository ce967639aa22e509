package lathe.driver.step;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import lathe.driver.cache.Code;
import lathe.driver.cache.CompiledPackage;
import lathe.driver.cache.ObjectQueue;
import lathe.driver.host.AtomicFiles;
import lathe.driver.host.Digest;
import lathe.driver.host.Flags;
import lathe.driver.host.Llvm;
import lathe.driver.host.Outcome;
import lathe.driver.host.Settings.Debug;
import lathe.driver.host.Step;
import lathe.link.PcTables;
import lathe.source.SourceFile;

/** The {@code compile} step: from its flags and files to a package's archive. */
final class CompileStep {
  private static final Set<String> SWITCHES =
      Set.of(
          "N",
          "l",
          "e",
          "m",
          "S",
          "C",
          "L",
          "O0",
          "O1",
          "O2",
          "O3",
          "verify",
          "eager",
          "std",
          "complete",
          "pack",
          "shared",
          "nolocalimports",
          "dwarf",
          "dwarflocationlists");

  /** The go command passes the last three, and they change nothing here. */
  private static final Set<String> OPTIONS =
      Set.of(
          "o",
          "p",
          "D",
          "lang",
          "importcfg",
          "trimpath",
          "buildid",
          "symabis",
          "asmhdr",
          "embedcfg",
          "coveragecfg",
          "dump",
          "extern",
          "pgoprofile",
          "Rpass",
          "Rpass-missed",
          "Rpass-analysis",
          "c",
          "goversion",
          "installsuffix");

  private final Toolchain toolchain;
  private final Step step;
  private final Flags flags;

  CompileStep(Toolchain toolchain, Step step) throws IOException {
    this.toolchain = toolchain;
    this.step = step;
    flags = new Flags(step.expandedArguments(), SWITCHES, OPTIONS);
  }

  Outcome run() throws IOException {
    var sources = new Sources(toolchain.installation, step, flags);
    Path output = step.resolve(flags.last("o").orElseGet(this::defaultOutput));
    var report = new Report(sources, flags, toolchain.settings.terminal());
    var request = new CompileRequest(step, flags, toolchain);
    var imports = new Imports(new ImportConfig(step, flags), flags);
    var pipeline = new Pipeline(request, sources, imports, toolchain.stages, report);
    Optional<Pipeline.Result> result = pipeline.run();
    if (result.isEmpty()) {
      return new Outcome(Outcome.REJECTED, report.text());
    }
    Code code = Code.of(result.get().llvm());
    String digest = new Digest().add(code.compressed()).finish();
    var job = new ObjectQueue.Job(request.path, request.machine, request.level, digest);
    if (flags.isSet("eager") || toolchain.settings.has(Debug.EAGER)) {
      ObjectQueue.await(toolchain.objects.start(job, () -> code));
    } else if (toolchain.settings.generatesAhead()) {
      // Any failure shows at the link, which asks for the same job.
      var _ = toolchain.objects.start(job, () -> code);
    }
    String buildId = flags.last("buildid").orElse("");
    var objects = new ArrayList<>(result.get().objects());
    objects.addAll(assemble(request, sources));
    AtomicFiles.write(
        output,
        CompiledPackage.encode(
            buildId,
            result.get().facts(),
            job,
            result.get().exportData(),
            code,
            objects,
            result.get().directives()));
    return new Outcome(0, report.text());
  }

  private String defaultOutput() {
    return flags.operands().getFirst().replaceAll(".*/|\\.go$", "")
        + (flags.isSet("pack") ? ".a" : ".o");
  }

  private List<byte[]> assemble(CompileRequest request, Sources sources) throws IOException {
    var objects = new ArrayList<byte[]>();
    for (SourceFile file : sources.assembly()) {
      objects.add(
          toolchain.stages.run(
              "assemble",
              request.path,
              () -> PcTables.add(Llvm.assemble(file, request.machine), file.name(), false)));
    }
    return objects;
  }
}
