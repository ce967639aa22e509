package lathe.llvm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scalar;
import lathe.ir.Signature;
import lathe.ir.Value;
import lathe.llvm.codegen.CodeGenerator;

/**
 * The calling convention: LLVM's {@code swiftcc}, with truth values as bytes, the context in the
 * {@code nest} register, and results that registers cannot hold in words behind one more pointer.
 */
final class Calls {
  private record Failure(Value callee, List<Operand> arguments, int location) {}

  /** Where the results of a signature go, by their indices. */
  private record Results(List<Integer> inRegisters, List<Integer> inMemory, Type type) {}

  private static final int CELL = 8;
  private static final String TRUTH_VALUE = "range(i8 0, 2)";

  private final Context context;
  private final Code code;
  private final Results own;
  private Operand ownOverflow = Operand.NULL;
  private final Map<Failure, Code.Label> failures = new LinkedHashMap<>();

  Calls(Context context) {
    this.context = context;
    code = context.code;
    own = place(context.function.signature.results());
  }

  /** Tells whether the address that is passed as an argument may be used after the call. */
  static boolean mayRetain(Op.Call call, int argument) {
    List<Signature.Parameter> parameters = call.signature().parameters();
    return argument >= parameters.size()
        || (!call.borrows() && parameters.get(argument).role() == Signature.Role.VALUE);
  }

  /** Defines the function's parameters, and returns its convention, result type, name and those. */
  String receive() {
    Function function = context.function;
    List<Register> registers = function.entry().parameters;
    List<Signature.Parameter> parameters = function.signature.parameters();
    List<Operand> values = new ArrayList<>();
    StringJoiner list = new StringJoiner(", ", "(", ")");
    for (Signature.Parameter parameter : parameters) {
      values.add(code.newValue(Type.stored(parameter.type())));
      // Only the callee's own copies and results have a size.
      String facts =
          parameter.size() == 0 ? "" : "noalias dereferenceable(" + parameter.size() + ")";
      list.add(
          values.getLast().with(parameter.type() == Scalar.I1 ? TRUTH_VALUE : facts).toString());
    }
    if (!own.inMemory.isEmpty()) {
      ownOverflow = code.newValue(Type.PTR);
      list.add(ownOverflow.with("noalias").toString());
    }
    if (function.signature.hasContext()) {
      values.add(code.newValue(Type.PTR));
      list.add(values.getLast().with("nest").toString());
    }
    for (int i = 0; i < values.size(); i++) {
      context.define(registers.get(i), code.fromStored(values.get(i), registers.get(i).type()));
    }
    return "swiftcc " + own.type + " " + context.symbols.name(function.symbol) + list;
  }

  void returnResults(List<Operand> results) {
    results.replaceAll(code::toStored);
    for (int i = 0; i < own.inMemory.size(); i++) {
      // The caller's cells hold nothing yet.
      Operand result = results.get(own.inMemory.get(i));
      code.store("store", result, cell(ownOverflow, i), context.metadata.pointerFree);
    }
    if (own.inRegisters.size() <= 1) {
      code.returnValue(results.isEmpty() ? null : results.getFirst());
      return;
    }
    Operand all = own.type.poison();
    for (int i = 0; i < own.inRegisters.size(); i++) {
      all = code.insert(all, i, results.get(own.inRegisters.get(i)));
    }
    code.returnValue(all);
  }

  List<Operand> call(Op.Call op, Instruction instruction, boolean tail) {
    Signature signature = op.signature();
    Value callee = instruction.operands[0];
    Results places = place(signature.results());
    List<Operand> arguments = new ArrayList<>();
    for (int i = 0; i < signature.parameters().size(); i++) {
      Operand argument = code.toStored(context.operand(instruction, i + 1));
      // A borrowing callee may still keep a pointer whose escape the front end has accounted for.
      boolean lent = signature.parameters().get(i).role() != Signature.Role.VALUE;
      arguments.add(argument.with(lent ? "captures(address)" : ""));
    }
    Operand overflow = Operand.NULL;
    if (!places.inMemory.isEmpty()) {
      overflow = code.alloca((long) CELL * places.inMemory.size(), CELL, "");
      context.intrinsic("llvm.lifetime.start.p0", Type.VOID, overflow);
      // The collector sees these words during the call, and must not find old pointers there.
      for (int i = 0; i < places.inMemory.size(); i++) {
        code.store("store", Operand.NULL, cell(overflow, i), "");
      }
      arguments.add(overflow.with("captures(none)"));
    }
    if (signature.hasContext() && mayTakeContext(callee)) {
      arguments.add(context.operand(instruction, instruction.operands.length - 1).with("nest"));
    }
    String opcode = tail && places.inMemory.isEmpty() ? "tail call swiftcc" : "call swiftcc";
    if (signature.results().equals(List.of(Scalar.I1))) {
      opcode += " " + TRUTH_VALUE;
    }
    Operand returned = emitCall(opcode, places.type, callee, arguments, "nomerge nounwind");
    return results(signature.results(), places, returned, overflow);
  }

