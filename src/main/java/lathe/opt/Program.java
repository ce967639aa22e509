package lathe.opt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import lathe.ir.Function;
import lathe.ir.FunctionFailure;
import lathe.ir.Global;
import lathe.ir.Instruction;
import lathe.ir.Location;
import lathe.ir.Module;
import lathe.ir.Op;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** The module that is being optimised, and what is known of the symbols that it refers to. */
final class Program {
  final Module module;
  final Options options;

  /** What the module offers to its importers, once that has been decided. */
  final List<Summary> summaries = new ArrayList<>();

  private final Summary.Lookup imports;

  private final Map<String, Optional<Callee>> callees = new HashMap<>();
  private final Map<String, Optional<Global>> importedGlobals = new HashMap<>();

  Program(Module module, Summary.Lookup imports, Options options) {
    this.module = module;
    this.imports = imports;
    this.options = options;
  }

  /** Does some work on each function of the module. */
  void forEachFunction(Consumer<Function> work) {
    for (Function function : List.copyOf(module.functions.values())) {
      FunctionFailure.guard(function, () -> work.accept(function));
    }
  }

  /** Returns the facts about a function of the module, which passes refine. */
  Callee facts(Function function) {
    return requireNonNull(callee(function.symbol));
  }

  @Nullable Callee callee(String symbol) {
    Optional<Callee> known = callees.get(symbol);
    if (known == null) {
      Function local = module.functions.get(symbol);
      known =
          local != null
              ? Optional.of(new Callee(local))
              : Optional.ofNullable(imports.find(symbol)).map(SummaryFormat::readCallee);
      callees.put(symbol, known);
    }
    return known.orElse(null);
  }

  /** Returns the function that a value is the address of, if that is known. */
  @Nullable Callee callee(Value code) {
    String symbol = Instructions.symbol(code);
    return symbol == null ? null : callee(symbol);
  }

  /** Returns the function that an instruction calls, if it is known and takes what is passed. */
  @Nullable Callee calleeOf(Instruction instruction) {
    return instruction.op instanceof Op.Call call
            && callee(instruction.operands[0]) instanceof Callee callee
            && callee.signature.accepts(call.signature())
        ? callee
        : null;
  }

  /** Returns a global that never changes. An imported one may lack fields. */
  @Nullable Global readOnlyGlobal(String symbol) {
    Global local = module.globals.get(symbol);
    if (local != null) {
      return local.readOnly ? local : null;
    }
    return importedGlobals
        .computeIfAbsent(
            symbol, _ -> Optional.ofNullable(imports.find(symbol)).map(SummaryFormat::readGlobal))
        .orElse(null);
  }

  /** Tells whether the profile bears on a function, and so on what is inlined into it. */
  boolean isSampled(Function function) {
    return options.inlines() && options.profile().routine(function.scope) != null;
  }

  boolean wantsRemarks() {
    return options.remarks() != null;
  }

  /** Reports a decision at the place in the module's own source that a location stands for. */
  void remark(Location location, String message) {
    Consumer<Options.Remark> remarks = options.remarks();
    if (remarks != null) {
      remarks.accept(new Options.Remark(outermost(location), message));
    }
  }

  static Location outermost(Location location) {
    Location outer = location;
    while (outer.inlinedAt() != null) {
      outer = outer.inlinedAt();
    }
    return outer;
  }
}
