package lathe.opt;

import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Block;
import lathe.ir.Builder;
import lathe.ir.Constant;
import lathe.ir.ControlFlow;
import lathe.ir.Dominators;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scalar;
import lathe.ir.Value;
import lathe.opt.Splitting.Part;
import lathe.opt.Variable.Cell;
import org.jspecify.annotations.Nullable;

/**
 * Keeps in registers the cells that {@link Splitting} finds. A cell becomes a parameter of the
 * blocks in the iterated dominance frontier of its writes, as far as its variable is in scope.
 */
final class Promotion {
  private record Assignment(Block block, Cell cell, Value previous) {}

  private final Function function;
  private final Splitting splitting;
  private final ControlFlow flow;
  private final Dominators dominators;
  private final Substitution loaded;
  private final Builder builder;

  /** The cells that the last parameters of a block stand for. */
  private final Map<Block, List<Cell>> merged = new HashMap<>();

  /** The assignments in the dominators of the current block, newest first. */
  private final Deque<Assignment> assignments = new ArrayDeque<>();

  private Promotion(Function function, Splitting splitting) {
    this.function = function;
    this.splitting = splitting;
    flow = new ControlFlow(function);
    dominators = new Dominators(function, flow);
    loaded = new Substitution(function);
    builder = new Builder(function);
  }

  /** Takes blocks as {@link FlowCleanup} leaves them, and tells whether anything was promoted. */
  static boolean run(Function function) {
    Splitting splitting = new Splitting(function);
    if (splitting.variables().isEmpty()) {
      return false;
    }
    Promotion promotion = new Promotion(function, splitting);
    promotion.addParameters();
    promotion.dominators.preorder().forEach(promotion::rewrite);
    return true;
  }

  private void addParameters() {
    Map<Block, List<Block>> frontiers = frontiers();
    @Nullable Cell[] lastMerged = new Cell[function.blockCount()];
    Deque<Block> writers = new ArrayDeque<>();
    for (Variable variable : splitting.variables()) {
      for (Cell cell : variable.cells) {
        for (Variable.Write write : variable.writes) {
          if (cell.liesIn(write.offset(), write.size())) {
            writers.push(write.block());
          }
        }
        while (!writers.isEmpty()) {
          for (Block join : frontiers.getOrDefault(writers.pop(), List.of())) {
            if (lastMerged[join.id()] != cell
                && join != variable.home
                && dominators.dominates(variable.home, join)) {
              lastMerged[join.id()] = cell;
              merged.computeIfAbsent(join, _ -> new ArrayList<>()).add(cell);
              join.parameters.add(function.newRegister(cell.type));
              writers.push(join);
            }
          }
        }
      }
    }
  }

  private Map<Block, List<Block>> frontiers() {
    Map<Block, List<Block>> frontiers = new HashMap<>();
    for (Block join : flow.order()) {
      Block limit = dominators.immediate(join);
      for (Block source : flow.predecessors(join)) {
        for (Block block = source; block != limit; block = dominators.immediate(block)) {
          List<Block> frontier = frontiers.computeIfAbsent(block, _ -> new ArrayList<>(2));
          if (!frontier.isEmpty() && frontier.getLast() == join) {
            break;
          }
          frontier.add(join);
        }
      }
    }
    return frontiers;
  }

  private void rewrite(Block block) {
    while (!assignments.isEmpty() && !dominators.dominates(assignments.getFirst().block, block)) {
      Assignment undone = assignments.pop();
      undone.cell.current = undone.previous;
    }
    builder.moveTo(block);
    List<Cell> cells = merged.getOrDefault(block, List.of());
    for (int i = 0; i < cells.size(); i++) {
      assign(cells.get(i), block.parameters.get(block.parameters.size() - cells.size() + i));
    }
    List<Instruction> instructions = block.instructions;
    block.instructions = new ArrayList<>(instructions.size());
    for (Instruction instruction : instructions) {
      loaded.apply(instruction);
      builder.location = instruction.location;
      if (!absorb(instruction)) {
        block.instructions.add(instruction);
      }
    }
    passCells(block.terminator());
  }

