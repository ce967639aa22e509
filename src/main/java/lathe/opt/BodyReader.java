package lathe.opt;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import lathe.ir.Block;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Linkage;
import lathe.ir.Location;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scope;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Decodes what {@link BodyWriter} wrote, when the body is first asked for. */
final class BodyReader implements Supplier<Function> {
  private static final Register[] NO_RESULTS = {};
  private static final Block[] NO_TARGETS = {};

  private final Decoder in;
  private final Callee callee;
  private final List<Register> registers = new ArrayList<>();
  private final List<Location> locations = new ArrayList<>();
  private final List<Scope> scopes = new ArrayList<>();
  private @Nullable Function body;

  BodyReader(Decoder in, Callee callee) {
    this.in = in;
    this.callee = callee;
  }

  @Override
  public Function get() {
    if (body == null) {
      body = read();
    }
    return body;
  }

  private Function read() {
    Function function = new Function(callee.symbol, callee.signature, scope(), Linkage.EXPORTED);
    registers.addAll(function.entry().parameters);
    int blockCount = in.count();
    for (int i = 1; i < blockCount; i++) {
      function.addBlock().parameters.addAll(in.list(() -> define(function)));
    }
    for (Block block : function.blocks) {
      while (!block.isTerminated()) {
        block.instructions.add(instruction(function));
      }
    }
    return function;
  }

  private Register define(Function function) {
    registers.add(function.newRegister(in.scalar()));
    return registers.getLast();
  }

  private Instruction instruction(Function function) {
    Op op = op();
    Value[] operands = in.list(this::value).toArray(Value[]::new);
    if (op instanceof Op.Terminator) {
      Block[] targets = in.list(() -> function.blocks.get(in.count())).toArray(NO_TARGETS);
      return new Instruction(op, operands, NO_RESULTS, targets, location());
    }
    Register[] results = in.list(() -> define(function)).toArray(NO_RESULTS);
    return new Instruction(op, operands, results, NO_TARGETS, location());
  }

  private Op op() {
    int tag = in.count();
    if (tag >= BodyWriter.OP_TAGS) {
      return BodyWriter.SIMPLE_OPS.get(tag - BodyWriter.OP_TAGS);
    }
    return switch (BodyWriter.OpTag.values()[tag]) {
      case COPY -> new Op.Copy(in.layout());
      case ZERO -> new Op.Zero(in.layout());
      case SLOT -> new Op.Slot(in.layout());
      case SCRATCH -> new Op.Scratch(in.layout());
      case SPARE -> new Op.Spare(in.layout());
      case ALLOC -> new Op.Alloc(in.layout(), in.flag());
      case CALL -> new Op.Call(in.signature(), in.flag());
      case SWITCH -> new Op.Switch(in.list(in::signed));
    };
  }

  private Value value() {
    int tag = in.count();
    return tag < Decoder.VALUE_TAGS ? in.constant(tag) : registers.get(tag - Decoder.VALUE_TAGS);
  }

  private Location location() {
    return in.shared(
        locations,
        () -> {
          Scope scope = scope();
          String file = in.string();
          int line = (int) (scope.line() + in.signed());
          return new Location(scope, file, line, in.count(), in.flag() ? location() : null);
        });
  }

  private Scope scope() {
    return in.shared(scopes, () -> new Scope(in.string(), in.string(), in.count(), in.flag()));
  }
}
