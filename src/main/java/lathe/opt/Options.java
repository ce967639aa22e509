package lathe.opt;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import lathe.ir.Location;
import lathe.ir.Module;
import org.jspecify.annotations.Nullable;

/**
 * How to optimise one module.
 *
 * @param level 0 to 3; at 0 only what must be inlined is, but escape analysis still runs
 * @param noInline whether to inline only what must be, at any level
 * @param profile where the program spends its time; a function without samples is left as it would
 *     be
 * @param verify whether to verify the module on entry and after each pass
 * @param afterPass is shown the module after each pass, with one of {@link Optimizer#passNames}
 * @param remarks is told what was inlined and what escapes
 */
public record Options(
    int level,
    boolean noInline,
    Profile profile,
    boolean verify,
    @Nullable BiConsumer<String, Module> afterPass,
    @Nullable Consumer<Remark> remarks) {
  /** A decision of the optimiser, for the programmer to read. */
  public record Remark(Location location, String message) {
    @Override
    public String toString() {
      return location + ": " + message;
    }
  }

  /** Returns the options for a level, with nothing verified or shown. */
  public static Options atLevel(int level) {
    return new Options(level, false, Profile.NONE, false, null, null);
  }

  boolean inlines() {
    return level > 0 && !noInline;
  }
}
