package lathe.llvm;

import static lathe.ir.Scalar.F32;
import static lathe.ir.Scalar.F64;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I16;
import static lathe.ir.Scalar.I32;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.I8;
import static lathe.ir.Scalar.PTR;

import java.util.List;
import java.util.Locale;
import lathe.ir.Constant;
import lathe.ir.Instruction;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scalar;
import lathe.ir.Value;

/**
 * Addresses and accesses. Programs reinterpret memory, so types tell LLVM one thing only: a store
 * of a narrow integer or of a float does not change a pointer or a length.
 */
final class Memory {
  private static final String UNALIGNED = ", align 1";

  private final Context context;
  private final Traits traits;
  private final Code code;
  private final Metadata metadata;

  Memory(Context context, Traits traits) {
    this.context = context;
    this.traits = traits;
    code = context.code;
    metadata = context.metadata;
  }

  Operand offset(Op.Offset op, Instruction instruction) {
    Operand base = context.operand(instruction, 0);
    // An element type tells LLVM that scaling the index does not overflow, which loops need.
    if (op.inBounds()
        && instruction.operands[1] instanceof Register distance
        && distance.definition() instanceof Instruction scaling
        && scale(scaling) > 1) {
      Operand index = context.operand(scaling, 0);
      return code.elementAddress(true, Type.bytes(scale(scaling)), base, index);
    }
    return code.elementAddress(op.inBounds(), Type.I8, base, context.operand(instruction, 1));
  }

  /** Returns the constant by which an instruction multiplies its first operand, or else 1. */
  private static long scale(Instruction instruction) {
    if (instruction.op instanceof Op.Binary op
        && instruction.operands[1] instanceof Constant.Int(_, long amount)) {
      return op == Op.Binary.MUL ? amount : op == Op.Binary.SHL ? 1L << amount : 1;
    }
    return 1;
  }

  Operand load(Op.Load op, Instruction instruction) {
    Scalar type = instruction.result().type();
    String facts =
        switch (op.access()) {
          case PLAIN -> type == Scalar.PTR ? metadata.structural : "";
          case LENGTH -> metadata.notNegative(type) + metadata.structural;
          case INVARIANT -> metadata.invariant;
        };
    String details = UNALIGNED + facts + (type == Scalar.I1 ? metadata.truthValue : "");
    return code.fromStored(
        code.load("load", Type.stored(type), context.operand(instruction, 0), details), type);
  }

  void store(Instruction instruction) {
    String aliasClass =
        switch (instruction.operands[1].type()) {
          case PTR -> metadata.structural;
          case I64 -> metadata.pointerFree;
          case I1, I8, I16, I32, F32, F64 -> metadata.narrow;
        };
    Operand value = code.toStored(context.operand(instruction, 1));
    // Any later access may fault and lead to a resumption, so such a store must not be put off.
    String opcode = traits.isExposed(instruction.operands[0]) ? "store volatile" : "store";
    code.store(opcode, value, context.operand(instruction, 0), UNALIGNED + aliasClass);
  }

  void copy(Op.Copy op, Instruction instruction) {
    writeBlock(
        "llvm.memmove.p0.p0.i64",
        op.element(),
        context.operand(instruction, 0),
        context.operand(instruction, 1),
        size(op.element(), instruction.operands[2]),
        Operand.FALSE);
  }

  void zero(Op.Zero op, Instruction instruction) {
    writeBlock(
        "llvm.memset.p0.i64",
        op.element(),
        context.operand(instruction, 0),
        Type.I8.constant(0),
        size(op.element(), instruction.operands[1]),
        Operand.FALSE);
  }

  private void writeBlock(String intrinsic, Layout element, Operand... arguments) {
    List<Operand> list = List.of(arguments);
    String callee = context.symbols.builtin(intrinsic, Type.VOID, list);
    code.call("call", Type.VOID, callee, list, element.hasPointers() ? "" : metadata.pointerFree);
  }

  private Operand size(Layout element, Value count) {
    if (count instanceof Constant.Int(_, long value)) {
      return Type.I64.constant(value * element.size());
    }
    return element.size() == 1
        ? context.value(count)
        : code.binary("mul", context.value(count), Type.I64.constant(element.size()));
  }

  Operand equal(Instruction instruction) {
    List<Operand> operands = context.operands(instruction);
    String callee = context.symbols.builtin("bcmp", Type.I32, operands);
    List<Operand> arguments =
        List.of(
            operands.get(0).with("captures(none)"),
            operands.get(1).with("captures(none)"),
            operands.get(2));
    Operand order =
        code.call("call", Type.I32, callee, arguments, context.returning("argmem: read"));
    return code.compare("icmp eq", order, Type.I32.constant(0));
  }

  Operand atomic(Op.Atomic op, Instruction instruction) {
    Scalar scalar = (op == Op.Atomic.LOAD ? instruction.result() : instruction.operands[1]).type();
    Type type = Type.stored(scalar);
    List<Operand> operands = context.operands(instruction);
    operands.replaceAll(code::toStored);
    String ordering = " seq_cst, align " + scalar.size();
    return switch (op) {
      case LOAD ->
          code.fromStored(code.load("load atomic", type, operands.get(0), ordering), scalar);
      case STORE -> {
        code.store("store atomic", operands.get(1), operands.get(0), ordering);
        yield Operand.NULL;
      }
      case SWAP, ADD, AND, OR -> {
        String name = op == Op.Atomic.SWAP ? "xchg" : op.name().toLowerCase(Locale.ROOT);
        yield code.fromStored(code.atomic("atomicrmw " + name, type, operands, ordering), scalar);
      }
      case COMPARE_AND_SWAP -> {
        Type pair = Type.struct(List.of(type, Type.I1));
        yield code.extract(
            code.atomic("cmpxchg", pair, operands, " seq_cst" + ordering), 1, Type.I1);
      }
    };
  }
}
