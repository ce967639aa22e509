package lathe.go.lower.meta;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import lathe.ir.Constant;
import lathe.ir.Module;

/** Adds each wanted symbol to a module once, by a work list, since types refer to each other. */
final class Definitions {
  private final Module module;
  private final Predicate<String> imported;
  private final Set<String> wanted = new HashSet<>();
  private final Queue<Runnable> pending = new ArrayDeque<>();
  private boolean working;

  Definitions(Module module, Predicate<String> imported) {
    this.module = module;
    this.imported = imported;
  }

  /**
   * Returns the address of a symbol. Unless it is already supplied, {@code definition} has added it
   * by the time that the outermost call of this method returns.
   */
  Constant.Address require(String symbol, Consumer<Module> definition) {
    if (wanted.add(symbol) && !imported.test(symbol)) {
      pending.add(() -> definition.accept(module));
      if (!working) {
        working = true;
        while (!pending.isEmpty()) {
          pending.remove().run();
        }
        working = false;
      }
    }
    return Constant.address(symbol);
  }
}
