package lathe.link;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Each test gives the body of a function that saves R14 and RBX, and expects what is live at each
 * call: registers, and the offsets of words from the frame pointer.
 */
class Amd64StackMapsTest {
  private static final String OBJECT = "\"lathe-mark OBJECT -48(%rbp) 16 1\": nop; ";

  @Test
  void aPlaceIsLiveUntilItsLastRead() throws Exception {
    assertLive(
        "[rbx 16 -24] [-24] []",
        "call g; mov %rbx,%rdi; push 16(%rbp); call g; mov -24(%rbp),%rdi; call g");
  }

  @Test
  void aWriteEndsTheOldValue() throws Exception {
    assertLive(
        "[] [rbx -24]", "call g; mov %rax,%rbx; mov %rax,-24(%rbp); call g; add -24(%rbp),%rbx");
  }

  @Test
  void partialWritesKeepAValueAndNarrowReadsDoNotNeedIt() throws Exception {
    assertLive(
        "[rbx -24] []",
        """
        call g; mov $1,%bl; movl $0,-24(%rbp); mov %rbx,%rdi; mov -24(%rbp),%rsi
        call g; mov %ebx,%edi; mov -24(%rbp),%esi
        """);
  }

  @Test
  void aVectorReadsEachOfItsWords() throws Exception {
    assertLive(
        "[-24 -32] [-40]",
        "call g; movups -32(%rbp),%xmm3; mov %rax,-40(%rbp); call g; movq -40(%rbp),%xmm3");
  }

  @Test
  void loopsAndJumpTablesAreFollowed() throws Exception {
    assertLive("[rbx]", "1: mov %rbx,%rdi; call g; test %eax,%eax; jne 1b");
    assertLive(
        "[r14 rbx]",
        """
        call g; jmp *3f(,%rax,8)
        1: mov %rbx,%rax; jmp 4f
        2: mov %r14,%rax
        4:
        .pushsection .rodata.f,"aG",@progbits,f; 3: .quad 1b, 2b; .popsection
        """);
  }

  @Test
  void nothingFollowsACallThatDoesNotReturn() throws Exception {
    assertLive("[] []", "call g; je 1f; call fail; mov %rbx,%rax; 1: call quit; mov %r14,%rax");
  }

  @Test
  void whatAResumptionReadsIsLiveAtEveryCall() throws Exception {
    assertLive("[-24] [-24]", "lea 1f(%rip),%rax; call g; call fail; 1: mov -24(%rbp),%rax");
  }

  @Test
  void aMarkCountsAsARead() throws Exception {
    assertLive("[r14] []", "call g; \"lathe-mark USE %r14 1\": call g");
  }

  @Test
  void anObjectIsLiveFromItsBeginningUntilItsAddressIsLastTaken() throws Exception {
    assertLive("[] [-40 -48] []", "call g; " + OBJECT + "call g; lea -48(%rbp),%rdi; call g");
  }

  @Test
  void anAddressThatALoopHoldsDoesNotKeepTheLastIteration() throws Exception {
    assertLive(
        "[] [-40 -48] []",
        "lea -48(%rbp),%rbx; 1: call g; " + OBJECT + "call g; mov %rbx,%rdi; call g; jne 1b");
    assertLive("[rbx]", OBJECT + "lea -48(%rbp),%rbx; cmovne %rax,%rbx; call g; mov %rbx,%rax");
  }

  @Test
  void instructionsOfEveryLayoutArePassed() throws Exception {
    assertLive(
        "[rbx]",
        """
        call g; movabs $0x1122334455667788,%rax; movw $1,(%rax); testb $1,g(%rip); negq (%rax)
        lock xaddq %rax,%gs:8; pshufd $1,%xmm0,%xmm1; roundsd $1,%xmm0,%xmm1; bswap %rax
        vzeroupper; vpermq $1,%ymm0,%ymm1; vmovups 64(%rax),%zmm17; nopw %cs:0(%rax,%rax,1)
        shlx %rax,%rbx,%rcx
        """);
  }

  @Test
  void codeThatCannotBeFollowedHasNoMap() throws Exception {
    for (String code :
        List.of("and $-32,%rsp", "jne elsewhere", "jmp *%rax", "fld1", "mov %rax,%r12")) {
      assertLive("none", "call g; " + code);
    }
  }

  private static void assertLive(String expected, String body) throws Exception {
    MapText.Frame frame = new MapText.Frame(0b01001, 5, List.of("r14", "rbx"), 0);
    assertEquals(expected, MapText.of(TestObjects.assemble(function(body)), frame));
  }

  private static String function(String body) {
    return """
      "lathe-mark NO_RETURN quit" = 0
      "lathe-mark FAILURE fail" = 0
      .section .text.f,"axG",@progbits,f
      .globl f
      .type f,@function
      f: push %%rbp; mov %%rsp,%%rbp; push %%r14; push %%rbx; sub $64,%%rsp
      %s
      add $64,%%rsp; pop %%rbx; pop %%r14; pop %%rbp; ret
      .size f,.-f
      """
        .formatted(body);
  }
}
