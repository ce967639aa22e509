package lathe.llvm;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Location;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.SourceVariable;
import lathe.ir.SourceVariable.Holding;
import lathe.ir.SourceVariable.Part;
import lathe.ir.Value;

/**
 * Writes the records that say where a function's source variables are. They are not instructions,
 * and LLVM keeps no value alive for them.
 */
final class DebugVariables {
  private final Context context;
  private final Map<SourceVariable, Integer> nodes = new LinkedHashMap<>();

  /** The registers with values that are only sure until the function's first line has run. */
  private final List<Register> expiring = new ArrayList<>();

  private int firstLine;

  DebugVariables(Context context) {
    this.context = context;
  }

  /** Returns the function's node. */
  int beginFunction() {
    Function function = context.function;
    Metadata metadata = context.metadata;
    if (function.variables.isEmpty()) {
      return metadata.beginFunction(function.scope, "");
    }
    // A variable in this list is shown as optimised out when no record of it is left.
    int list = metadata.reserve();
    int subprogram = metadata.beginFunction(function.scope, ", retainedNodes: !" + list);
    function.variables.forEach(variable -> nodes.put(variable, metadata.variable(variable)));
    metadata.define(list, Metadata.list(nodes.values()));
    return subprogram;
  }

  /** Starts the entry block. A constant holds throughout, as its variable never changes. */
  void entered() {
    for (SourceVariable variable : nodes.keySet()) {
      // Otherwise they wait for the first part: the length of a string is no use without its bytes.
      if (variable.constants.containsKey(0L)) {
        writeConstants(variable);
      }
    }
  }

  private void writeConstants(SourceVariable variable) {
    variable.constants.forEach(
        (offset, constant) ->
            write(constant, new Holding(variable, Part.VALUE, offset), context.value(constant)));
  }

  /** Follows the definition of some registers. */
  void defined(List<Register> registers) {
    for (Register register : registers) {
      for (Holding holding : register.holdings()) {
        if (nodes.containsKey(holding.variable())) {
          write(register, holding, context.value(register));
          if (holding.part() == Part.FIRST_VALUE) {
            expiring.add(register);
          } else if (holding.offset() == 0) {
            writeConstants(holding.variable());
          }
        }
      }
    }
  }

  /** Precedes an instruction. */
  void reached(Instruction instruction) {
    if (expiring.isEmpty()) {
      return;
    }
    Location location = instruction.location;
    while (location.inlinedAt() != null) {
      location = location.inlinedAt();
    }
    if (firstLine == 0 && location.line() != context.function.scope.line()) {
      firstLine = location.line();
    }
    if (instruction.op instanceof Op.Terminator
        || (firstLine != 0 && location.line() != firstLine)) {
      for (Register register : expiring) {
        for (Holding holding : register.holdings()) {
          if (holding.part() == Part.FIRST_VALUE) {
            write(register, holding, Type.of(register.type()).poison());
          }
        }
      }
      expiring.clear();
    }
  }

  private void write(Value source, Holding holding, Operand value) {
    SourceVariable variable = holding.variable();
    boolean inFrame =
        source instanceof Register register
            && register.definition() instanceof Instruction definition
            && definition.op instanceof Op.Slot;
    boolean declares = inFrame && holding.part().isAddress();
    String expression =
        switch (holding.part()) {
          case VALUE, FIRST_VALUE -> fragment(holding, source.type().size());
          case ADDRESS -> declares ? "" : "DW_OP_deref";
          case ADDRESS_IN_SLOT -> "DW_OP_deref";
        };
    context.code.debugRecord(
        declares ? "declare" : "value",
        value,
        Objects.requireNonNull(nodes.get(variable)),
        expression,
        context.metadata.locationOf(variable));
  }

  private static String fragment(Holding holding, long size) {
    return size == holding.variable().size
        ? ""
        : "DW_OP_LLVM_fragment, "
            + DebugTypes.bits(holding.offset())
            + ", "
            + DebugTypes.bits(size);
  }
}
