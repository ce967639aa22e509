package lathe.opt;

import java.util.List;
import java.util.function.Consumer;
import lathe.ir.InvalidIrException;
import lathe.ir.Module;
import lathe.ir.Verifier;

/** Runs the passes over a module. */
public final class Optimizer {
  private record Pass(String name, Consumer<Program> work) {}

  private static final List<Pass> PASSES =
      List.of(
          new Pass("tidy", program -> program.forEachFunction(each -> Tidying.run(program, each))),
          new Pass("captures", CapturedConstants::run),
          new Pass("inline-small", Inliner::inlineSmall),
          new Pass("inline", Inliner::inlineLarge),
          new Pass("escape", EscapeAnalysis::run),
          new Pass("prune", program -> Liveness.prune(program, _ -> {})),
          new Pass("hot-paths", HotPaths::run),
          new Pass("summarize", Summaries::take),
          new Pass("expand", program -> ExpandAllocations.run(program.module)));

  private Optimizer() {}

  /** Returns the names of the passes, in order. */
  public static List<String> passNames() {
    return PASSES.stream().map(Pass::name).toList();
  }

  /** Optimises the module in place, and returns the summaries of the symbols that it defines. */
  public static List<Summary> run(Module module, Summary.Lookup imports, Options options) {
    Program program = new Program(module, imports, options);
    verify(program, "before optimisation");
    for (Pass pass : PASSES) {
      pass.work.accept(program);
      if (options.afterPass() != null) {
        options.afterPass().accept(pass.name, module);
      }
      verify(program, "after " + pass.name);
    }
    return program.summaries;
  }

  private static void verify(Program program, String when) {
    try {
      if (program.options.verify()) {
        Verifier.verify(program.module);
      }
    } catch (InvalidIrException e) {
      throw new InvalidIrException(e.getMessage() + " (" + when + ")");
    }
  }
}
