package lathe.target;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lathe.ir.Op;
import lathe.ir.Scalar;
import org.jspecify.annotations.Nullable;

/**
 * Linux on AArch64. X18 points to the thread's block, since Plan 9 assembly never touches it.
 *
 * @param hasAtomics whether the processor has the atomic instructions of Armv8.1
 */
record Arm64(boolean hasAtomics, String cpu, boolean isPositionIndependent) implements Target {
  /** The stub packs the frame's logarithm above this many bits of argument pairs. */
  private static final int ARGUMENT_BITS = 11;

  private static final int INSTRUCTION = 4;
  private static final int STUB_SIZE = 7 * INSTRUCTION;
  private static final int PAGE_BITS = 12;

  /** Takes a value of GOARM64. */
  static Optional<Target> of(String level) {
    if (!level.matches("(v(8\\.[0-9]|9\\.[0-5])(,lse|,crypto)*)?")) {
      return Optional.empty();
    }
    boolean atomics = level.contains(",lse") || !(level.isEmpty() || level.startsWith("v8.0"));
    return Optional.of(new Arm64(atomics, "generic", false));
  }

  @Override
  public Target withCpu(String name) {
    return new Arm64(hasAtomics, name, isPositionIndependent);
  }

  @Override
  public Target positionIndependent() {
    return new Arm64(hasAtomics, cpu, true);
  }

  @Override
  public String name() {
    return "arm64";
  }

  @Override
  public String llvmName() {
    return "AArch64";
  }

  @Override
  public String triple() {
    return "aarch64-unknown-linux-gnu";
  }

  @Override
  public String dataLayout() {
    return "e-m:e-p270:32:32-p271:32:32-p272:64:64-i8:8:32-i16:16:32-i64:64-i128:128-n32:64-S128-Fn32";
  }

  @Override
  public String features() {
    return hasAtomics ? "+reserve-x18,+lse" : "+reserve-x18";
  }

  @Override
  public boolean describesEveryFrame() {
    return false;
  }

  @Override
  public int argumentRegisters(boolean floating) {
    return 8;
  }

  @Override
  public int resultRegisters(boolean floating) {
    return 8;
  }

  @Override
  public ThreadBlock threadBlock() {
    return new ThreadBlock.InRegister(
        new Assembly("ldr $0, [x18, $1]", "=r,ir"), new Assembly("str $1, [x18, $0]", "ir,r"));
  }

  @Override
  public Assembly resumePoint() {
    return new Assembly(
        "mov x1, sp; stp x29, x1, [x0]; adrp x1, ${2:l}; add x1, x1, :lo12:${2:l}; str x1, [x0, 16]",
        String.join(
            ",",
            "={x0},0,!i,~{memory},~{cc},~{lr}",
            each(1, 18, "~{x#}", ","),
            each(19, 29, "~{x#}", ","),
            each(0, 32, "~{q#}", ",")));
  }

  private static String each(int from, int to, String pattern, String separator) {
    return IntStream.range(from, to)
        .mapToObj(number -> pattern.replace("#", Integer.toString(number)))
        .collect(Collectors.joining(separator));
  }

  @Override
  public Assembly storesWithBarrier(int words, List<Integer> sizes) {
    StringBuilder stores = new StringBuilder();
    StringBuilder constraints = new StringBuilder("r,".repeat(sizes.size()));
    for (int i = 0; i < sizes.size(); i++) {
      boolean scalar = sizes.get(i) == Long.BYTES;
      stores.append("str ${" + (sizes.size() + i) + (scalar ? ":x" : ":q") + "}, [$" + i + "]\n");
      constraints.append(scalar ? "r," : "w,");
    }
    return barrier("$0", "logWords" + words, sizes.size(), stores, constraints.toString());
  }

  @Override
  public Assembly exchangeWithBarrier() {
    // A failed attempt starts over at the barrier, as a collection may have begun since.
    return hasAtomics
        ? barrier("$1", "logWords1", 1, "swpal $2, $0, [$1]", "=&r,r,r,")
        : barrier(
            "$1", "logWords1", 2, "ldaxr $0, [$1]\nstlxr w16, $2, [$1]\ncbnz w16, 1b", "=&r,r,r,");
  }

