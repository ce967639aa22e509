package lathe.llvm;

import java.util.List;
import lathe.ir.Constant;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.target.Mark;
import lathe.target.Target;
import lathe.target.ThreadBlock;

/** The thread's block, the frame, resumption and hints: what LLVM has no plain instruction for. */
final class Machine {
  /** Keeps inline assembly in order with calls and volatile accesses, and frees all the rest. */
  private static final String HIDDEN_STATE = "inaccessiblemem: readwrite";

  private final Context context;
  private final Code code;

  Machine(Context context) {
    this.context = context;
    code = context.code;
  }

  /** Other threads and signal handlers write the block, so only its first word is not volatile. */
  Operand threadLoad(Instruction instruction) {
    Scalar type = instruction.result().type();
    Operand offset = context.operand(instruction, 0);
    String opcode = instruction.operands[0].equals(Constant.word(0)) ? "load" : "load volatile";
    Operand word =
        switch (context.target.threadBlock()) {
          case ThreadBlock.InSegment segment ->
              code.load(opcode, Type.stored(type), inSegment(segment, offset), "");
          case ThreadBlock.InRegister register ->
              context.assembly(register.load(), HIDDEN_STATE, Type.stored(type), List.of(offset));
        };
    return code.fromStored(word, type);
  }

  void threadStore(Instruction instruction) {
    Operand offset = context.operand(instruction, 0);
    Operand value = code.toStored(context.operand(instruction, 1));
    switch (context.target.threadBlock()) {
      case ThreadBlock.InSegment segment ->
          code.store("store volatile", value, inSegment(segment, offset), "");
      case ThreadBlock.InRegister register ->
          context.assembly(register.store(), "readwrite", Type.VOID, List.of(offset, value));
    }
  }

  Operand threadAdd(Instruction instruction) {
    if (!(context.target.threadBlock() instanceof ThreadBlock.InSegment segment)) {
      throw new IllegalArgumentException(context.target + " cannot add to the thread's block");
    }
    Operand word = code.cast("inttoptr", context.operand(instruction, 0), Type.PTR);
    List<Operand> arguments =
        List.of(word.with("elementtype(i64)"), context.operand(instruction, 1));
    return context.assembly(segment.add(), HIDDEN_STATE, Type.I64, arguments);
  }

  private Operand inSegment(ThreadBlock.InSegment segment, Operand offset) {
    Type pointer = new Type("ptr addrspace(" + segment.addressSpace() + ")");
    return code.cast("inttoptr", offset, pointer);
  }

  Operand access(Op.Machine op, Instruction instruction) {
    Operand zero = Type.I32.constant(0);
    return switch (op) {
      case FRAME_ADDRESS -> word(context.intrinsic("llvm.frameaddress.p0", Type.PTR, zero));
      case RETURN_ADDRESS -> word(context.intrinsic("llvm.returnaddress", Type.PTR, zero));
      case STACK_POINTER -> word(context.intrinsic("llvm.stacksave.p0", Type.PTR));
      case PREFETCH -> {
        Operand address = context.operand(instruction, 0);
        Operand everyLevel = Type.I32.constant(3);
        Operand data = Type.I32.constant(1);
        yield context.intrinsic("llvm.prefetch.p0", Type.VOID, address, zero, everyLevel, data);
      }
      case TRAP -> context.intrinsic("llvm.trap", Type.VOID);
    };
  }

  private Operand word(Operand pointer) {
    return code.cast("ptrtoint", pointer, Type.I64);
  }

  /**
   * The assembly may seem to jump to the resumed block at once, with every register lost. The jump
   * really comes later, and {@code returns_twice} stops spill slots from being reused until then.
   */
  Operand resumable(Instruction instruction) {
    Code.Label first = code.newLabel();
    Code.Label resumed = code.newLabel();
    Code.Label done = code.newLabel();
    code.assembly(
        "callbr",
        Type.PTR,
        context.target.resumePoint(),
        true,
        List.of(context.operand(instruction, 0)),
        context.symbols.attributes("nounwind returns_twice")
            + (" to label " + first + " [label " + resumed + "]"));
    for (Code.Label way : List.of(first, resumed)) {
      code.begin(way);
      code.jump(done);
    }
    code.begin(done);
    Code.Phi result = code.phi(Type.I1);
    code.addEdge(result, Operand.FALSE, first);
    code.addEdge(result, Type.I1.constant(1), resumed);
    return result.value;
  }

  Operand hint(Op.Hint op, Instruction instruction) {
    Operand pointer = context.operand(instruction, 0);
    return switch (op) {
      case ESCAPE, ESCAPE_CONTENTS, BIND, CODE, ALIAS -> pointer;
      case EXPOSE -> observe(pointer.with("elementtype(i8)"), "", "*m");
      case KEEP_ALIVE -> observe(pointer, Mark.USE.instruction("$0"), "r");
      case FRESH ->
          code.assembly(
              "call noalias nonnull",
              Type.PTR,
              new Target.Assembly("", "=r,0"),
              false,
              List.of(pointer),
              context.returning(HIDDEN_STATE));
    };
  }

  /** Uses a value here, without an instruction. */
  void anchor(Operand value) {
    Target.Assembly nothing = new Target.Assembly("", "X");
    context.assembly(nothing, HIDDEN_STATE, Type.VOID, List.of(code.toStored(value)));
  }

  /** Lets unknown code see a pointer, after all earlier writes through it. */
  private Operand observe(Operand pointer, String template, String constraint) {
    Target.Assembly nothing = new Target.Assembly(template, constraint);
    return context.assembly(
        nothing, "argmem: readwrite, " + HIDDEN_STATE, Type.VOID, List.of(pointer));
  }
}
