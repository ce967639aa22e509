package lathe.llvm.codegen;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongBinaryOperator;
import java.util.stream.LongStream;
import lathe.target.Target;

/**
 * Rewrites writes so that they have a barrier. Short ones become assembly that holds both the test
 * and the stores, so the runtime can keep a collection from starting in between. Long ones become
 * calls of the runtime, which no signal preempts.
 */
final class BarrierCode {
  private record Piece(long address, long value, int size) {}

  private static final int WORD = 8;
  private static final int VECTOR = 16;
  private static final int LONGEST = Target.MOST_BARRIER_WORDS * WORD;

  /** Each store of a group occupies a register until the last. */
  private static final int LARGEST_GROUP = 4;

  private static final int SWIFT_CONVENTION = 16;
  private static final long EVERY_BYTE = 0x0101010101010101L;

  private final Session session;
  private final Target target;
  private final long module;
  private final long builder;
  private final long noName;
  private final long none;
  private final long octet;
  private final long word;
  private final long vector;
  private final int elementType;

  BarrierCode(Session session, Target target, long module) {
    this.session = session;
    this.target = target;
    this.module = module;
    builder = session.builder;
    noName = session.string("");
    none = Api.VoidTypeInContext.call(session.context);
    octet = Api.Int8TypeInContext.call(session.context);
    word = Api.Int64TypeInContext.call(session.context);
    vector = Api.VectorType.call(word, VECTOR / WORD);
    elementType = Views.attributeKind(session, "elementtype");
  }

  /** Tells whether a store can share a barrier with others of the same base. */
  boolean fitsGroup(List<Write> group, Write write) {
    int kind = Api.GetTypeKind.number(Api.TypeOf.call(Views.operand(write.instruction(), 0)));
    boolean inRegister =
        write.size() == WORD
            ? kind == Views.POINTER_TYPE || kind == Views.INTEGER_TYPE
            : write.size() == VECTOR && kind == Views.VECTOR_TYPE;
    return inRegister
        && group.size() < LARGEST_GROUP
        && group.stream()
            .allMatch(
                other ->
                    other.end() - write.offset() <= LONGEST
                        && write.end() - other.offset() <= LONGEST);
  }

  void stores(List<Write> group) {
    Api.PositionBuilderBefore.call(builder, group.getLast().instruction());
    List<Write> sorted = group.stream().sorted(Comparator.comparingLong(Write::offset)).toList();
    List<Piece> pieces = new ArrayList<>();
    for (Write write : sorted) {
      pieces.add(
          new Piece(write.address(), Views.operand(write.instruction(), 0), (int) write.size()));
    }
    emit(pieces, sorted.getLast().end() - sorted.getFirst().offset());
    group.forEach(write -> Api.InstructionEraseFromParent.call(write.instruction()));
  }

  /** Serves a value that fits no register, by way of a copy in the frame. */
  void storeThroughFrame(Write write) {
    long value = Views.operand(write.instruction(), 0);
    long copy = temporary(write.instruction(), Api.TypeOf.call(value));
    Api.SetAlignment.call(Api.BuildStore.call(builder, value, copy), WORD);
    move(write, copy, integer(write.size()));
    Api.InstructionEraseFromParent.call(write.instruction());
  }

  /** Replaces a call that copies or fills memory. */
  void block(Write write, boolean fills) {
    long call = write.instruction();
    long source = Views.operand(call, 1);
    Api.PositionBuilderBefore.call(builder, call);
    if (!fills) {
      move(write, source, Views.operand(call, 2));
    } else if (isShort(write) && Api.IsAConstantInt.call(source) != 0) {
      long pattern = integer((Api.ConstIntGetSExtValue.call(source) & 0xff) * EVERY_BYTE);
      long pair = Api.ConstVector.call(session.array(pattern, pattern), 2);
      inPieces(write, (_, type) -> type == word ? pattern : pair);
    } else {
      callRuntime("runtime.fillPointers", write.address(), source, Views.operand(call, 2));
    }
    Api.InstructionEraseFromParent.call(call);
  }

  /** Replaces a masked store or scatter. The lanes that are off write to the frame. */
  void storeLanes(long call) {
    long values = Views.operand(call, 0);
    long places = Views.operand(call, 1);
    long mask = Views.operand(call, Views.operandCount(call) - 2);
    long elsewhere = temporary(call, word);
    boolean scattered = Api.GetTypeKind.number(Api.TypeOf.call(places)) == Views.VECTOR_TYPE;
    for (int i = 0; i < Api.GetVectorSize.number(Api.TypeOf.call(values)); i++) {
      long place = scattered ? lane(places, i) : displaced(places, (long) i * WORD);
      long address = Api.BuildSelect.call(builder, lane(mask, i), place, elsewhere, noName);
      emit(List.of(new Piece(address, lane(values, i), WORD)), WORD);
    }
    Api.InstructionEraseFromParent.call(call);
  }

