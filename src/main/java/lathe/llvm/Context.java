package lathe.llvm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Module;
import lathe.ir.Register;
import lathe.ir.Value;
import lathe.target.Target;
import org.jspecify.annotations.Nullable;

/** What the classes that emit one function share. */
final class Context {
  final Module module;
  final Function function;
  final Target target;
  final Symbols symbols;
  final Metadata metadata;
  final Code code = new Code();
  private final @Nullable Operand[] registers;

  Context(Module module, Function function, Target target, Symbols symbols, Metadata metadata) {
    this.module = module;
    this.function = function;
    this.target = target;
    this.symbols = symbols;
    this.metadata = metadata;
    registers = new Operand[function.registerCount()];
  }

  Operand value(Value value) {
    return switch (value) {
      case Constant constant -> symbols.constant(constant);
      case Register register ->
          Objects.requireNonNull(registers[register.id()], "a use precedes its definition");
    };
  }

  Operand operand(Instruction instruction, int index) {
    return value(instruction.operands[index]);
  }

  List<Operand> operands(Instruction instruction) {
    List<Operand> operands = new ArrayList<>(instruction.operands.length);
    for (Value value : instruction.operands) {
      operands.add(value(value));
    }
    return operands;
  }

  void define(Register register, Operand value) {
    registers[register.id()] = value;
  }

  /** Calls an intrinsic by its full name. */
  Operand intrinsic(String name, Type result, Operand... arguments) {
    List<Operand> list = Arrays.asList(arguments);
    return code.call("call", result, symbols.builtin(name, result, list), list, "");
  }

  /** Runs inline assembly that returns, and touches only the memory that {@code effects} names. */
  Operand assembly(Target.Assembly assembly, String effects, Type result, List<Operand> arguments) {
    return code.assembly("call", result, assembly, true, arguments, returning(effects));
  }

  /** Returns the attributes of a call that returns, with the given effects on memory. */
  String returning(String effects) {
    return symbols.attributes("nounwind willreturn memory(" + effects + ")");
  }
}