  private List<Operand> results(
      List<Scalar> types, Results places, Operand returned, Operand overflow) {
    Operand[] results = new Operand[types.size()];
    for (int i = 0; i < places.inRegisters.size(); i++) {
      int index = places.inRegisters.get(i);
      results[index] =
          types.size() == 1 ? returned : code.extract(returned, i, Type.stored(types.get(index)));
    }
    for (int i = 0; i < places.inMemory.size(); i++) {
      int index = places.inMemory.get(i);
      results[index] = code.load("load", Type.stored(types.get(index)), cell(overflow, i), "");
    }
    if (!places.inMemory.isEmpty()) {
      context.intrinsic("llvm.lifetime.end.p0", Type.VOID, overflow);
    }
    Arrays.setAll(results, i -> code.fromStored(results[i], types.get(i)));
    return Arrays.asList(results);
  }

  /** Branches to a failure block, which the checks of one line share if they report the same. */
  void check(Instruction instruction) {
    List<Operand> arguments = new ArrayList<>();
    for (int i = 2; i < instruction.operands.length; i++) {
      arguments.add(context.operand(instruction, i));
    }
    Failure failure = new Failure(instruction.operands[1], arguments, code.location());
    Code.Label passed = code.newLabel();
    Code.Label failed = failures.computeIfAbsent(failure, _ -> code.newLabel());
    code.branch(context.operand(instruction, 0), passed, failed, "");
    code.begin(passed);
  }

  void emitFailures() {
    failures.forEach(
        (failure, label) -> {
          code.begin(label);
          code.locate(failure.location);
          List<Operand> arguments = failure.arguments.stream().map(code::toStored).toList();
          String attributes =
              "cold noreturn nomerge nounwind " + Quoting.text(CodeGenerator.FAILED_CHECK);
          emitCall("call swiftcc", Type.VOID, failure.callee, arguments, attributes);
          code.unreachable();
        });
  }

  /** Each call has {@code nomerge}, since merged calls would lose their lines. */
  private Operand emitCall(
      String opcode, Type type, Value callee, List<Operand> arguments, String attributes) {
    String name =
        callee instanceof Constant.Address(String symbol, long offset) && offset == 0
            ? context.symbols.function(symbol, type, arguments)
            : context.value(callee).text();
    return code.call(opcode, type, name, arguments, context.symbols.attributes(attributes));
  }

  private boolean mayTakeContext(Value callee) {
    return !(callee instanceof Constant.Address address
        && context.module.functions.get(address.symbol()) instanceof Function known
        && !known.signature.hasContext());
  }

  private Operand cell(Operand overflow, int index) {
    return code.elementAddress(true, Type.I64, overflow, Type.I64.constant(index));
  }

  private Results place(List<Scalar> results) {
    List<Integer> inRegisters = new ArrayList<>();
    List<Integer> inMemory = new ArrayList<>();
    List<Type> types = new ArrayList<>();
    int floats = 0;
    int integers = 0;
    for (int i = 0; i < results.size(); i++) {
      boolean floating = results.get(i).isFloat();
      if ((floating ? floats++ : integers++) < context.target.resultRegisters(floating)) {
        inRegisters.add(i);
        types.add(Type.stored(results.get(i)));
      } else {
        inMemory.add(i);
      }
    }
    Type type =
        types.isEmpty() ? Type.VOID : types.size() == 1 ? types.getFirst() : Type.struct(types);
    return new Results(inRegisters, inMemory, type);
  }
}
