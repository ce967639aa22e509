package lathe.go.cgo;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lathe.clang.LeafFunction;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Global;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Linkage;
import lathe.ir.Module;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scope;

/**
 * Replaces the func values through which Go calls C, as {@link CFunction} writes them, by constant
 * ones with a copy of the C function. The optimiser then inlines it like any other.
 */
public final class LeafCalls {
  private static final int WORD = Long.BYTES;
  private static final Pattern RECORD =
      Pattern.compile("(?m)^@(_cgo_\\w+?_Cdirect_(\\w+)) = .* @_cgo_call, ptr (@[\\w.]+),");
  private static final Pattern DEFINITION =
      Pattern.compile("(?m)^(?:; Function Attrs:.*\n)?define [^@\n]*(@[\\w.]+)\\(");

  private record Target(String name, String definition) {}

  private final Module module;
  private final Map<String, Target> targets = new HashMap<>();

  private LeafCalls(Module module) {
    this.module = module;
  }

  /** Changes a lowered package, given all of its C as LLVM IR. */
  public static void copyInto(Module module, String llvm) {
    var definitions = new HashMap<String, String>();
    for (Matcher found = DEFINITION.matcher(llvm); found.find(); ) {
      definitions.put(
          found.group(1), llvm.substring(found.start(), llvm.indexOf("\n}", found.start())));
    }
    var calls = new LeafCalls(module);
    for (Matcher found = RECORD.matcher(llvm); found.find(); ) {
      if (definitions.get(found.group(3)) instanceof String definition) {
        calls.targets.put(found.group(1), new Target("C." + found.group(2), definition));
      }
    }
    for (Function function : List.copyOf(module.functions.values())) {
      function.blocks.forEach(block -> block.instructions.forEach(calls::redirect));
    }
  }

  private void redirect(Instruction call) {
    if (call.op instanceof Op.Call op
        && op.signature().hasContext()
        && call.operands[call.operands.length - 1] instanceof Register context
        && context.definition() instanceof Instruction load
        && load.op instanceof Op.Load
        && load.operands[0] instanceof Constant.Address(String record, _)
        && targets.get(record) instanceof Target target) {
      String variable = record + ".value";
      var scope = new Scope(target.name, call.location.file(), call.location.line(), false);
      var copy =
          new Function(record + ".copy", op.signature().withContext(false), scope, Linkage.PRIVATE);
      if (!module.defines(variable) && LeafFunction.translate(target.definition, copy)) {
        module.add(copy);
        var value = new Global(variable, Linkage.PRIVATE, Layout.plain(2 * WORD, WORD), true);
        value.fields.add(new Global.Field.Cell(0, new Constant.Address(variable, WORD)));
        value.fields.add(new Global.Field.Cell(WORD, Constant.address(copy.symbol)));
        module.add(value);
      }
      if (module.defines(variable)) {
        load.operands[0] = Constant.address(variable);
      }
    }
  }
}
