package lathe.opt;

import static lathe.ir.Scalar.PTR;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * Finds the slots and allocations whose address is only used to reach constant offsets, and cuts
 * them into cells. Both sides of a copy get the same cells, which cover all that it copies.
 */
final class Splitting {
  /** Copying more than this cell by cell would cost more than it gains. */
  private static final long LARGEST_SPLIT_COPY = 128;

  /** An address inside a variable. */
  record Part(Variable variable, long offset) {}

  private record Range(Part start, long size) {}

  private record Transfer(Part to, Part from, long size) {}

  private final boolean keepsVariables;
  private final @Nullable Part[] parts;
  private final List<Variable> variables = new ArrayList<>();
  private final List<Range> copied = new ArrayList<>();
  private final List<Range> cleared = new ArrayList<>();
  private final Map<Variable, List<Transfer>> transfers = new LinkedHashMap<>();

  Splitting(Function function) {
    keepsVariables = function.keepsVariables;
    parts = new Part[function.registerCount()];
    for (Block block : function.blocks) {
      for (Instruction instruction : block.instructions) {
        visit(block, instruction);
      }
    }
    transfers.keySet().forEach(this::spreadCells);
    for (Range range : copied) {
      Variable variable = range.start.variable;
      while (!variable.pinned && variable.fillGap(range.start.offset, range.size)) {
        spreadCells(variable);
      }
    }
    for (List<Range> ranges : List.of(copied, cleared)) {
      ranges.forEach(range -> range.start.variable.requireWhole(range.start.offset, range.size));
    }
    variables.removeIf(variable -> variable.pinned);
  }

  /** Returns the variables that can leave memory. */
  List<Variable> variables() {
    return variables;
  }

  /** Returns where a value points, if it is into one of the {@link #variables}. */
  @Nullable Part partAt(Value value) {
    Part part = value instanceof Register at && at.id() < parts.length ? parts[at.id()] : null;
    return part == null || part.variable.pinned ? null : part;
  }

  private void visit(Block block, Instruction instruction) {
    if (instruction.op instanceof Op.Slot || instruction.op instanceof Op.Alloc) {
      long size = Instructions.size(instruction);
      if (size >= 0 && (!keepsVariables || instruction.result().holdings().isEmpty())) {
        variables.add(new Variable(block, size));
        parts[instruction.result().id()] = new Part(variables.getLast(), 0);
      }
    }
    for (int i = 0; i < instruction.operands.length; i++) {
      Part part = partAt(instruction.operands[i]);
      if (part != null && !accept(block, instruction, i, part)) {
        part.variable.pinned = true;
      }
    }
  }

  private boolean accept(Block block, Instruction instruction, int index, Part part) {
    Value[] operands = instruction.operands;
    switch (instruction.op) {
      case Op.Load _ -> part.variable.touch(part.offset, instruction.result().type());
      case Op.Store _ when index == 0 -> {
        part.variable.touch(part.offset, operands[1].type());
        noteWrite(block, part, operands[1].type().size());
      }
      case Op.Offset _ when operands[1] instanceof Constant.Int distance ->
          parts[instruction.result().id()] =
              new Part(part.variable, part.offset + distance.value());
      case Op.Zero zero -> {
        long size = Instructions.extent(zero.element(), operands[1]);
        cleared.add(new Range(part, size));
        noteWrite(block, part, size);
        return size >= 0;
      }
      case Op.Copy copy -> {
        long size = Instructions.extent(copy.element(), operands[2]);
        if (size < 0 || size > LARGEST_SPLIT_COPY) {
          return false;
        }
        noteCopy(part, copy.element(), size);
        if (index == 0) {
          noteWrite(block, part, size);
          noteTransfer(part, partAt(operands[1]), size);
        }
      }
      default -> {
        return instruction.op == Op.Hint.BIND && index == 0;
      }
    }
    return true;
  }

  private static void noteWrite(Block block, Part part, long size) {
    if (block != part.variable.home) {
      part.variable.writes.add(new Variable.Write(block, part.offset, size));
    }
  }

  private void noteCopy(Part part, Layout element, long size) {
    copied.add(new Range(part, size));
    for (long offset = 0; element.hasPointers() && offset < size; offset += PTR.size()) {
      if (element.isPointerAt(offset % element.size())) {
        part.variable.touch(part.offset + offset, PTR);
      }
    }
  }

  private void noteTransfer(Part to, @Nullable Part from, long size) {
    if (from != null) {
      link(new Transfer(to, from, size));
      link(new Transfer(from, to, size));
    }
  }

  private void link(Transfer transfer) {
    transfers.computeIfAbsent(transfer.from.variable, _ -> new ArrayList<>()).add(transfer);
  }

  private void spreadCells(Variable start) {
    Deque<Variable> changed = new ArrayDeque<>(List.of(start));
    while (!changed.isEmpty()) {
      Variable source = changed.pop();
      for (Transfer transfer : transfers.getOrDefault(source, List.of())) {
        Variable target = transfer.to.variable;
        boolean grew = false;
        if (!source.pinned && !target.pinned) {
          for (Variable.Cell cell :
              List.copyOf(source.cellsIn(transfer.from.offset, transfer.size))) {
            grew |=
                target.touch(cell.offset - transfer.from.offset + transfer.to.offset, cell.type);
          }
        }
        if (grew) {
          changed.push(target);
        }
      }
    }
  }
}
