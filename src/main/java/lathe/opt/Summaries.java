package lathe.opt;

import java.util.List;
import lathe.ir.Global;
import lathe.ir.Linkage;

/** Writes the summaries of a module, and gives their symbols a linkage that importers can use. */
final class Summaries {
  private Summaries() {}

  static void take(Program program) {
    Liveness liveness = new Liveness(program, _ -> {});
    List<Summary> summaries = program.summaries;
    program.forEachFunction(
        function -> {
          if (liveness.isVisible(function.symbol)) {
            function.linkage = raised(function.linkage);
            Template template = Liveness.exportedTemplate(program, function);
            byte[] bytes = SummaryFormat.write(program.facts(function), template);
            summaries.add(summary(program, function.symbol, bytes));
          }
        });
    for (Global global : program.module.globals.values()) {
      if (liveness.isVisible(global.symbol)) {
        if (global.readOnly || global.linkage == Linkage.MERGED) {
          byte[] bytes = SummaryFormat.write(global, Liveness.exportedCells(program, global));
          summaries.add(summary(program, global.symbol, bytes));
        }
        global.linkage = raised(global.linkage);
      }
    }
  }

  private static Summary summary(Program program, String symbol, byte[] bytes) {
    return new Summary(symbol, bytes, List.copyOf(Liveness.mentionedBySummary(program, symbol)));
  }

  private static Linkage raised(Linkage linkage) {
    return switch (linkage) {
      case PRIVATE, EXPORTED -> Linkage.EXPORTED;
      case MERGED, MERGED_KEPT -> Linkage.MERGED_KEPT;
    };
  }
}
