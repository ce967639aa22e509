package lathe.opt;

import static java.util.Objects.requireNonNullElse;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.ControlFlow;
import lathe.ir.Dominators;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scalar;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * One walk of the dominator tree that folds constants, reuses values and loads, drops checks that
 * must hold, and follows only the edges that can be taken. What it leaves unused or unreachable is
 * for {@link DeadCode} and {@link FlowCleanup}.
 */
final class Simplifier {
  private static final Op LOAD = new Op.Load(Op.Access.PLAIN);
  private static final int UNCHANGING = 0;

  /** The edges into a block that the walk has found it can take. */
  private static final class Arrivals {
    final List<Instruction> terminators = new ArrayList<>(2);
    int memory;
  }

  private final Program program;
  private final Function function;
  private final ControlFlow flow;
  private final Dominators dominators;
  private final Substitution substitution;
  private final Knowledge knowledge;
  private final Folding folding;
  private final @Nullable Arrivals[] arrivals;

  /** By register: whether it is a context, whose parts are written once. */
  private final boolean[] contexts;

  /** The block parameters that are either null or one address, which is all that a load can use. */
  private final Map<Value, Constant.Address> addressUnlessNull = new HashMap<>();

  private int memory;
  private int memoryStates;
  private boolean flowChanged;

  private Simplifier(Program program, Function function) {
    this.program = program;
    this.function = function;
    flow = new ControlFlow(function);
    dominators = new Dominators(function, flow);
    substitution = new Substitution(function);
    knowledge = new Knowledge(function, dominators);
    folding = new Folding(program, function);
    arrivals = new Arrivals[function.blockCount()];
    contexts = new boolean[function.registerCount()];
    for (Block block : flow.order()) {
      for (Instruction instruction : block.instructions) {
        if (instruction.op == Op.Hint.BIND && instruction.operands[0] instanceof Register context) {
          contexts[context.id()] = true;
        }
      }
    }
  }

  /** Tells whether an edge was removed, so that another walk may find more. */
  static boolean run(Program program, Function function) {
    Simplifier simplifier = new Simplifier(program, function);
    for (Block block : simplifier.dominators.preorder()) {
      if (simplifier.enter(block)) {
        simplifier.simplify(block);
        simplifier.leave(block);
      }
    }
    return simplifier.flowChanged;
  }

  /** Takes over what the edges into a block bring, and tells whether it may be reached. */
  private boolean enter(Block block) {
    knowledge.moveTo(block);
    memory = ++memoryStates;
    List<Instruction> backward = new ArrayList<>(0);
    for (Block source : flow.predecessors(block)) {
      if (flow.position(source) >= flow.position(block)) {
        if (!dominators.dominates(block, source)) {
          return true;
        }
        backward.add(source.terminator());
      }
    }
    Arrivals forward = arrivals[block.id()];
    if (forward == null) {
      return block == function.entry();
    }
    Instruction first = forward.terminators.getFirst();
    if (forward.terminators.size() == 1 && backward.isEmpty()) {
      memory = forward.memory;
      if (first.op instanceof Op.Branch) {
        knowledge.assume(first.operands[0], first.targets[0] == block);
      }
    }
    forward.terminators.addAll(backward);
    for (int i = 0; i < block.parameters.size(); i++) {
      merge(block.parameters.get(i), i, forward.terminators);
    }
    return true;
  }

  private void merge(Register parameter, int index, List<Instruction> jumps) {
    Value first = jumps.getFirst().operands[index];
    boolean same = true;
    boolean oneAddress = parameter.type() == PTR;
    Constant.Address address = null;
    for (int i = 0; i < jumps.size() && (same || oneAddress); i++) {
      Value argument = substitution.resolve(jumps.get(i).operands[index]);
      if (argument != parameter) {
        same &= argument.equals(first);
        if (oneAddress && !(argument instanceof Constant.Null)) {
          Constant.Address next = addressOf(argument);
          oneAddress = next != null && (address == null || address.equals(next));
          address = next;
        }
      }
    }
    if (same) {
      substitution.replace(parameter, first);
    } else if (oneAddress && address != null) {
      addressUnlessNull.put(parameter, address);
    }
  }

  private Constant.@Nullable Address addressOf(Value pointer) {
    return pointer instanceof Constant.Address address ? address : addressUnlessNull.get(pointer);
  }

  private void simplify(Block block) {
    List<Instruction> kept = new ArrayList<>(block.instructions.size());
    for (Instruction instruction : block.instructions) {
      Value[] operands = instruction.operands;
      for (int i = 0; i < operands.length; i++) {
        operands[i] = knowledge.resolve(substitution.resolve(operands[i]));
      }
      if (instruction.op instanceof Op.Terminator) {
        kept.add(decide(instruction));
      } else if (isNeeded(instruction)) {
        kept.add(instruction);
        if (neverEnds(instruction)) {
          flowChanged |= block.terminator().targets.length > 0;
          kept.add(Instructions.unreachable(instruction.location));
          break;
        }
      }
    }
    block.instructions = kept;
  }

