package lathe.link;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Each test gives the body of a function that saves X19 to X21 and has SP 64 bytes below its frame
 * pointer. It expects what is live at each call: registers, and offsets from the frame pointer.
 */
class Arm64StackMapsTest {
  private static final String TWO_OBJECTS =
      """
      add x8, sp, 16; "lathe-mark OBJECT [x8] 8 1": nop
      add x9, sp, 32; "lathe-mark OBJECT [x9] 8 2": nop
      """;

  @Test
  void aPlaceIsLiveUntilItsLastRead() throws Exception {
    assertLive(
        "[x19 48 -56] [24 -56] []",
        """
        bl g; mov x0, x19; ldr x1, [x29, 48]; str x0, [x29, 24]
        bl g; ldr x0, [sp, 8]; ldr x1, [sp, 88]; bl g
        """);
  }

  @Test
  void partialWritesKeepAValueAndNarrowReadsDoNotNeedIt() throws Exception {
    assertLive(
        "[x20 x19 -8] []",
        """
        bl g; movk x19, 1; bfi x20, x0, 1, 1; mov w21, 1; stur wzr, [x29, -8]; ldur x0, [x29, -8]
        add x0, x21, x0; bl g; mov w0, w19; ldp w0, w1, [x29, -8]
        """);
  }

  @Test
  void pairsVectorsAndLanesReadEachOfTheirWords() throws Exception {
    assertLive(
        "[-8 -16 -24 -32] [x21 x20 -48]",
        """
        bl g; ldp x0, x1, [x29, -16]; ldr q0, [sp, 32]; str x0, [sp, 16]; fmov x20, d0
        mov x21, v0.d[1]; bl g; add x8, sp, 16; ld1 {v0.d}[1], [x8]; dup v0.2d, x20; fmov d1, x21
        """);
  }

  @Test
  void aFloatRegisterIsNotTheGeneralOneOfItsNumber() throws Exception {
    assertLive("[x19]", "bl g; ldr d19, [x0]; fadd d19, d20, d21; str q20, [x0]; cbz x19, 1f; 1:");
  }

  @Test
  void aBaseRegisterReadsOnlyWhatItsOffsetNames() throws Exception {
    assertLive("[-32] []", TWO_OBJECTS + "mov x19, x8; bl g; ldr x0, [x19, 16]; bl g");
  }

  @Test
  void aBaseRegisterThatMovesOrIsPassedOnKeepsItsObject() throws Exception {
    for (String use : List.of("str xzr, [x19], 8", "ldr x0, [x19, x1]", "mov x0, x19")) {
      assertLive("[-48] []", TWO_OBJECTS + "mov x19, x8; bl g; " + use + "; bl g");
    }
  }

  @Test
  void aSpilledAddressKeepsEveryObject() throws Exception {
    assertLive("[]", TWO_OBJECTS + "bl g");
    assertLive("[-32 -48]", TWO_OBJECTS + "str x8, [sp]; bl g");
  }

  @Test
  void soDoesAnAddressThatACallMayHaveLost() throws Exception {
    assertLive(
        "[-32 -48] [-32 -48]",
        TWO_OBJECTS + "cbz x0, 1f; mov x8, x0; blr x1; 1: ldr x0, [x8, 16]; bl g");
  }

  @Test
  void compressedJumpTablesAreFollowed() throws Exception {
    assertLive(
        "[x20 x19]",
        """
        bl g; adrp x9, 3f; add x9, x9, :lo12:3f
        adr x10, 1f; ldrb w11, [x9, x8]; add x10, x10, x11, lsl 2; br x10
        1: mov x0, x19; b 4f
        2: mov x0, x20
        4:
        .pushsection .rodata.f,"aG",@progbits,f; 3: .byte 0, (2b-1b)/4; .popsection
        """);
  }

  @Test
  void whatAResumptionReadsIsLiveAtEveryCall() throws Exception {
    assertLive(
        "[-56] [-56]", "adrp x1, 1f; add x1, x1, :lo12:1f; bl g; bl fail; 1: ldr x0, [sp, 8]");
  }

  @Test
  void codeThatCannotBeFollowedHasNoMap() throws Exception {
    for (String code :
        List.of(
            "and sp, x9, -64",
            "b.ne elsewhere",
            "br x8",
            "svc 0",
            "mov x22, x0",
            "ldr x0, [sp, x1]",
            "\"lathe-mark OBJECT [x0] 8 1\": nop")) {
      assertLive("none", "bl g; " + code);
    }
  }

  private static void assertLive(String expected, String body) throws Exception {
    MapText.Frame frame = new MapText.Frame(0b100_0000_0111, 11, List.of("x21", "x20", "x19"), 4);
    assertEquals(expected, MapText.of(TestObjects.assemble(function(body), "aarch64"), frame));
  }

  private static String function(String body) {
    return """
      "lathe-mark FAILURE fail" = 0
      .section .text.f,"axG",@progbits,f
      .globl f
      .type f,@function
      f: stp x29, x30, [sp, -48]!; str x21, [sp, 16]; stp x20, x19, [sp, 32]; mov x29, sp
      sub sp, sp, 64
      %s
      add sp, sp, 64; ldp x20, x19, [sp, 32]; ldr x21, [sp, 16]; ldp x29, x30, [sp], 48; ret
      .size f,.-f
      """
        .formatted(body);
  }
}
