package lathe.driver.profile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import lathe.driver.host.AtomicFiles;
import lathe.driver.host.Digest;
import lathe.driver.host.Flags;
import lathe.driver.host.Outcome;
import lathe.driver.host.Step;
import lathe.opt.Profile;

/** The profiles of a build, each decoded once for all of its packages. */
public final class Profiles {
  private final Map<String, Profile> byDigest = new ConcurrentHashMap<>();

  public Profile read(Path file) throws IOException {
    byte[] content = Files.readAllBytes(file);
    return byDigest.computeIfAbsent(
        new Digest().add(content).finish(), _ -> Pprof.read(file, content));
  }

  /** The {@code preprofile} step. It checks and copies, since gc's form keeps only the calls. */
  public Outcome preprocess(Step step) throws IOException {
    var flags = new Flags(step.expandedArguments(), Set.of(), Set.of("i", "o"));
    Path input = step.resolve(flags.required("i"));
    read(input);
    AtomicFiles.write(step.resolve(flags.required("o")), Files.readAllBytes(input));
    return Outcome.SILENT_SUCCESS;
  }
}
