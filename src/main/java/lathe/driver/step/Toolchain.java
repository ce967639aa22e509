package lathe.driver.step;

import java.io.IOException;
import java.io.UncheckedIOException;
import lathe.driver.cache.ObjectCache;
import lathe.driver.cache.ObjectQueue;
import lathe.driver.cache.SharedCache;
import lathe.driver.host.Crash;
import lathe.driver.host.Installation;
import lathe.driver.host.Outcome;
import lathe.driver.host.Refusal;
import lathe.driver.host.Server;
import lathe.driver.host.Settings;
import lathe.driver.host.Settings.Debug;
import lathe.driver.host.Stages;
import lathe.driver.host.Step;
import lathe.driver.profile.Profiles;

/** Stands in for gc's compile, asm, cgo and link. Any number of steps may run at once. */
public final class Toolchain {
  public final Installation installation;
  final Settings settings;
  final Stages stages;
  final ObjectCache cache;
  final SharedCache shared = new SharedCache(System.err::println);
  public final ObjectQueue objects;
  final Profiles profiles = new Profiles();

  public Toolchain(Installation installation, Settings settings) {
    this.installation = installation;
    this.settings = settings;
    stages = new Stages(settings.has(Debug.TIMES));
    cache = new ObjectCache(ObjectCache.defaultFolder(System.getenv()));
    objects = new ObjectQueue(installation, cache, shared, stages);
  }

  /** Runs a step, on a thread from {@link Server#newWorker}. Every failure becomes an outcome. */
  public Outcome run(Step step) {
    return guard(step.name(), step.subject(), () -> dispatch(step));
  }

  /** Does work in which any failure becomes an outcome. */
  public Outcome guard(String stage, String subject, Stages.Work<Outcome> work) {
    try {
      return stages.run(stage, subject, work);
    } catch (Crash e) {
      return new Outcome(Outcome.ABORTED, e.report(!settings.debug().isEmpty()));
    } catch (Refusal | IOException | UncheckedIOException e) {
      return new Outcome(Outcome.ABORTED, "lathe: " + Refusal.describe(e) + "\n");
    }
  }

  private Outcome dispatch(Step step) throws IOException {
    shared.configure(step);
    if (step.asksVersion()) {
      return new Outcome(0, step.name() + " version lathe " + identity(step) + "\n");
    }
    return switch (step.name()) {
      case "compile" -> new CompileStep(this, step).run();
      case "asm" -> new AsmStep(this, step).run();
      case "cgo" -> new CgoStep(step).run();
      case "preprofile" -> profiles.preprocess(step);
      case "link" -> new LinkStep(this, step).run();
      default -> throw new Refusal(step.name() + " is not supported");
    };
  }

  /**
   * Returns what the go command adds to the cache key of everything that the tool takes part in.
   *
   * <p>Only {@code asm} answers for the runtime's sources. That is enough, as gc's runtime has
   * assembly, and it lets go keep most other packages when they change.
   */
  private String identity(Step step) throws IOException {
    // The go command asks this first, so a refusal here is the only message.
    var _ = step.release();
    if (!step.name().equals("compile")) {
      return installation.version();
    }
    return installation.compilerDigest()
        + " -O"
        + settings.level()
        + settings.processor()
        + (settings.has(Debug.VERIFY) ? " verify" : "")
        + (settings.has(Debug.EAGER) ? " eager" : "");
  }
}
