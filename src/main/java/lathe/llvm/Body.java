package lathe.llvm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import lathe.ir.Block;
import lathe.ir.ControlFlow;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Location;
import lathe.ir.Op;
import lathe.ir.Register;

/** Emits one function: its header and control flow here, and other operations through helpers. */
final class Body {
  private record Transfer(Block target, List<Operand> arguments) {}

  private record Edge(Block target, List<Operand> arguments, Code.Label source) {}

  /** Instruction selection takes quadratic time in a block's length. */
  private static final int LONGEST_UNOPTIMIZED_BLOCK = 256;

  private final Context context;
  private final Code code;
  private final Function function;
  private final ControlFlow flow;
  private final Traits traits;
  private final Arithmetic arithmetic;
  private final Intrinsics intrinsics;
  private final Memory memory;
  private final Machine machine;
  private final Slots slots;
  private final Chains chains;
  private final Calls calls;
  private final DebugVariables variables;
  private final Code.Label[] labels;
  private final Map<Block, List<Code.Phi>> phis = new HashMap<>();
  private final List<Edge> edges = new ArrayList<>();
  private final Set<Transfer> transfers = new HashSet<>();
  private final Map<Transfer, Code.Label> junctions = new LinkedHashMap<>();

  Body(Context context) {
    this.context = context;
    code = context.code;
    function = context.function;
    flow = new ControlFlow(function);
    traits = new Traits(function, flow);
    arithmetic = new Arithmetic(context);
    intrinsics = new Intrinsics(context);
    memory = new Memory(context, traits);
    machine = new Machine(context);
    slots = new Slots(context, flow, traits);
    chains = new Chains(function, flow);
    calls = new Calls(context);
    variables = new DebugVariables(context);
    labels = new Code.Label[flow.order().size()];
    Arrays.setAll(labels, i -> i == 0 ? code.current() : code.newLabel());
  }

  void writeTo(StringBuilder out) {
    int subprogram = variables.beginFunction();
    // A breakpoint on a function goes to its first instruction that has a line.
    Location first = function.entry().instructions.getFirst().location;
    code.locate(context.metadata.location(first.line() == 0 ? first : function.scope.start()));
    String header = calls.receive();
    variables.entered();
    flow.order().forEach(this::emit);
    junctions.forEach(
        (transfer, label) -> {
          code.begin(label);
          jumpDirectly(transfer);
        });
    calls.emitFailures();
    for (Edge edge : edges) {
      List<Code.Phi> targets = Objects.requireNonNull(phis.get(edge.target));
      for (int i = 0; i < targets.size(); i++) {
        code.addEdge(targets.get(i), edge.arguments.get(i), edge.source);
      }
    }

    out.append("define ").append(Symbols.linkage(function.linkage)).append(' ').append(header);
    String frames = context.target.describesEveryFrame() ? "" : " uwtable(async)";
    out.append(context.symbols.attributes(traits.attributes() + frames));
    // A group gives the function and its jump tables sections that the linker can drop.
    out.append(' ').append(context.symbols.group(function.symbol, function.linkage));
    out.append(" !dbg !").append(subprogram);
    code.writeTo(out);
  }

  private void emit(Block block) {
    if (flow.position(block) > 0) {
      code.begin(label(block));
      for (Register parameter : block.parameters) {
        Code.Phi phi = code.phi(Type.of(parameter.type()));
        phis.computeIfAbsent(block, _ -> new ArrayList<>()).add(phi);
        context.define(parameter, phi.value);
      }
    }
    variables.defined(block.parameters);
    int length = 0;
    for (Instruction instruction : block.instructions) {
      code.locate(context.metadata.location(instruction.location));
      if (++length % LONGEST_UNOPTIMIZED_BLOCK == 0 && !traits.isOptimized()) {
        Code.Label rest = code.newLabel();
        code.jump(rest);
        code.begin(rest);
      }
      variables.reached(instruction);
      emit(instruction, block);
      variables.defined(Arrays.asList(instruction.results));
      if (traits.isOptimized() && chains.isAnchor(instruction)) {
        machine.anchor(context.value(instruction.result()));
      }
      slots.endLifetimes(instruction);
    }
  }

