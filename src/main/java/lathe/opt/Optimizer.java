package lathe.opt;

import java.util.List;
import lathe.ir.Module;

/** Runs the passes over a module. */
public final class Optimizer {
  private Optimizer() {}

  /** Returns the names of the passes, in order. */
  public static List<String> passNames() {
    return List.of();
  }

  /** Optimises the module in place, and returns the summaries of the symbols that it defines. */
  public static List<Summary> run(Module module, Summary.Lookup imports, Options options) {
    return List.of();
  }
}
