package lathe.go.asm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static lathe.go.asm.Code.STACK_ALIGNMENT;
import static lathe.go.asm.Code.WORD;
import static lathe.ir.Scalar.F32;
import static lathe.ir.Scalar.F64;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I16;
import static lathe.ir.Scalar.I32;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.I8;
import static lathe.ir.Scalar.PTR;

import java.util.List;
import java.util.function.UnaryOperator;
import lathe.go.asm.CallLayout.Aggregate;
import lathe.go.asm.CallLayout.Piece;
import lathe.go.asm.CallLayout.Place;
import lathe.ir.Scalar;
import lathe.link.PcTables;

/**
 * Writes adapters for arm64, in GNU syntax. An ABI0 frame starts a word above the stack pointer,
 * and assembly keeps its caller's frame pointer a word below. ABIInternal has its arguments and
 * results in the registers where Lathe has them.
 */
final class Arm64Adapters implements AdapterWriter {
  /** How much more an arm64 goroutine has before its number than gc's; see context_arm64.go. */
  private static final int GOROUTINE_SHIFT = 104;

  /** What calls preserve, apart from the frame pointer. Assembly may overwrite all of it. */
  private static final List<String> PRESERVED =
      List.of(
          "x19, x20",
          "x21, x22",
          "x23, x24",
          "x25, x26",
          "x27, x28",
          "d8, d9",
          "d10, d11",
          "d12, d13",
          "d14, d15");

  private static final int PAIR = 2 * WORD;
  private static final int SCRATCH = 9;
  private static final int SMALL_OFFSET = 256;

  private final UnaryOperator<byte[]> assembler;
  private final StringBuilder text = new StringBuilder();

  Arm64Adapters(UnaryOperator<byte[]> assembler) {
    this.assembler = assembler;
  }

  @Override
  public Convention convention() {
    return Convention.ARM64;
  }

  @Override
  public byte[] finish() {
    return PcTables.add(assembler.apply(text.toString().getBytes(UTF_8)), FILE, false);
  }

  /**
   * From the stack pointer up, the frame holds a word for the callee, the ABI0 frame, the addresses
   * that were passed, and the preserved registers. All is addressed by SP, since some assembly
   * overwrites the frame pointer.
   */
  @Override
  public void callAssembly(String function, CallLayout layout, Abi abi) {
    List<Place> addresses = layout.addresses();
    long savedAt = WORD + layout.frameSize;
    long size = CallLayout.roundUp(savedAt + (long) addresses.size() * WORD, STACK_ALIGNMENT);
    long incoming = size + (PRESERVED.size() + 1L) * PAIR;
    String entry = function;
    if (layout.frameSize > StackChecks.UNCHECKED_BYTES) {
      entry = function + ".body";
      guard(function, entry, layout);
    }
    begin(entry, entry.equals(function) ? ".globl" : ".local");
    emit("stp x29, x30, [sp, -16]!; mov x29, sp");
    PRESERVED.forEach(pair -> emit("stp " + pair + ", [sp, -16]!"));
    add("sp", "sp", -size);
    if (abi == Abi.ABI0) {
      layout.arguments.forEach(p -> store(p.type(), p.place(), incoming, "sp", WORD + p.offset()));
      for (int i = 0; i < addresses.size(); i++) {
        store(Scalar.PTR, addresses.get(i), incoming, "sp", savedAt + (long) i * WORD);
      }
      for (Aggregate value : layout.aggregateArguments) {
        access("ldr x10", "sp", savedAt + (long) addresses.indexOf(value.address()) * WORD);
        add("x11", "sp", WORD + value.offset());
        copy(value.size());
      }
    }
    loadGoroutine();
    emit("bl " + quoted(abi.entry(function)));
    if (abi == Abi.ABI0) {
      loadResults(layout, savedAt);
    }
    add("sp", "sp", size);
    PRESERVED.reversed().forEach(pair -> emit("ldp " + pair + ", [sp], 16"));
    emit("ldp x29, x30, [sp], 16; ret");
    end(entry);
  }

  private void loadResults(CallLayout layout, long savedAt) {
    List<Place> addresses = layout.addresses();
    for (Aggregate value : layout.aggregateResults) {
      add("x10", "sp", WORD + value.offset());
      access("ldr x11", "sp", savedAt + (long) addresses.indexOf(value.address()) * WORD);
      copy(value.size());
    }
    if (layout.overflowAddress != null) {
      access("ldr x11", "sp", savedAt + (long) addresses.indexOf(layout.overflowAddress) * WORD);
    }
    layout.results.forEach(piece -> load(piece, "sp", WORD, "x11"));
  }

  private void guard(String function, String body, CallLayout layout) {
    begin(function, ".globl");
    emit("ldr x17, [x18, " + Code.STACK_LIMIT + "]");
    add("x17", "x17", layout.frameSize);
    emit("adrp x14, " + quoted(body) + "; add x14, x14, :lo12:" + quoted(body));
    emit("cmp sp, x17; b.ls 1f; br x14");
    emit("1: mov w9, " + StackChecks.request(layout.frameSize, layout.stackWords));
    emit("b runtime.moreStack");
    end(function);
  }

