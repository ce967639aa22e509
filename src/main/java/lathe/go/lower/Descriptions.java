package lathe.go.lower;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.go.lower.meta.Shapes;
import lathe.go.types.Type;
import lathe.go.types.Var;
import lathe.ir.Block;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Location;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.SourceVariable;
import lathe.ir.SourceVariable.Extent;
import lathe.ir.SourceVariable.Holding;
import lathe.ir.SourceVariable.Part;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * Tells a debugger of the variables of one IR function. A function that keeps its variables has
 * each in memory, and visible from its declaration. Any other function only has notes on registers,
 * which the optimiser drops with them.
 */
final class Descriptions {
  /** LLVM takes time quadratic in the depth of extents. Further variables share the last. */
  private static final int DEEPEST_EXTENT = 200;

  private final Body b;
  private final Function function;
  private final boolean wanted;
  private List<Var> parameters = List.of();
  private boolean inPrologue = true;

  /** Where the variables that have been declared so far are visible. */
  private @Nullable Extent extent;

  Descriptions(Body b) {
    this.b = b;
    function = b.ir.function;
    String path = b.unit.checked.pkg().path();
    // Variables in memory make frames larger and hide from escape analysis what closures are
    // called.
    function.keepsVariables =
        b.unit.options.keepsVariables()
            && !b.unit.isRuntime()
            && !path.startsWith("internal/runtime/")
            && !function.attributes.contains(Function.Attribute.NO_STACK_CHECK);
    // Every executable would pay for the library's, most of which the linker drops.
    wanted = function.keepsVariables || !b.unit.options.standard();
  }

  @Nullable Extent extent() {
    return extent;
  }

  /** Lowers a block, whose variables are not visible after it. */
  void inBlock(Runnable lowering) {
    Extent outer = extent;
    lowering.run();
    extent = outer;
  }

  void expectParameters(List<Var> named) {
    parameters = named;
  }

  /** Takes the line from the code so far, so that a breakpoint on the function comes after it. */
  void endPrologue() {
    inPrologue = false;
    if (function.keepsVariables) {
      Location nowhere = new Location(function.scope, function.scope.file(), 0, 0, null);
      for (Block block : function.blocks) {
        block.instructions.forEach(instruction -> instruction.location = nowhere);
      }
    }
  }

  /** Describes a variable at an address, which has just been given a value if that is not null. */
  void declare(Var variable, Value address, @Nullable Operand value) {
    if (!wanted || variable.name().isEmpty() || variable.isBlank()) {
      return;
    }
    SourceVariable described = add(variable);
    boolean changes = b.source.captures().isAssigned(variable);
    if (function.keepsVariables) {
      keep(described, address);
    } else if (value instanceof Operand.Scalars scalars
        && !b.variables.isAllocated(variable)
        && (!changes || described.parameter > 0)) {
      List<Shapes.Part> parts = b.shape(scalars.type()).parts();
      for (int i = 0; i < parts.size(); i++) {
        Part part = changes ? Part.FIRST_VALUE : Part.VALUE;
        new Holding(described, part, parts.get(i).offset()).giveTo(scalars.part(i));
      }
    } else {
      new Holding(described, Part.ADDRESS, 0).giveTo(address);
    }
  }

  private SourceVariable add(Var variable) {
    if (function.keepsVariables
        && !inPrologue
        && (extent == null || extent.depth < DEEPEST_EXTENT)) {
      extent = new Extent(extent);
    }
    Type type = b.variables.typeOf(variable);
    boolean inPieces = !function.keepsVariables && !b.shape(type).inMemory();
    SourceVariable described =
        new SourceVariable(
            variable.name(),
            inPieces ? b.unit.sourceTypes.inFull(type) : b.unit.sourceTypes.of(type),
            b.shape(type).size(),
            inPrologue ? parameters.indexOf(variable) + 1 : 0,
            extent);
    function.variables.add(described);
    return described;
  }

  private void keep(SourceVariable variable, Value address) {
    if (address instanceof Register register
        && register.definition() instanceof Instruction definition
        && definition.op instanceof Op.Slot) {
      new Holding(variable, Part.ADDRESS, 0).giveTo(address);
    } else {
      Value slot = b.ir.slot(Layout.pointerWords(1));
      b.ir.store(slot, address);
      new Holding(variable, Part.ADDRESS_IN_SLOT, 0).giveTo(slot);
    }
  }

  /** Without extents, a debugger could not tell local variables of one name apart. */
  void finish() {
    if (!function.keepsVariables) {
      Map<String, Integer> counts = new HashMap<>();
      function.variables.forEach(variable -> counts.merge(variable.name, 1, Integer::sum));
      function.variables.removeIf(v -> v.parameter == 0 && counts.getOrDefault(v.name, 0) > 1);
    }
  }
}