  /** Carries out an instruction that concerns a promoted variable, or else returns false. */
  private boolean absorb(Instruction instruction) {
    Value[] operands = instruction.operands;
    if (instruction.op instanceof Op.Copy copy) {
      return copy(operands[0], operands[1], Instructions.extent(copy.element(), operands[2]));
    }
    boolean fresh = Instructions.isFresh(instruction.op);
    Part part =
        fresh
            ? splitting.partAt(instruction.result())
            : operands.length == 0 ? null : splitting.partAt(operands[0]);
    if (part == null) {
      return false;
    }
    Variable variable = part.variable();
    if (fresh) {
      clear(variable.cells);
    } else if (instruction.op instanceof Op.Load) {
      Register result = instruction.result();
      loaded.replace(result, convert(variable.cellAt(part.offset()).current, result.type()));
    } else if (instruction.op instanceof Op.Store) {
      assign(variable.cellAt(part.offset()), operands[1]);
    } else if (instruction.op instanceof Op.Zero zero) {
      clear(variable.cellsIn(part.offset(), Instructions.extent(zero.element(), operands[1])));
    }
    return true;
  }

  private void clear(List<Cell> cells) {
    cells.forEach(cell -> assign(cell, Constant.zero(cell.type)));
  }

  private boolean copy(Value to, Value from, long size) {
    Part target = splitting.partAt(to);
    Part source = splitting.partAt(from);
    Part either = target != null ? target : source;
    if (either == null) {
      return false;
    }
    List<Cell> cells = either.variable().cellsIn(either.offset(), size);
    List<Value> values = new ArrayList<>();
    for (Cell cell : cells) {
      long offset = cell.offset - either.offset();
      values.add(
          source == null
              ? builder.load(cell.type, builder.offset(from, offset))
              : source.variable().cellAt(source.offset() + offset).current);
    }
    for (int i = 0; i < cells.size(); i++) {
      if (target == null) {
        builder.store(builder.offset(to, cells.get(i).offset - either.offset()), values.get(i));
      } else {
        assign(cells.get(i), values.get(i));
      }
    }
    return true;
  }

  private void assign(Cell cell, Value value) {
    assignments.push(new Assignment(builder.block(), cell, cell.current));
    cell.current = convert(value, cell.type);
  }

  /** Reinterprets a value as another type of its size. */
  private Value convert(Value value, Scalar type) {
    if (value.type() == type) {
      return value;
    }
    if (value.type() == I1 || type == I1) {
      return builder.resize(value, type, false);
    }
    Op.Convert op =
        type == PTR
            ? Op.Convert.INTEGER_TO_POINTER
            : value.type() == PTR ? Op.Convert.POINTER_TO_INTEGER : Op.Convert.BITCAST;
    return builder.value(op, type, value);
  }

  private void passCells(Instruction terminator) {
    Map<Block, Block> detours = new HashMap<>();
    for (int i = 0; i < terminator.targets.length; i++) {
      Block target = terminator.targets[i];
      List<Cell> cells = merged.get(target);
      if (cells == null) {
        continue;
      }
      if (terminator.op instanceof Op.Jump) {
        terminator.operands = withCells(terminator.operands, cells);
        continue;
      }
      if (!detours.containsKey(target)) {
        Block detour = function.addBlock();
        Value[] arguments = withCells(new Value[0], cells);
        detour.instructions.add(Instructions.jump(target, terminator.location, arguments));
        detours.put(target, detour);
      }
      terminator.targets[i] = detours.get(target);
    }
  }

  private static Value[] withCells(Value[] arguments, List<Cell> cells) {
    Value[] all = Arrays.copyOf(arguments, arguments.length + cells.size());
    for (int i = 0; i < cells.size(); i++) {
      all[arguments.length + i] = cells.get(i).current;
    }
    return all;
  }
}