  private void emit(Instruction instruction, Block block) {
    switch (instruction.op) {
      case Op.Binary op -> give(instruction, arithmetic.binary(op, instruction));
      case Op.Compare op -> give(instruction, arithmetic.compare(op, instruction));
      case Op.Convert op -> give(instruction, arithmetic.convert(op, instruction));
      case Op.Select _ -> give(instruction, arithmetic.select(instruction));
      case Op.Intrinsic op -> give(instruction, intrinsics.emit(op, instruction));
      case Op.Offset op -> give(instruction, memory.offset(op, instruction));
      case Op.Load op -> give(instruction, memory.load(op, instruction));
      case Op.Store _ -> memory.store(instruction);
      case Op.Copy op -> memory.copy(op, instruction);
      case Op.Zero op -> memory.zero(op, instruction);
      case Op.MemoryEqual _ -> give(instruction, memory.equal(instruction));
      case Op.Atomic op -> give(instruction, memory.atomic(op, instruction));
      case Op.Slot op -> give(instruction, slots.begin(op));
      case Op.Alloc _, Op.Scratch _, Op.Spare _, Op.View _ ->
          throw new IllegalStateException("an allocation was not expanded");
      case Op.Call op -> give(instruction, calls.call(op, instruction, isTail(instruction, block)));
      case Op.Check _ -> calls.check(instruction);
      case Op.Resumable _ -> give(instruction, machine.resumable(instruction));
      case Op.Hint op -> give(instruction, machine.hint(op, instruction));
      case Op.ThreadLoad _ -> give(instruction, machine.threadLoad(instruction));
      case Op.ThreadStore _ -> machine.threadStore(instruction);
      case Op.ThreadAdd _ -> give(instruction, machine.threadAdd(instruction));
      case Op.Machine op -> give(instruction, machine.access(op, instruction));
      case Op.Terminator op -> terminate(op, instruction);
    }
  }

  private void terminate(Op.Terminator op, Instruction instruction) {
    List<Code.Label> targets = Arrays.stream(instruction.targets).map(this::label).toList();
    List<Operand> operands = context.operands(instruction);
    switch (op) {
      case Op.Jump _ -> jump(new Transfer(instruction.targets[0], operands));
      case Op.Branch(Op.Expectation expectation) ->
          code.branch(
              operands.getFirst(),
              targets.get(0),
              targets.get(1),
              switch (expectation) {
                case NONE -> "";
                case TRUE -> context.metadata.likely;
                case FALSE -> context.metadata.unlikely;
              });
      case Op.Switch(List<Long> cases) ->
          code.switchOn(
              operands.getFirst(), targets.getFirst(), cases, targets.subList(1, targets.size()));
      case Op.Return _ -> calls.returnResults(operands);
      case Op.Unreachable _ -> code.unreachable();
    }
  }

  /** Where LLVM will not tidy up, equal jumps share an edge: each would cost it linear time. */
  private void jump(Transfer transfer) {
    if (traits.isOptimized() || transfer.arguments.isEmpty() || transfers.add(transfer)) {
      jumpDirectly(transfer);
    } else {
      code.jump(junctions.computeIfAbsent(transfer, _ -> code.newLabel()));
    }
  }

  private void jumpDirectly(Transfer transfer) {
    if (!transfer.arguments.isEmpty()) {
      edges.add(new Edge(transfer.target, transfer.arguments, code.current()));
    }
    code.jump(label(transfer.target));
  }

  private boolean isTail(Instruction call, Block block) {
    // An inlined function that is no wrapper has to stay on the stack.
    for (Location at = call.location; at != null; at = at.inlinedAt()) {
      if (!at.scope().wrapper()) {
        return false;
      }
    }
    return traits.mayCallFromTail()
        && block.terminator().op instanceof Op.Return
        && block.instructions.get(block.instructions.size() - 2) == call;
  }

  /** Defines the instruction's result, if it has one. */
  private void give(Instruction instruction, Operand result) {
    if (instruction.results.length > 0) {
      context.define(instruction.result(), result);
    }
  }

  private void give(Instruction instruction, List<Operand> results) {
    for (int i = 0; i < results.size(); i++) {
      context.define(instruction.results[i], results.get(i));
    }
  }

  private Code.Label label(Block block) {
    return labels[flow.position(block)];
  }
}