  @Override
  public Assembly barrierForValue() {
    return barrier("$0", "logPointer", 0, "", "r,");
  }

  /**
   * The flag is 0 or all ones, so the number of the tested bit is free to count the writes. A
   * goroutine that is preempted before the last starts again; see runtime/barrier_arm64.go.
   */
  private static Assembly barrier(
      String operand, String routine, int count, CharSequence writes, String operands) {
    return new Assembly(
        "1: adrp x16, runtime.barrier+64\nldrb w16, [x16, :lo12:runtime.barrier+64]\n"
            + ("tbz w16, " + count + ", 2f\nmov x14, " + operand + "\n")
            + ("bl runtime." + routine + "\n2: " + writes),
        operands + "~{x14},~{x16},~{x17},~{lr},~{cc},~{memory}");
  }

  @Override
  public @Nullable Assembly divideWide() {
    return null;
  }

  @Override
  public @Nullable String carryIntrinsic(boolean subtract) {
    return null;
  }

  @Override
  public Conversion conversion(Scalar from, Scalar to, boolean signed) {
    Scalar through = to == Scalar.I64 || (to == Scalar.I32 && !signed) ? Scalar.I64 : Scalar.I32;
    String kind = signed || to != Scalar.I64 ? "fptosi" : "fptoui";
    return new Conversion(
        "llvm." + kind + ".sat.i" + through.bits() + ".f" + from.bits(), false, through);
  }

  @Override
  public @Nullable OptionalInstruction optionalInstruction(Op.Intrinsic op, Scalar type) {
    return null;
  }

  @Override
  public EntryCheck entryCheck(long reserve, long argumentBytes) {
    long argumentPairs = Math.ceilDiv(argumentBytes, 16);
    if (argumentPairs >= 1 << ARGUMENT_BITS || reserve > Integer.MAX_VALUE) {
      throw new IllegalArgumentException("stack frame too large");
    }
    int pages = (int) Math.ceilDiv(reserve, 1 << PAGE_BITS);
    List<Integer> test = new ArrayList<>(List.of(0xf9400650)); // ldr x16, [x18, limit]
    if (pages >= 1 << PAGE_BITS) {
      test.add(0xd2a00011 | ((pages >> 4) + 1) << 5); // movz x17, reserve, lsl 16
      test.add(0x8b110210); // add x16, x16, x17
    } else if (pages > 0) {
      test.add(0x91400210 | pages << 10); // add x16, x16, pages, lsl 12
    }
    test.add(0xeb3063ff); // cmp sp, x16
    test.add(0x54000009 | words(-STUB_SIZE - test.size() * INSTRUCTION)); // b.ls stub

    int logarithm = Long.SIZE - Long.numberOfLeadingZeros(Math.max(reserve, 1) - 1);
    int testSize = test.size() * INSTRUCTION;
    List<Integer> stub =
        List.of(
            0x52800009 | (logarithm << ARGUMENT_BITS | (int) argumentPairs) << 5, // mov w9
            0x1000000e | words(STUB_SIZE - INSTRUCTION + testSize), // adr x14, body
            0x98000010 | words(4 * INSTRUCTION), // ldrsw x16, distance
            0x8b0e0210, // add x16, x16, x14
            0xd1000210 | testSize << 10, // sub x16, x16, testSize
            0xd61f0200); // br x16
    return new EntryCheck(bytes(stub), bytes(test));
  }

  /** Returns the field of an instruction that refers to code at a distance from itself. */
  private static int words(int distance) {
    return (distance / INSTRUCTION & 0x7ffff) << 5;
  }

  private static byte[] bytes(List<Integer> instructions) {
    byte[] code = new byte[instructions.size() * INSTRUCTION];
    instructions.forEach(ByteBuffer.wrap(code).order(ByteOrder.LITTLE_ENDIAN)::putInt);
    return code;
  }

  @Override
  public String toString() {
    return "linux/arm64/"
        + cpu
        + (hasAtomics ? "/lse" : "")
        + (isPositionIndependent ? "/pic" : "");
  }
}
