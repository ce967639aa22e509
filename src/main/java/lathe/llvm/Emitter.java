package lathe.llvm;

import static java.nio.charset.StandardCharsets.US_ASCII;

import lathe.ir.Function;
import lathe.ir.FunctionFailure;
import lathe.ir.Global;
import lathe.ir.Module;
import lathe.target.Target;

/** Writes a module, whose allocations have been expanded, as LLVM IR. */
public final class Emitter {
  private Emitter() {}

  /** Returns the text. Equal modules give equal text, whatever their registers are called. */
  public static byte[] emit(Module module, Target target) {
    Symbols symbols = new Symbols(module);
    Metadata metadata = new Metadata(module);
    StringBuilder definitions = new StringBuilder();
    int number = 0;
    for (Global global : module.globals.values()) {
      Globals.write(symbols, global, number++, metadata.describe(global), definitions);
    }
    definitions.append('\n');
    for (Function function : module.functions.values()) {
      Context context = new Context(module, function, target, symbols, metadata);
      FunctionFailure.guard(function, () -> new Body(context).writeTo(definitions));
    }

    StringBuilder out = new StringBuilder();
    out.append("source_filename = ").append(Quoting.text(module.name)).append('\n');
    out.append("target datalayout = ").append(Quoting.text(target.dataLayout())).append('\n');
    out.append("target triple = ").append(Quoting.text(target.triple())).append("\n\n");
    if (!target.describesEveryFrame()) {
      // Each function then asks for the tables of exceptions, which need not be loaded.
      out.append("module asm \".cfi_sections .debug_frame\"\n\n");
    }
    metadata.writeTo(out);
    symbols.writeTo(out);
    return definitions.insert(0, out).toString().getBytes(US_ASCII);
  }
}
