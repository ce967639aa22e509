package lathe.opt;

import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.ControlFlow;
import lathe.ir.Dominators;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Loops;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Signature;
import lathe.ir.Value;
import lathe.opt.Leaks.Fate;
import lathe.opt.Leaks.Path;
import lathe.opt.PointsTo.Node;
import lathe.opt.PointsTo.Region;
import org.jspecify.annotations.Nullable;

/**
 * The escape analysis of one function, given the leaks of its callees.
 *
 * <p>An object can live in the frame if nothing outside the frame reaches it, and if it is dead
 * when its instruction runs again. To survive a turn of its loop it must be held by a parameter of
 * the header or by an older object, both of which precede the header's instructions in reverse
 * postorder. So each holder is ranked by that order, and an object escapes if one that ranks before
 * its innermost loop points to it.
 */
final class Escapes {
  /** A copy out of a context is followed word by word up to this size. */
  private static final long LARGEST_CAPTURE = 256;

  private static final Layout POINTER = Layout.pointerWords(1);

  /** Bytes of a context, and the pointers that were written to them. */
  private record Capture(long offset, long size, Node value) {}

  private final Program program;
  private final Function function;
  private final PointsTo solver = new PointsTo();
  private final Arguments arguments;
  private final ControlFlow flow;
  private final Loops loops;
  private final Contexts contexts;
  private final @Nullable Node[] nodes;

  /** By register: the pointer that it is an offset from, if any. */
  private final @Nullable Value[] bases;

  private final Map<Value, List<Capture>> captures = new HashMap<>();
  private final Map<Instruction, Region> sites = new IdentityHashMap<>();
  private @Nullable Dominators dominators;

  Escapes(Program program, Function function) {
    this.program = program;
    this.function = function;
    arguments = new Arguments(solver, function.signature.results().size());
    flow = new ControlFlow(function);
    loops = new Loops(flow);
    contexts = new Contexts(function);
    nodes = new Node[function.registerCount()];
    bases = new Value[nodes.length];
    flow.order().forEach(this::defineParameters);
    for (Block block : flow.order()) {
      block.instructions.forEach(instruction -> visit(block, instruction));
    }
    solver.solve();
  }

  Leaks leaks() {
    return arguments.leaks();
  }

  /** Returns the regions of the instructions whose memory a frame has room for. */
  Map<Instruction, Region> sites() {
    return sites;
  }

  /** Returns the closest dominator of a block that never runs again while a region is alive. */
  Block renewalOf(Region region, Block block) {
    Block renewal = block;
    while (horizon(renewal) > region.oldestHolder) {
      if (dominators == null) {
        dominators = new Dominators(function, flow);
      }
      Block header = flow.order().get(loops.headerPosition(renewal));
      renewal =
          dominators.dominates(header, renewal) ? dominators.immediate(header) : function.entry();
    }
    return renewal;
  }

  private int horizon(Block block) {
    return rankOfObjects(loops.headerPosition(block));
  }

  private static int rankOfObjects(int position) {
    return 2 * position + 1;
  }

  private void defineParameters(Block block) {
    for (int i = 0; i < block.parameters.size(); i++) {
      Register parameter = block.parameters.get(i);
      if (parameter.type() != PTR) {
        continue;
      }
      if (block != function.entry()) {
        define(parameter, solver.newNode(rankOfObjects(flow.position(block)) - 1));
      } else if (Instructions.role(function, parameter) == Signature.Role.INDIRECT) {
        Region copy = solver.newRegion(rankOfObjects(0), rankOfObjects(0));
        solver.add(copy.contents, arguments.region(new Path(i, Leaks.WHOLE, 1)));
        define(parameter, solver.pointerTo(copy));
      } else {
        define(parameter, solver.pointerTo(arguments.region(new Path(i, Leaks.WHOLE, 0))));
      }
    }
  }

  private void define(Register register, Node node) {
    nodes[register.id()] = node;
  }

  private Node node(Value value) {
    if (value.type() != PTR || value instanceof Constant.Null) {
      return solver.nothing;
    }
    Node node = value instanceof Register register ? nodes[register.id()] : null;
    return node == null ? solver.heap : node;
  }

  private Value base(Value pointer) {
    Value base = pointer instanceof Register register ? bases[register.id()] : null;
    return base == null ? pointer : base;
  }