  /**
   * From the stack pointer up, the frame holds the arguments and the results that get no register.
   * Aggregates stay in the ABI0 frame. The frame record lies below the word that the caller uses.
   */
  @Override
  public void offerToAssembly(String function, CallLayout layout) {
    long overflow = (long) layout.stackWords * WORD;
    long incoming = 2L * PAIR + WORD;
    String entry = Abi.ABI0.entry(function);
    begin(entry, ".weak");
    emit("stp x29, x30, [sp, -32]!; mov x29, sp");
    long size = overflow + (long) layout.overflowWords * WORD;
    add("sp", "sp", -CallLayout.roundUp(size, STACK_ALIGNMENT));
    layout.arguments.forEach(piece -> load(piece, "x29", incoming, "sp"));
    for (List<Aggregate> values : List.of(layout.aggregateArguments, layout.aggregateResults)) {
      values.forEach(value -> passAddress(value.address(), "x29", incoming + value.offset()));
    }
    if (layout.overflowAddress != null) {
      passAddress(layout.overflowAddress, "sp", overflow);
    }
    emit("bl " + quoted(function));
    layout.results.forEach(p -> store(p.type(), p.place(), overflow, "x29", incoming + p.offset()));
    emit("mov sp, x29; ldp x29, x30, [sp], 32; ret");
    end(entry);
  }

  private void loadGoroutine() {
    emit("ldr x28, [x18, " + Code.CURRENT_GOROUTINE + "]; add x28, x28, " + GOROUTINE_SHIFT);
  }

  private void passAddress(Place place, String base, long offset) {
    add("x" + (place.isRegister() ? place.number() : SCRATCH), base, offset);
    if (!place.isRegister()) {
      access("str x" + SCRATCH, "sp", place.offset());
    }
  }

  /** Moves a scalar into an ABI0 frame. Those without a register start at {@code words} from SP. */
  private void store(Scalar type, Place from, long words, String base, long offset) {
    if (from.isRegister()) {
      access(transfer("str", type, from.number()), base, offset);
    } else {
      access("ldr x" + SCRATCH, "sp", words + from.offset());
      access(transfer("str", Scalar.integer(type.size()), SCRATCH), base, offset);
    }
  }

  /** Moves a scalar out of an ABI0 frame. Those without a register go to {@code words}. */
  private void load(Piece piece, String base, long frame, String words) {
    Place to = piece.place();
    if (to.isRegister()) {
      access(transfer("ldr", piece.type(), to.number()), base, frame + piece.offset());
    } else {
      Scalar bits = Scalar.integer(piece.type().size());
      access(transfer("ldr", bits, SCRATCH), base, frame + piece.offset());
      access("str x" + SCRATCH, words, to.offset());
    }
  }

  private static String transfer(String operation, Scalar type, int register) {
    return operation
        + switch (type) {
          case I1, I8 -> "b w";
          case I16 -> "h w";
          case I32 -> " w";
          case I64, PTR -> " x";
          case F32 -> " s";
          case F64 -> " d";
        }
        + register;
  }

  /** Copies from X10 to X11, by words if the size allows, so that no pointer is seen in halves. */
  private void copy(long size) {
    if (size > 0) {
      boolean words = size % WORD == 0;
      emit("ldr x12, =" + size);
      emit(
          words
              ? "1: ldr x9, [x10], 8; str x9, [x11], 8"
              : "1: ldrb w9, [x10], 1; strb w9, [x11], 1");
      emit("subs x12, x12, " + (words ? WORD : 1) + "; b.ne 1b");
    }
  }

  private void access(String instruction, String base, long offset) {
    if (offset < SMALL_OFFSET) {
      emit(instruction + ", [" + base + ", " + offset + "]");
    } else {
      emit("ldr x16, =" + offset + "; " + instruction + ", [" + base + ", x16]");
    }
  }

  private void add(String result, String base, long offset) {
    if (Math.abs(offset) < SMALL_OFFSET) {
      emit("add " + result + ", " + base + ", " + offset);
    } else {
      emit("ldr x16, =" + offset + "; add " + result + ", " + base + ", x16");
    }
  }

  private void begin(String symbol, String binding) {
    emit(".section " + quoted(".text." + symbol) + ", \"ax\", @progbits; .p2align 2");
    emit(binding + " " + quoted(symbol) + "; .type " + quoted(symbol) + ", @function");
    emit(quoted(symbol) + ":");
  }

  private void end(String symbol) {
    emit(".ltorg; .size " + quoted(symbol) + ", . - " + quoted(symbol));
  }

  private static String quoted(String symbol) {
    return '"' + symbol + '"';
  }

  private void emit(String line) {
    text.append(line).append('\n');
  }
}