  /** Replaces an atomic store or exchange of a pointer. */
  void exchange(long instruction, long address, long value) {
    Api.PositionBuilderBefore.call(builder, instruction);
    Target.Assembly assembly = target.exchangeWithBarrier();
    long old = assemble(assembly, Api.TypeOf.call(value), address, value);
    describe(assembly, old, 0, WORD);
    if (Views.opcode(instruction) != Views.STORE) {
      Api.ReplaceAllUsesWith.call(instruction, old);
    }
    Api.InstructionEraseFromParent.call(instruction);
  }

  /**
   * Serves a compare-and-swap. A collection that starts after the barrier finds the expected
   * pointer in a register.
   */
  void logBefore(long instruction, long expected) {
    if (!Views.isConstant(expected)) {
      Api.PositionBuilderBefore.call(builder, instruction);
      assemble(target.barrierForValue(), none, expected);
    }
  }

  private void move(Write write, long source, long size) {
    if (isShort(write)) {
      inPieces(
          write,
          (offset, type) -> {
            long load = Api.BuildLoad2.call(builder, type, displaced(source, offset), noName);
            Api.SetAlignment.call(load, 1);
            return load;
          });
    } else {
      callRuntime("runtime.movePointers", write.address(), source, size);
    }
  }

  private static boolean isShort(Write write) {
    return write.size() != Write.UNKNOWN && write.size() <= LONGEST;
  }

  /** The last piece overlaps the one before it if the size is no multiple of a word. */
  private void inPieces(Write write, LongBinaryOperator valueAt) {
    List<Piece> pieces = new ArrayList<>();
    for (long done = 0; done < write.size(); ) {
      int size = write.size() - done > WORD && write.size() >= VECTOR ? VECTOR : WORD;
      long offset = Math.min(done, write.size() - size);
      long value = valueAt.applyAsLong(offset, size == WORD ? word : vector);
      pieces.add(new Piece(displaced(write.address(), offset), value, size));
      done = offset + size;
    }
    emit(pieces, write.size());
  }

  /** The first piece is the lowest, and all lie within {@code extent} bytes from it. */
  private void emit(List<Piece> pieces, long extent) {
    Target.Assembly assembly =
        target.storesWithBarrier((int) extent / WORD, pieces.stream().map(Piece::size).toList());
    long[] operands =
        LongStream.concat(
                pieces.stream().mapToLong(Piece::address), pieces.stream().mapToLong(Piece::value))
            .toArray();
    long call = assemble(assembly, none, operands);
    for (int i = 0; i < pieces.size(); i++) {
      describe(assembly, call, i, pieces.get(i).size);
    }
  }

  private void describe(Target.Assembly assembly, long call, int memoryOperand, int size) {
    if (!assembly.constraints().contains("*")) {
      return;
    }
    long attribute =
        Api.CreateTypeAttribute.call(session.context, elementType, size == WORD ? word : vector);
    Api.AddCallSiteAttribute.call(call, memoryOperand + 1, attribute);
  }

  private long assemble(Target.Assembly assembly, long result, long... operands) {
    long type = functionType(result, operands);
    long callee =
        Api.GetInlineAsm.call(
            type,
            session.string(assembly.template()),
            assembly.template().length(),
            session.string(assembly.constraints()),
            assembly.constraints().length(),
            1);
    return Api.BuildCall2.call(
        builder, type, callee, session.array(operands), operands.length, noName);
  }

  private void callRuntime(String name, long... arguments) {
    long type = functionType(none, arguments);
    long callee = Views.declare(session, module, name, type);
    long call =
        Api.BuildCall2.call(
            builder, type, callee, session.array(arguments), arguments.length, noName);
    Api.SetInstructionCallConv.call(call, SWIFT_CONVENTION);
  }

  private long functionType(long result, long[] operands) {
    long types = session.array(LongStream.of(operands).map(Api.TypeOf::call).toArray());
    return Api.FunctionType.call(result, types, operands.length, 0);
  }

  /** Returns a new slot of the frame, and leaves the builder before the instruction. */
  private long temporary(long instruction, long type) {
    long function = Api.GetBasicBlockParent.call(Api.GetInstructionParent.call(instruction));
    Api.PositionBuilderBefore.call(
        builder, Api.GetFirstInstruction.call(Api.GetFirstBasicBlock.call(function)));
    long slot = Api.BuildAlloca.call(builder, type, noName);
    Api.SetAlignment.call(slot, WORD);
    Api.PositionBuilderBefore.call(builder, instruction);
    return slot;
  }

  private long displaced(long address, long offset) {
    return offset == 0
        ? address
        : Api.BuildGEP2.call(builder, octet, address, session.array(integer(offset)), 1, noName);
  }

  private long lane(long values, int index) {
    return Api.BuildExtractElement.call(builder, values, integer(index), noName);
  }

  private long integer(long value) {
    return Api.ConstInt.call(word, value, 1);
  }
}