  /** Adds the constraints of an instruction. A pointer that it does not define is to the heap. */
  private void visit(Block block, Instruction instruction) {
    Value[] operands = instruction.operands;
    switch (instruction.op) {
      case Op.Offset _ -> {
        define(instruction.result(), node(operands[0]));
        bases[instruction.result().id()] = base(operands[0]);
      }
      case Op.Load _ -> {
        if (instruction.result().type() == PTR) {
          define(instruction.result(), load(operands[0], PTR.size(), POINTER));
        }
      }
      case Op.Store store -> {
        Node value = store.untracked() ? solver.nothing : node(operands[1]);
        Instruction source = Instructions.definition(base(operands[1]));
        Value from = source != null && source.op instanceof Op.Load ? source.operands[0] : null;
        store(instruction, from, operands[1].type().size(), value);
      }
      case Op.Copy(Layout element) -> {
        long size = Instructions.extent(element, operands[2]);
        Node value = element.hasPointers() ? load(operands[1], size, element) : solver.nothing;
        store(instruction, operands[1], size, value);
      }
      case Op.Zero _ -> solver.inflict(node(operands[0]), Fate.WRITTEN, instruction);
      case Op.Call call -> call(instruction, call);
      case Op.Jump _ -> {
        for (int i = 0; i < operands.length; i++) {
          solver.flow(node(operands[i]), node(instruction.targets[0].parameters.get(i)));
        }
      }
      case Op.Return _ -> {
        for (int i = 0; i < operands.length; i++) {
          solver.flow(node(operands[i]), arguments.result(i));
        }
      }
      case Op.Slot _, Op.Alloc _, Op.Scratch _, Op.Spare _, Op.View _ ->
          allocate(block, instruction);
      case Op.Select _ -> unite(instruction);
      case Op.Atomic op -> atomic(instruction, op);
      case Op.Hint hint -> hint(instruction, hint);
      case Op.Convert _ -> solver.inflict(node(operands[0]), Fate.CLOBBERED, instruction);
      case Op.ThreadStore _ -> solver.inflict(node(operands[1]), Fate.ESCAPES, instruction);
      case Op.Binary _, Op.Compare _, Op.Intrinsic _, Op.MemoryEqual _, Op.Check _ -> {}
      case Op.Resumable _, Op.ThreadLoad _, Op.ThreadAdd _, Op.Machine _ -> {}
      case Op.Branch _, Op.Switch _, Op.Unreachable _ -> {}
    }
  }

  /** Returns the pointers in some bytes. Those of the function's own context are told apart. */
  private Node load(Value address, long size, Layout element) {
    Place place = Place.of(address);
    List<Register> parameters = function.entry().parameters;
    if (!function.signature.hasContext()
        || place.base() != parameters.getLast()
        || size < 0
        || size > LARGEST_CAPTURE) {
      return solver.load(node(address));
    }
    Node captured = solver.newNode(PointsTo.TRANSIENT);
    for (long offset = 0; offset < size; offset += PTR.size()) {
      if (element.isPointerAt(offset % element.size())) {
        Path path = new Path(parameters.size() - 1, place.offset() + offset, 0);
        solver.add(captured, arguments.region(path));
      }
    }
    return captured;
  }

  /** Writes through the first operand a value, which may have been read at {@code from}. */
  private void store(Instruction instruction, @Nullable Value from, long size, Node value) {
    Value address = instruction.operands[0];
    solver.inflict(node(address), Fate.WRITTEN, instruction);
    if (from == null || !(base(from) instanceof Register source && source == base(address))) {
      solver.store(node(address), value, instruction);
    }
    Place place = Place.of(address);
    if (value != solver.nothing && contexts.of(place.base()) != null) {
      captures
          .computeIfAbsent(place.base(), _ -> new ArrayList<>())
          .add(new Capture(place.offset(), size, value));
    }
  }

  private void allocate(Block block, Instruction instruction) {
    boolean spare = instruction.op instanceof Op.Spare;
    boolean buffered = Placement.bufferLength(instruction) > 0;
    if (!buffered && !Placement.fits(instruction)) {
      return;
    }
    int horizon = horizon(spare ? function.entry() : block);
    Region region = solver.newRegion(rankOfObjects(flow.position(block)), horizon);
    if (buffered || spare) {
      // The heap takes over when the room in the frame does not do.
      solver.inflict(region.contents, Fate.ESCAPES, instruction);
    }
    sites.put(instruction, region);
    define(instruction.result(), solver.pointerTo(region));
  }

  private void unite(Instruction instruction) {
    if (instruction.result().type() == PTR) {
      Node union = solver.newNode(PointsTo.TRANSIENT);
      for (Value operand : instruction.operands) {
        solver.flow(node(operand), union);
      }
      define(instruction.result(), union);
    }
  }