  private boolean isNeeded(Instruction instruction) {
    Value[] operands = instruction.operands;
    switch (instruction.op) {
      case Op.Load load -> {
        return isNeeded(instruction, load);
      }
      case Op.Check _ -> {
        knowledge.assume(operands[0], true);
        return !operands[0].equals(Constant.TRUE);
      }
      case Op.Store store -> {
        memory = ++memoryStates;
        if (!store.untracked()) {
          knowledge.remember(loadKey(operands[0], operands[1].type(), false), operands[1]);
        }
      }
      case Op.Call call -> {
        memory = ++memoryStates;
        dropUnusedContext(instruction, call);
      }
      case Op.Copy _, Op.Zero _ -> {
        memory = ++memoryStates;
        return !operands[operands.length - 1].equals(Constant.word(0));
      }
      case Op.Hint hint when instruction.results.length == 0 -> {
        if (hint == Op.Hint.CODE && operands[0] instanceof Register context) {
          contexts[context.id()] = true;
          knowledge.remember(loadKey(context, PTR, true), operands[1]);
        }
        return operands[0] instanceof Register;
      }
      default -> {
        return instruction.results.length == 1 ? isNew(instruction) : noteEffect(instruction);
      }
    }
    return true;
  }

  private boolean isNeeded(Instruction instruction, Op.Load load) {
    Register result = instruction.result();
    Place place = Place.of(instruction.operands[0]);
    Value base = requireNonNullElse(addressOf(place.base()), place.base());
    Value known = ConstantMemory.load(program, base, place.offset(), result.type());
    if (known != null) {
      substitution.replace(result, known);
      return false;
    }
    boolean invariant = load.access() == Op.Access.INVARIANT;
    return function.keepsVariables
        || isFirst(loadKey(instruction.operands[0], result.type(), invariant), result);
  }

  private Knowledge.Key loadKey(Value address, Scalar type, boolean invariant) {
    Place place = Place.of(address);
    boolean fixed = invariant || (place.base() instanceof Register base && contexts[base.id()]);
    Value offset = Constant.word(place.offset());
    return new Knowledge.Key(LOAD, type, place.base(), offset, fixed ? UNCHANGING : memory);
  }

  private boolean isNew(Instruction instruction) {
    Register result = instruction.result();
    Value folded = folding.fold(instruction);
    Op op = instruction.op;
    if (folded != null) {
      substitution.replace(result, folded);
      if (op instanceof Op.Resumable) {
        flowChanged = true;
      }
      return false;
    }
    if (op instanceof Op.Offset
        || op instanceof Op.Compare
        || op instanceof Op.Binary
        || op instanceof Op.Convert) {
      Value[] operands = instruction.operands;
      Value last = operands[operands.length - 1];
      return isFirst(new Knowledge.Key(op, result.type(), operands[0], last, UNCHANGING), result);
    }
    return noteEffect(instruction);
  }

  private boolean noteEffect(Instruction instruction) {
    if (!Instructions.isEffectless(instruction.op)) {
      memory = ++memoryStates;
    }
    if (instruction.op instanceof Op.Resumable) {
      // Registers do not survive a resumption.
      knowledge.forgetValues();
    }
    return true;
  }

  private boolean isFirst(Knowledge.Key key, Register result) {
    Value earlier = knowledge.find(key);
    if (earlier == null) {
      knowledge.remember(key, result);
    } else {
      substitution.replace(result, earlier);
    }
    return earlier == null;
  }

  private void dropUnusedContext(Instruction instruction, Op.Call call) {
    if (call.signature().hasContext()
        && program.calleeOf(instruction) instanceof Callee callee
        && !callee.signature.hasContext()) {
      instruction.op = new Op.Call(callee.signature, call.borrows());
      instruction.operands = Arrays.copyOf(instruction.operands, instruction.operands.length - 1);
    }
  }

  private boolean neverEnds(Instruction instruction) {
    return instruction.op instanceof Op.Check
        ? instruction.operands[0].equals(Constant.FALSE)
        : program.calleeOf(instruction) instanceof Callee callee && callee.neverReturns;
  }

  private Instruction decide(Instruction terminator) {
    Block[] targets = terminator.targets;
    if (terminator.op instanceof Op.Jump || targets.length == 0) {
      return terminator;
    }
    if (terminator.operands[0] instanceof Constant.Int(_, long value)) {
      flowChanged = true;
      int taken =
          terminator.op instanceof Op.Switch choice
              ? choice.cases().indexOf(value) + 1
              : value == 0 ? 1 : 0;
      return Instructions.jump(targets[taken], terminator.location);
    }
    if (terminator.op instanceof Op.Branch(Op.Expectation expectation)
        && Arithmetic.negated(terminator.operands[0]) instanceof Value opposite) {
      terminator.operands[0] = knowledge.resolve(opposite);
      terminator.targets = new Block[] {targets[1], targets[0]};
      terminator.op =
          new Op.Branch(
              switch (expectation) {
                case NONE -> Op.Expectation.NONE;
                case TRUE -> Op.Expectation.FALSE;
                case FALSE -> Op.Expectation.TRUE;
              });
      return decide(terminator);
    }
    return terminator;
  }

  private void leave(Block block) {
    for (Block target : block.terminator().targets) {
      Arrivals edges = arrivals[target.id()];
      if (edges == null) {
        edges = new Arrivals();
        arrivals[target.id()] = edges;
      }
      edges.terminators.add(block.terminator());
      edges.memory = memory;
    }
  }
}
