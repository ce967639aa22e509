package lathe.opt;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import lathe.ir.Block;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Linkage;
import lathe.ir.Location;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Copies a body, whose blocks are as {@link FlowCleanup} leaves them, into a function. */
final class Copier {
  private final Function source;
  private final Function target;
  private final Value[] values;
  private final Block[] blocks;
  private final @Nullable Location site;
  private final Map<Location, Location> locations = new IdentityHashMap<>();

  private Copier(Function source, Function target, @Nullable Location site) {
    this.source = source;
    this.target = target;
    this.site = site;
    values = new Value[source.registerCount()];
    blocks = new Block[source.blockCount()];
  }

  static Function copy(Function source, String symbol, Linkage linkage) {
    Function copy = new Function(symbol, source.signature, source.scope, linkage);
    copy.attributes.addAll(source.attributes);
    new Copier(source, copy, null).run(copy.entry(), copy.entry().parameters, null, _ -> {});
    return copy;
  }

  /**
   * Ends a block with the code of a call, which goes on to {@code after} with the results.
   *
   * @param copied is shown each new instruction
   */
  static void inline(
      Function callee,
      Function caller,
      Instruction call,
      Block block,
      Block after,
      Consumer<Instruction> copied) {
    List<Value> arguments = Arrays.asList(call.operands).subList(1, call.operands.length);
    new Copier(callee, caller, call.location).run(block, arguments, after, copied);
  }

  private void run(
      Block start,
      List<? extends Value> arguments,
      @Nullable Block after,
      Consumer<Instruction> copied) {
    for (Block block : source.blocks) {
      boolean isEntry = block == source.entry();
      Block copy = isEntry ? start : target.addBlock();
      blocks[block.id()] = copy;
      for (int i = 0; i < block.parameters.size(); i++) {
        if (isEntry) {
          values[block.parameters.get(i).id()] = arguments.get(i);
        } else {
          copy.parameters.add(define(block.parameters.get(i)));
        }
      }
    }
    for (Block block : source.blocks) {
      for (Instruction instruction : block.instructions) {
        Instruction copy = copyOf(instruction);
        if (after != null && copy.op instanceof Op.Return) {
          copy = Instructions.jump(after, copy.location, copy.operands);
        }
        blocks[block.id()].instructions.add(copy);
        copied.accept(copy);
      }
    }
  }

  private Instruction copyOf(Instruction original) {
    Value[] operands = original.operands.clone();
    for (int i = 0; i < operands.length; i++) {
      if (operands[i] instanceof Register register) {
        operands[i] = values[register.id()];
      }
    }
    Register[] results = original.results.clone();
    Arrays.setAll(results, i -> define(results[i]));
    Block[] targets = original.targets.clone();
    Arrays.setAll(targets, i -> blocks[targets[i].id()]);
    return new Instruction(original.op, operands, results, targets, relocate(original.location));
  }

  private Register define(Register original) {
    Register copy = target.newRegister(original.type());
    values[original.id()] = copy;
    return copy;
  }

  private Location relocate(Location location) {
    if (site == null) {
      return location;
    }
    Location moved = locations.get(location);
    if (moved == null) {
      Location outer = location.inlinedAt() == null ? site : relocate(location.inlinedAt());
      moved =
          new Location(
              location.scope(), location.file(), location.line(), location.column(), outer);
      locations.put(location, moved);
    }
    return moved;
  }
}