  private void atomic(Instruction instruction, Op.Atomic op) {
    Value[] operands = instruction.operands;
    if (op != Op.Atomic.LOAD) {
      store(instruction, null, PTR.size(), node(operands[operands.length - 1]));
    }
    if (instruction.results.length > 0 && instruction.result().type() == PTR) {
      define(instruction.result(), solver.load(node(operands[0])));
    }
  }

  private void hint(Instruction instruction, Op.Hint hint) {
    Value subject = instruction.operands[0];
    switch (hint) {
      case ESCAPE -> solver.inflict(node(subject), Fate.ESCAPES, instruction);
      case ESCAPE_CONTENTS -> solver.inflict(solver.load(node(subject)), Fate.ESCAPES, instruction);
      case ALIAS, FRESH -> unite(instruction);
      case CODE, EXPOSE, KEEP_ALIVE -> {}
      case BIND -> {
        Contexts.Binding binding = contexts.of(subject);
        if (binding != null && binding.shared) {
          Callee code = program.callee(binding.code);
          if (code == null || code.leaks == null) {
            solver.inflict(solver.load(node(subject)), Fate.ESCAPES, instruction);
          } else {
            new Application(instruction, code, subject).apply(code.leaks);
          }
        }
      }
    }
  }

  private void call(Instruction instruction, Op.Call call) {
    Callee callee = program.calleeOf(instruction);
    Value context = Instructions.context(instruction);
    if (callee != null && callee.leaks != null && !call.borrows()) {
      for (Register result : instruction.results) {
        define(result, solver.newNode(PointsTo.TRANSIENT));
      }
      new Application(instruction, callee, context).apply(callee.leaks);
      return;
    }
    List<Signature.Parameter> parameters = call.signature().parameters();
    for (int i = 0; i < parameters.size(); i++) {
      Node argument = node(instruction.operands[i + 1]);
      Signature.Role role = parameters.get(i).role();
      if (call.borrows() || role == Signature.Role.RESULT) {
        solver.inflict(argument, Fate.CLOBBERED, instruction);
      } else {
        Node passed = role == Signature.Role.INDIRECT ? solver.load(argument) : argument;
        solver.inflict(passed, Fate.ESCAPES, instruction);
      }
    }
    if (context != null && contexts.of(context) instanceof Contexts.Binding own && !own.shared) {
      solver.inflict(solver.load(node(context)), Fate.ESCAPES, instruction);
    }
  }

  /**
   * The effects of a call; or, for a binding, of every call that unknown code may make with the
   * context. Such code passes the heap, and keeps the results. So a context that was bound
   * elsewhere can be taken for the heap.
   */
  private final class Application {
    private final Instruction instruction;
    private final int contextIndex;
    private final @Nullable Value context;

    Application(Instruction instruction, Callee callee, @Nullable Value context) {
      this.instruction = instruction;
      this.contextIndex = callee.signature.parameters().size();
      this.context = contexts.of(context) == null ? null : context;
    }

    void apply(Leaks leaks) {
      for (Leaks.Effect effect : leaks.effects()) {
        switch (effect) {
          case Leaks.Suffers(Path objects, Fate fate) ->
              solver.inflict(at(objects), fate, instruction);
          case Leaks.Stores(Path value, Path target) ->
              solver.store(at(target), at(value), instruction);
          case Leaks.Returns(Path value, int result) -> {
            if (instruction.op instanceof Op.Call) {
              solver.flow(at(value), node(instruction.results[result]));
            } else {
              solver.inflict(at(value), Fate.ESCAPES, instruction);
            }
          }
        }
      }
    }

    private Node at(Path path) {
      Node node = start(path);
      for (int i = 0; i < path.depth(); i++) {
        node = solver.load(node);
      }
      if (path.depth() < Leaks.DEPTHS - 1) {
        return node;
      }
      Node beyond = solver.newNode(PointsTo.TRANSIENT);
      solver.flow(node, beyond);
      solver.flow(solver.load(beyond), beyond);
      return beyond;
    }

    private Node start(Path path) {
      if (path.argument() != contextIndex) {
        boolean passed = path.argument() >= 0 && instruction.op instanceof Op.Call;
        return passed ? node(instruction.operands[path.argument() + 1]) : solver.heap;
      }
      if (context == null) {
        return solver.heap;
      }
      if (path.field() == Leaks.WHOLE) {
        return node(context);
      }
      for (Capture capture : captures.getOrDefault(context, List.of())) {
        if (path.field() >= capture.offset && path.field() - capture.offset < capture.size) {
          return capture.value;
        }
      }
      return solver.load(node(context));
    }
  }
}
