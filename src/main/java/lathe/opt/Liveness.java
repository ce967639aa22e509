package lathe.opt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Global;
import lathe.ir.Linkage;
import lathe.ir.Module;
import org.jspecify.annotations.Nullable;

/**
 * The symbols that a module must keep, and those among them that other modules can name. An
 * importer names what is not private, and whatever the summaries of those symbols mention.
 */
final class Liveness {
  /** Larger globals are data, and not tables of code. */
  private static final long LARGEST_TABLE = 1024;

  private final Program program;
  private final Module module;
  private final Set<String> live = new HashSet<>();
  private final Set<String> visible = new HashSet<>();
  private final Deque<Runnable> pending = new ArrayDeque<>();

  private final Consumer<Function> preparation;

  /** The preparation sees each live function before its references are followed. */
  Liveness(Program program, Consumer<Function> preparation) {
    this.program = program;
    this.preparation = preparation;
    module = program.module;
    module.functions.forEach((symbol, function) -> keepIfRoot(symbol, function.linkage));
    module.globals.forEach((symbol, global) -> keepIfRoot(symbol, global.linkage));
    while (!pending.isEmpty()) {
      pending.pop().run();
    }
  }

  /** Removes the private and merged symbols that nothing needs. */
  static void prune(Program program, Consumer<Function> preparation) {
    Set<String> live = new Liveness(program, preparation).live;
    program.module.functions.keySet().retainAll(live);
    program.module.globals.keySet().retainAll(live);
  }

  boolean isVisible(String symbol) {
    return visible.contains(symbol);
  }

  /** Returns the template that a function's summary has. */
  static @Nullable Template exportedTemplate(Program program, Function function) {
    Template template = program.facts(function).template;
    return template != null
            && template.isWorthExporting()
            && !function.attributes.contains(Function.Attribute.NO_EXPORT_BODY)
        ? template
        : null;
  }

  /** Returns the fields that a global's summary has: the addresses in a constant table of code. */
  static List<Global.Field.Cell> exportedCells(Program program, Global global) {
    List<Global.Field.Cell> cells = new ArrayList<>();
    boolean hasCode = false;
    if (global.readOnly && global.layout.size() <= LARGEST_TABLE) {
      for (Global.Field field : global.fields) {
        if (field instanceof Global.Field.Cell cell && cell.value() instanceof Constant.Address) {
          cells.add(cell);
          hasCode |= program.callee(cell.value()) != null;
        }
      }
    }
    return hasCode ? cells : List.of();
  }

  private void keepIfRoot(String symbol, Linkage linkage) {
    if (linkage == Linkage.EXPORTED || linkage == Linkage.MERGED_KEPT) {
      keep(symbol);
    }
  }

  private void keep(String symbol) {
    if (!module.defines(symbol) || !live.add(symbol)) {
      return;
    }
    pending.push(() -> follow(symbol));
  }

  private void follow(String symbol) {
    Linkage linkage;
    if (module.functions.get(symbol) instanceof Function function) {
      preparation.accept(function);
      References.of(function).forEach(this::keep);
      linkage = function.linkage;
    } else {
      Global global = requireNonNull(module.globals.get(symbol));
      References.of(global.fields).forEach(this::keep);
      linkage = global.linkage;
    }
    if (linkage != Linkage.PRIVATE) {
      show(symbol);
    }
  }

  private void show(String symbol) {
    if (module.defines(symbol) && visible.add(symbol)) {
      keep(symbol);
      pending.push(() -> mentionedBySummary(program, symbol).forEach(this::show));
    }
  }

  /** Returns the symbols that the summary of one of the module's symbols mentions. */
  static Set<String> mentionedBySummary(Program program, String symbol) {
    Function function = program.module.functions.get(symbol);
    if (function == null) {
      return References.of(
          exportedCells(program, requireNonNull(program.module.globals.get(symbol))));
    }
    Template template = exportedTemplate(program, function);
    return template == null ? Set.of() : References.of(template.body().get());
  }
}
