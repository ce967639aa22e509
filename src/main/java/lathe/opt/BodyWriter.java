package lathe.opt;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Location;
import lathe.ir.Mnemonics;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scope;
import lathe.ir.Value;

/** Encodes a body, whose blocks are as {@link FlowCleanup} leaves them, for {@link BodyReader}. */
final class BodyWriter {
  /** The operations that carry more than their name; greater numbers index {@link #SIMPLE_OPS}. */
  enum OpTag {
    COPY,
    ZERO,
    SLOT,
    SCRATCH,
    SPARE,
    ALLOC,
    CALL,
    SWITCH
  }

  static final List<Op> SIMPLE_OPS = Mnemonics.simpleOps();
  static final int OP_TAGS = OpTag.values().length;
  private static final Map<Op, Integer> OP_NUMBERS =
      IntStream.range(0, SIMPLE_OPS.size())
          .boxed()
          .collect(Collectors.toUnmodifiableMap(SIMPLE_OPS::get, i -> OP_TAGS + i));

  private final Encoder out;
  private final int[] registerNumbers;
  private final int[] blockNumbers;
  private final Map<Location, Integer> locations = new HashMap<>();
  private final Map<Scope, Integer> scopes = new HashMap<>();
  private int registerCount;

  private BodyWriter(Encoder out, Function function) {
    this.out = out;
    registerNumbers = new int[function.registerCount()];
    blockNumbers = new int[function.blockCount()];
  }

  static void write(Encoder out, Function function) {
    new BodyWriter(out, function).body(function);
  }

  private void body(Function function) {
    scope(function.scope);
    function.entry().parameters.forEach(this::number);
    out.unsigned(function.blocks.size());
    for (int i = 1; i < function.blocks.size(); i++) {
      blockNumbers[function.blocks.get(i).id()] = i;
      out.list(function.blocks.get(i).parameters, this::define);
    }
    function.blocks.forEach(block -> block.instructions.forEach(this::instruction));
  }

  private void number(Register register) {
    registerNumbers[register.id()] = registerCount++;
  }

  private void define(Register register) {
    number(register);
    out.choice(register.type());
  }

  private void instruction(Instruction instruction) {
    op(instruction.op);
    out.list(Arrays.asList(instruction.operands), this::value);
    if (instruction.op instanceof Op.Terminator) {
      out.list(
          Arrays.asList(instruction.targets), target -> out.unsigned(blockNumbers[target.id()]));
    } else {
      out.list(Arrays.asList(instruction.results), this::define);
    }
    location(instruction.location);
  }

  private void op(Op op) {
    switch (op) {
      case Op.Copy copy -> withLayout(OpTag.COPY, copy.element());
      case Op.Zero zero -> withLayout(OpTag.ZERO, zero.element());
      case Op.Slot slot -> withLayout(OpTag.SLOT, slot.layout());
      case Op.Scratch scratch -> withLayout(OpTag.SCRATCH, scratch.layout());
      case Op.Spare spare -> withLayout(OpTag.SPARE, spare.layout());
      case Op.Alloc alloc -> {
        withLayout(OpTag.ALLOC, alloc.element());
        out.flag(alloc.zeroed());
      }
      case Op.Call call -> {
        out.choice(OpTag.CALL);
        out.signature(call.signature());
        out.flag(call.borrows());
      }
      case Op.Switch choice -> {
        out.choice(OpTag.SWITCH);
        out.list(choice.cases(), out::signed);
      }
      default -> out.unsigned(requireNonNull(OP_NUMBERS.get(op)));
    }
  }

  private void withLayout(OpTag tag, Layout layout) {
    out.choice(tag);
    out.layout(layout);
  }

  private void value(Value value) {
    switch (value) {
      case Constant constant -> out.constant(constant);
      case Register register ->
          out.unsigned((long) Decoder.VALUE_TAGS + registerNumbers[register.id()]);
    }
  }

  private void location(Location location) {
    out.shared(
        locations,
        location,
        _ -> {
          scope(location.scope());
          out.string(location.file());
          out.signed((long) location.line() - location.scope().line());
          out.unsigned(location.column());
          out.flag(location.inlinedAt() != null);
          if (location.inlinedAt() != null) {
            location(location.inlinedAt());
          }
        });
  }

  private void scope(Scope scope) {
    out.shared(
        scopes,
        scope,
        _ -> {
          out.string(scope.name());
          out.string(scope.file());
          out.unsigned(scope.line());
          out.flag(scope.wrapper());
        });
  }
}
