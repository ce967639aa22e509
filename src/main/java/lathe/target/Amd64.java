package lathe.target;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import lathe.ir.Op;
import lathe.ir.Scalar;
import org.jspecify.annotations.Nullable;

/**
 * Linux on x86-64.
 *
 * @param level the microarchitecture level, 1 to 4
 * @param processor replaces the level's generic processor
 */
record Amd64(int level, @Nullable String processor, boolean isPositionIndependent)
    implements Target {
  private static final int STACK_LIMIT_OFFSET = 8;
  private static final int STUB_SIZE = 16;

  /** The stub packs the frame's logarithm above this many bits of argument pairs. */
  private static final int ARGUMENT_BITS = 11;

  /** Takes a value of GOAMD64. */
  static Optional<Target> of(String level) {
    return level.matches("(v[1-4])?")
        ? Optional.of(new Amd64(level.isEmpty() ? 1 : level.charAt(1) - '0', null, false))
        : Optional.empty();
  }

  @Override
  public Target withCpu(String cpu) {
    return new Amd64(level, cpu, isPositionIndependent);
  }

  @Override
  public Target positionIndependent() {
    return new Amd64(level, processor, true);
  }

  @Override
  public String name() {
    return "amd64";
  }

  @Override
  public String llvmName() {
    return "X86";
  }

  @Override
  public String triple() {
    return "x86_64-unknown-linux-gnu";
  }

  @Override
  public String dataLayout() {
    return "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128";
  }

  @Override
  public String cpu() {
    return processor != null ? processor : level == 1 ? "x86-64" : "x86-64-v" + level;
  }

  @Override
  public String features() {
    return "";
  }

  @Override
  public boolean describesEveryFrame() {
    return true;
  }

  @Override
  public int argumentRegisters(boolean floating) {
    return floating ? 8 : 6;
  }

  @Override
  public int resultRegisters(boolean floating) {
    return 4;
  }

  @Override
  public ThreadBlock threadBlock() {
    // GS; the C library owns FS.
    return new ThreadBlock.InSegment(256, new Assembly("xaddq $0, %gs:$1", "=r,*m,0,~{flags}"));
  }

  @Override
  public Assembly resumePoint() {
    StringBuilder constraints = new StringBuilder("={di},0,!i,~{memory},~{flags}");
    for (String register : List.of("rax", "rbx", "rcx", "rdx", "rsi")) {
      constraints.append(",~{").append(register).append('}');
    }
    for (int i = 8; i < 16; i++) {
      constraints.append(",~{r").append(i).append('}');
    }
    for (int i = 0; i < 32; i++) {
      constraints.append(",~{xmm").append(i).append('}');
    }
    for (int i = 0; i < 8; i++) {
      constraints.append(",~{k").append(i).append('}');
    }
    return new Assembly(
        "movq %rbp, (%rdi); movq %rsp, 8(%rdi); leaq ${2:l}(%rip), %rax; movq %rax, 16(%rdi)",
        constraints.toString());
  }

  @Override
  public Assembly storesWithBarrier(int words, List<Integer> sizes) {
    StringBuilder stores = new StringBuilder();
    StringBuilder constraints = new StringBuilder("=*m,".repeat(sizes.size()));
    for (int i = 0; i < sizes.size(); i++) {
      boolean scalar = sizes.get(i) == Long.BYTES;
      stores.append(scalar ? "movq" : level >= 3 ? "vmovups" : "movups");
      stores.append(" $").append(sizes.size() + i).append(", $").append(i).append('\n');
      constraints.append(scalar ? "re," : "x,");
    }
    return barrier("leaq $0", "logWords" + words, stores.toString(), constraints.toString());
  }

  @Override
  public Assembly exchangeWithBarrier() {
    return barrier("leaq $1", "logWords1", "xchgq $0, $1\n", "=r,=*m,0,~{memory},");
  }

  @Override
  public Assembly barrierForValue() {
    return barrier("movq $0", "logPointer", "", "r,");
  }

  /**
   * The flag is 0 or all ones, so the test's operand is free to give the length of the sequence. A
   * goroutine that is preempted within it starts it again; see runtime/barrier_amd64.go.
   */
  private static Assembly barrier(String load, String routine, String writes, String operands) {
    return new Assembly(
        "1: testb $$(3f-1b), runtime.barrier+64(%rip)\nje 2f\n"
            + (load + ", %r11\ncallq runtime." + routine + "\n2: " + writes + "3:"),
        operands + "~{r11},~{flags}");
  }

  @Override
  public Assembly divideWide() {
    return new Assembly("divq $4", "={ax},={dx},1,0,r,~{flags}");
  }

  @Override
  public String carryIntrinsic(boolean subtract) {
    return subtract ? "llvm.x86.subborrow.64" : "llvm.x86.addcarry.64";
  }

  @Override
  public @Nullable Conversion conversion(Scalar from, Scalar to, boolean signed) {
    if (to == Scalar.I64 && !signed) {
      return null;
    }
    boolean wide = to == Scalar.I64 || (to == Scalar.I32 && !signed);
    String name = from == Scalar.F32 ? "llvm.x86.sse.cvttss2si" : "llvm.x86.sse2.cvttsd2si";
    return new Conversion(wide ? name + "64" : name, true, wide ? Scalar.I64 : Scalar.I32);
  }

  @Override
  public @Nullable OptionalInstruction optionalInstruction(Op.Intrinsic op, Scalar type) {
    String width = type == Scalar.F32 ? "s" : "d";
    return switch (op) {
      case ROUND_EVEN -> rounding(width, 8);
      case FLOOR -> rounding(width, 9);
      case CEIL -> rounding(width, 10);
      case FTRUNC -> rounding(width, 11);
      case FMA -> fromLevel(3, "hasFMA", "vfmadd231s" + width + " $2, $1, $0", "=x,x,x,0");
      // One register for both operands avoids a false dependency on the destination.
      case COUNT_ONES ->
          type.bits() < 32 ? null : fromLevel(2, "hasPOPCNT", "popcnt $0, $0", "=r,0,~{flags}");
      default -> null;
    };
  }

  private @Nullable OptionalInstruction rounding(String width, int mode) {
    return fromLevel(2, "hasSSE41", "rounds" + width + " $$" + mode + ", $0, $0", "=x,0");
  }

  private @Nullable OptionalInstruction fromLevel(
      int first, String flag, String template, String constraints) {
    return level >= first || processor != null
        ? null
        : new OptionalInstruction("runtime." + flag, new Assembly(template, constraints));
  }

  @Override
  public EntryCheck entryCheck(long reserve, long argumentBytes) {
    long argumentPairs = Math.ceilDiv(argumentBytes, 16);
    if (argumentPairs >= 1 << ARGUMENT_BITS || reserve > Integer.MAX_VALUE) {
      throw new IllegalArgumentException("stack frame too large");
    }
    ByteBuffer test = buffer();
    if (reserve == 0) {
      test.put(hex("65483b2425")); // cmp %gs:limit, %rsp
    } else {
      test.put(hex("4c8d9c24")).putInt((int) -reserve); // lea -reserve(%rsp), %r11
      test.put(hex("654c3b1c25")); // cmp %gs:limit, %r11
    }
    test.putInt(STACK_LIMIT_OFFSET).put(hex("76")); // jbe stub
    test.put((byte) -(STUB_SIZE + test.position() + 1));

    int logarithm = Long.SIZE - Long.numberOfLeadingZeros(Math.max(reserve, 1) - 1);
    ByteBuffer stub = buffer();
    stub.put(hex("66b8")).putShort((short) (logarithm << ARGUMENT_BITS | argumentPairs)); // mov %ax
    stub.put(hex("4c8d1d")).putInt(5 + test.position()); // lea body(%rip), %r11
    stub.put(hex("e9")); // jmp
    return new EntryCheck(written(stub), written(test));
  }

  private static ByteBuffer buffer() {
    return ByteBuffer.allocate(32).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  @SuppressWarnings("ByteBufferBackingArray") // Each buffer is allocated here, so its offset is 0.
  private static byte[] written(ByteBuffer buffer) {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  @Override
  public String toString() {
    return "linux/amd64/v"
        + level
        + (processor == null ? "" : "/" + processor)
        + (isPositionIndependent ? "/pic" : "");
  }
}
