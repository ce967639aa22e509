package lathe.driver.step;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import lathe.driver.host.Flags;
import lathe.driver.host.Llvm;
import lathe.driver.host.Refusal;
import lathe.driver.host.Settings;
import lathe.driver.host.Settings.Debug;
import lathe.driver.host.Step;
import lathe.go.release.GoRelease;
import lathe.go.types.GoVersion;
import lathe.opt.Optimizer;
import lathe.opt.Profile;

/** What the flags of a {@code compile} step ask of the pipeline. */
final class CompileRequest {
  private static final List<String> OWN_DUMPS =
      List.of("syntax", "lower", "opt", "llvm", "llvm-opt");

  final String path;
  final String machine;
  final GoRelease release;
  final GoVersion version;
  final int level;
  final boolean noInline;
  final boolean keepsVariables;
  final boolean standard;
  final boolean complete;
  final boolean verifies;
  final boolean explains;
  final boolean printsAssembly;
  final Set<String> dumps = new HashSet<>();

  /** The C name of each function that is C's. */
  final Map<String, String> externs = new TreeMap<>();

  final Optional<Path> assemblyHeader;
  final Optional<Path> symbolAbis;
  final Optional<Path> embedConfig;
  final Optional<Path> coverageConfig;

  final List<String> remarkOptions;
  final Profile profile;

  /** Under {@code -flto}, the folder with the objects of the package's C files. */
  final Optional<Path> objectsOfC;

  CompileRequest(Step step, Flags flags, Toolchain toolchain) throws IOException {
    Settings settings = toolchain.settings;
    path = flags.required("p");
    machine =
        step.machine()
            + settings.processor()
            + (flags.isSet("shared") ? Llvm.POSITION_INDEPENDENT : "");
    release = step.release();
    version = versionOf(flags.last("lang").orElse(release.toString()), release);
    level = levelOf(flags, settings);
    keepsVariables = flags.isSet("N");
    // As with gc, a second -l turns inlining back on.
    noInline = flags.count("l") == 1;
    standard = flags.isSet("std");
    complete = flags.isSet("complete");
    verifies = flags.isSet("verify") || settings.has(Debug.VERIFY);
    explains = flags.isSet("m");
    remarkOptions = LlvmRemarks.optionsOf(flags);
    printsAssembly = flags.isSet("S");
    flags.all("dump").forEach(list -> dumps.addAll(List.of(list.split(",", -1))));
    dumps.forEach(CompileRequest::checkDump);
    for (String pair : flags.all("extern")) {
      externs.put(pair.replaceFirst("=.*", ""), pair.substring(pair.indexOf('=') + 1));
    }
    assemblyHeader = flags.last("asmhdr").map(step::resolve);
    symbolAbis = flags.last("symabis").map(step::resolve);
    embedConfig = flags.last("embedcfg").map(step::resolve);
    coverageConfig = flags.last("coveragecfg").map(step::resolve);
    // The samples may be of gc's runtime.
    Optional<Path> samples =
        flags.last("pgoprofile").filter(_ -> !path.equals(Sources.RUNTIME)).map(step::resolve);
    profile = samples.isPresent() ? toolchain.profiles.read(samples.get()) : Profile.NONE;
    objectsOfC =
        flags.operands().stream()
            .filter(file -> file.endsWith("_cgo_gotypes.go"))
            .filter(_ -> step.variable("CC").equals(Bitcode.C_COMPILER))
            .findFirst()
            .map(file -> step.resolve(file).getParent());
  }

  private static int levelOf(Flags flags, Settings settings) {
    if (flags.isSet("N")) {
      return 0;
    }
    return IntStream.rangeClosed(0, 3)
        .filter(n -> flags.isSet("O" + n))
        .min()
        .orElse(settings.level());
  }

  private static GoVersion versionOf(String text, GoRelease release) {
    GoVersion version = GoVersion.parse(text);
    if (version == null || version.minor() > release.minor()) {
      throw new Refusal("invalid value \"" + text + "\" for -lang: the newest is " + release);
    }
    return version;
  }

  private static void checkDump(String stage) {
    var stages = new LinkedHashSet<>(OWN_DUMPS);
    stages.addAll(Optimizer.passNames());
    if (!stages.contains(stage)) {
      throw new Refusal("-dump=" + stage + " is none of " + String.join(", ", stages));
    }
  }
}
