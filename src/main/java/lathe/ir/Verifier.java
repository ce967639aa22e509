package lathe.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks the rules that every stage may rely on. Unreachable blocks are exempt.
 *
 * <ul>
 *   <li>The entry's parameters match the signature, and nothing leads to the entry.
 *   <li>A block is listed once, ends in its only terminator, and leads to listed blocks.
 *   <li>A register is defined once, at a point that dominates its uses.
 *   <li>Operands, results and targets have the number and types that {@link Op} gives.
 *   <li>A layout's pointers lie inside it, as do a global's fields, in order and without overlap.
 * </ul>
 */
public final class Verifier {
  private final Function function;
  private final ControlFlow flow;
  private final @Nullable Block[] definedIn;

  private Verifier(Function function) {
    this.function = function;
    this.flow = new ControlFlow(function);
    this.definedIn = new Block[function.registerCount()];
  }

  /** Throws {@link InvalidIrException} at the first broken rule. */
  public static void verify(Module module) {
    module.globals.values().forEach(Verifier::verify);
    module.functions.values().forEach(Verifier::verify);
  }

  /** Throws {@link InvalidIrException} at the first broken rule. */
  public static void verify(Function function) {
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        for (Block target : instruction.targets) {
          if (target.id() >= function.blockCount()) {
            throw fault(function, instruction, target + " belongs to another function");
          }
        }
      }
    }
    Verifier verifier = new Verifier(function);
    verifier.checkBlocks();
    verifier.checkInstructions();
  }

  private static void verify(Global global) {
    if (!TypeRules.isSound(global.layout)) {
      throw new InvalidIrException(global.symbol + ": the layout is malformed");
    }
    long end = 0;
    for (Global.Field field : global.fields) {
      if (field.offset() < end || field.offset() + field.size() > global.layout.size()) {
        throw new InvalidIrException(
            global.symbol + ": the field at " + field.offset() + " overlaps or is out of range");
      }
      end = field.offset() + field.size();
    }
  }

  private void checkBlocks() {
    List<Scalar> parameters = function.entry().parameters.stream().map(Register::type).toList();
    if (!parameters.equals(function.signature.argumentTypes())) {
      throw fault("the entry's parameters differ from the signature");
    }
    if (flow.predecessors(function.entry()).length > 0) {
      throw fault("an edge leads to the entry");
    }
    Block[] listed = new Block[function.blockCount()];
    for (Block block : function.blocks) {
      if (listed[block.id()] != null) {
        throw fault(block + " is listed twice");
      }
      listed[block.id()] = block;
    }
    for (Block block : flow.order()) {
      if (listed[block.id()] != block) {
        throw fault(block + " is reachable but not listed");
      }
      if (!block.isTerminated()) {
        throw block.instructions.isEmpty()
            ? fault(block + " has no terminator")
            : fault(function, block.terminator(), block + " has no terminator");
      }
    }
  }

  private void checkInstructions() {
    Dominators dominators = new Dominators(function, flow);
    Register[] registers = new Register[definedIn.length];
    for (Block block : flow.order()) {
      block.parameters.forEach(parameter -> define(parameter, null, block, registers));
      for (Instruction instruction : block.instructions) {
        if (instruction.op instanceof Op.Terminator && instruction != block.terminator()) {
          throw fault(function, instruction, "a terminator is in the middle of " + block);
        }
        for (Value operand : instruction.operands) {
          if (operand instanceof Register used) {
            boolean known = used.id() < registers.length && registers[used.id()] == used;
            Block home = known ? definedIn[used.id()] : null;
            if (home == null || !dominators.dominates(home, block)) {
              throw fault(function, instruction, "no definition of " + used + " dominates its use");
            }
          }
        }
        if (!new TypeRules(function, instruction).hold()) {
          List<Scalar> types = TypeRules.types(instruction.operands);
          throw fault(function, instruction, "ill-typed, with operands " + types);
        }
        for (Register result : instruction.results) {
          define(result, instruction, block, registers);
        }
      }
    }
  }

  private void define(Register register, @Nullable Instruction by, Block in, Register[] registers) {
    int id = register.id();
    if (id >= registers.length || definedIn[id] != null || register.definition() != by) {
      throw fault(register + " in " + in + " is also defined elsewhere");
    }
    definedIn[id] = in;
    registers[id] = register;
  }

  private InvalidIrException fault(String problem) {
    return new InvalidIrException(
        function.scope.start() + ": in " + function.symbol + ": " + problem);
  }

  private static InvalidIrException fault(Function function, Instruction at, String problem) {
    return new InvalidIrException(
        at.location + ": in " + function.symbol + ": " + problem + ": " + Printer.print(at));
  }
}
