package lathe.driver;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import lathe.opt.Profile;

/** The profiles of a build, each decoded once for all of its packages. */
final class Profiles {
  private final Map<String, Profile> byDigest = new ConcurrentHashMap<>();

  Profile read(Path file) throws IOException {
    byte[] content = Files.readAllBytes(file);
    return byDigest.computeIfAbsent(
        new Digest().add(content).finish(), _ -> Pprof.read(file, content));
  }

  /** The {@code preprofile} step. It checks and copies, since gc's form keeps only the calls. */
  Outcome preprocess(Step step) throws IOException {
    var flags = new Flags(step.expandedArguments(), Set.of(), Set.of("i", "o"));
    Path input = step.resolve(flags.required("i"));
    read(input);
    AtomicFiles.write(step.resolve(flags.required("o")), Files.readAllBytes(input));
    return Outcome.SILENT_SUCCESS;
  }
}
