package lathe.opt;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Global;
import lathe.ir.Instruction;
import lathe.ir.Module;
import lathe.ir.Op;
import lathe.ir.Printer;
import lathe.ir.Register;
import lathe.ir.Value;

/**
 * Runs the IR that {@link RandomProgram} makes, whose memory is whole words. It fails if a slot is
 * used after its call or its next execution, or if the heap comes to point to one.
 */
final class Interpreter {
  private static final class Memory {
    final Map<Long, Object> words = new HashMap<>();
    final String name;
    final boolean inFrame;
    boolean dead;

    Memory(String name, boolean inFrame) {
      this.name = name;
      this.inFrame = inFrame;
    }
  }

  private record Pointer(Memory memory, long offset) {
    Pointer plus(long distance) {
      return new Pointer(memory, offset + distance);
    }

    Object read() {
      assertFalse(memory.dead, "a dead slot is read");
      return memory.words.getOrDefault(offset, 0L);
    }

    void write(Object value) {
      assertFalse(memory.dead, "a dead slot is written");
      assertFalse(
          !memory.inFrame && value instanceof Pointer target && target.memory.inFrame,
          "the heap points to a slot");
      memory.words.put(offset, value);
    }
  }

  private final Module module;
  private final Map<String, Memory> symbols = new HashMap<>();
  private final List<Object> printed = new ArrayList<>();

  private Interpreter(Module module) {
    this.module = module;
    for (Global global : module.globals.values()) {
      for (Global.Field field : global.fields) {
        address(global.symbol)
            .plus(field.offset())
            .write(constant(((Global.Field.Cell) field).value()));
      }
    }
  }

  /** Returns what a call of {@code main} passes to {@code print}. */
  static List<Object> run(Module module) {
    Interpreter interpreter = new Interpreter(module);
    interpreter.call("main", List.of());
    return interpreter.printed;
  }

  private Pointer address(String symbol) {
    return new Pointer(symbols.computeIfAbsent(symbol, _ -> new Memory(symbol, false)), 0);
  }

  private Object constant(Constant constant) {
    return switch (constant) {
      case Constant.Int number -> number.value();
      case Constant.Address(String symbol, long offset) -> address(symbol).plus(offset);
      default -> 0L;
    };
  }

  private List<Object> call(String symbol, List<Object> arguments) {
    if (symbol.equals("print")) {
      printed.addAll(arguments);
      return List.of();
    }
    Function function = module.functions.get(symbol);
    Object[] registers = new Object[function.registerCount()];
    Map<Instruction, Memory> slots = new HashMap<>();
    Block block = function.entry();
    List<Object> values = arguments;
    while (block != null) {
      for (int i = 0; i < block.parameters.size(); i++) {
        registers[block.parameters.get(i).id()] = values.get(i);
      }
      for (Instruction instruction : block.instructions) {
        values = new ArrayList<>();
        for (Value operand : instruction.operands) {
          values.add(
              operand instanceof Register r ? registers[r.id()] : constant((Constant) operand));
        }
        List<Object> results = execute(instruction, values, slots);
        for (int i = 0; i < instruction.results.length; i++) {
          registers[instruction.results[i].id()] = results.get(i);
        }
      }
      Instruction last = block.terminator();
      int taken = last.op instanceof Op.Branch && values.getFirst().equals(0L) ? 1 : 0;
      block = last.op instanceof Op.Return ? null : last.targets[taken];
    }
    slots.values().forEach(slot -> slot.dead = true);
    return values;
  }

  private List<Object> execute(Instruction at, List<Object> in, Map<Instruction, Memory> slots) {
    switch (at.op) {
      case Op.Call _ -> {
        return call(((Pointer) in.getFirst()).memory.name, in.subList(1, in.size()));
      }
      case Op.Store _ -> ((Pointer) in.get(0)).write(in.get(1));
      case Op.Copy copy -> {
        for (long i = 0; i < copy.element().size() * (long) in.get(2); i += Long.BYTES) {
          ((Pointer) in.get(0)).plus(i).write(((Pointer) in.get(1)).plus(i).read());
        }
      }
      case Op.Zero zero -> {
        for (long i = 0; i < zero.element().size() * (long) in.get(1); i += Long.BYTES) {
          ((Pointer) in.get(0)).plus(i).write(0L);
        }
      }
      case Op.Hint _, Op.Jump _, Op.Branch _, Op.Return _ -> {}
      default -> {
        return List.of(evaluate(at, in, slots));
      }
    }
    return List.of();
  }

  private static Object evaluate(Instruction at, List<Object> in, Map<Instruction, Memory> slots) {
    return switch (at.op) {
      case Op.Slot _ -> {
        Memory fresh = new Memory("slot", true);
        if (slots.put(at, fresh) instanceof Memory previous) {
          previous.dead = true;
        }
        yield new Pointer(fresh, 0);
      }
      case Op.Alloc _ -> new Pointer(new Memory("heap", false), 0);
      case Op.Scratch _, Op.Spare _ -> 0L;
      case Op.Load _ -> ((Pointer) in.get(0)).read();
      case Op.Offset _ -> ((Pointer) in.get(0)).plus((long) in.get(1));
      case Op.Select _ -> in.get(in.get(0).equals(0L) ? 2 : 1);
      case Op.Compare.EQ -> truth(in.get(0).equals(in.get(1)));
      case Op.Compare.NE -> truth(!in.get(0).equals(in.get(1)));
      case Op.Compare.SLT -> truth((long) in.get(0) < (long) in.get(1));
      case Op.Compare.ULE -> truth(Long.compareUnsigned((long) in.get(0), (long) in.get(1)) <= 0);
      case Op.Binary.ADD -> (long) in.get(0) + (long) in.get(1);
      case Op.Binary.AND -> (long) in.get(0) & (long) in.get(1);
      case Op.Binary.XOR -> (long) in.get(0) ^ (long) in.get(1);
      default -> throw new AssertionError("cannot run " + Printer.print(at));
    };
  }

  private static long truth(boolean holds) {
    return holds ? 1 : 0;
  }
}
