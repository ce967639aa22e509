package lathe.go.lower;

import static java.util.Objects.requireNonNull;

import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.types.Var;
import lathe.ir.Constant;
import lathe.ir.Global;
import lathe.ir.Layout;
import lathe.ir.Linkage;

/** The memory of package-level variables. */
final class PackageVariables {
  private PackageVariables() {}

  /** Returns a variable's address. An empty one shares that of all empty objects, as with gc. */
  static Constant address(Unit unit, Var variable) {
    // A variable that is defined elsewhere may be declared only to mark an address.
    boolean isOwn =
        !variable.hasDirective("lathe:external") && !variable.hasDirective("go:linkname");
    return isOwn && unit.shapes.sizeOf(variable.type()) == 0
        ? Memory.ZERO_BASE
        : Constant.address(unit.symbols.variable(variable));
  }

  static void declare(Unit unit, Decl.Var declaration) {
    for (Expr.Name name : declaration.names()) {
      Var variable = (Var) requireNonNull(unit.checked.info().definitionOf(name));
      if (!name.isBlank() && !variable.hasDirective("lathe:external")) {
        declare(unit, variable, !declaration.values().isEmpty());
      }
    }
  }

  private static void declare(Unit unit, Var variable, boolean hasValue) {
    String symbol = unit.symbols.variable(variable);
    boolean embeds = variable.hasDirective("go:embed");
    // Assembly or another package may be the one that gives it a value.
    boolean tentative =
        !hasValue
            && !embeds
            && (variable.hasDirective("go:linkname") || unit.options.assemblyEntry() != null);
    if (tentative && standsForCSymbol(unit, variable, symbol)) {
      return;
    }
    Global global = unit.module.globals.get(symbol);
    if (global == null) {
      Layout layout = unit.shapes.layout(variable.type());
      boolean readOnly = variable.hasDirective("lathe:readonly");
      global = unit.module.add(new Global(symbol, Linkage.MERGED_KEPT, layout, readOnly));
    }
    global.sourceType = unit.sourceTypes.of(variable.type());
    if (!tentative) {
      global.linkage = Linkage.EXPORTED;
    }
    if (embeds) {
      Embedding.fill(unit, global, variable);
    }
  }

  /** A byte that is linked to a name outside any package is how Go takes an address of C's. */
  private static boolean standsForCSymbol(Unit unit, Var variable, String symbol) {
    return !symbol.contains(".") && unit.shapes.layout(variable.type()).size() == 1;
  }
}
