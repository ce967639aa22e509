package lathe.opt;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lathe.ir.Module;
import lathe.ir.Op;
import lathe.ir.Parser;
import lathe.ir.Verifier;
import org.junit.jupiter.api.Test;

/** Shapes of generated code, at sizes that a recursive or quadratic pass would not get through. */
class LargeFunctionsTest {
  private static final int SIZE = 20_000;

  @Test
  void nestedAlternativesWithVariablesOfTheirOwn() {
    String arms =
        repeat(
            """
            test#:
              %v#:ptr = slot [8 align 8]
              %c#:i1 = eq %x, #
              branch %c# to arm#, test+
            arm#:
              store %v#, %x
              store %r, #
              jump to join#
            """);
    String joins = repeat("join+:\n  jump to join#\n");
    String start = "func @f(%x:i64) (i64) {\n  %r:ptr = slot [8 align 8]\n  jump to test0\n";
    String last = "test" + SIZE + ":\n  jump to join" + SIZE + "\n";
    String end = "join0:\n  %out:i64 = load %r\n  return %out\n}\n";
    assertEquals(0, count(optimize(start + arms + last + joins + end), Op.Slot.class));
  }

  @Test
  void aRunOfLoopsThatAllocate() {
    String loops =
        repeat(
            """
            loop#:
              %a#:ptr = alloc [8 align 8] 1, null
              %more#:i1 = call.borrowing @look, %a#
              branch %more# to loop#, loop+
            """);
    String end = "loop" + SIZE + ":\n  return\n}\n";
    assertEquals(
        SIZE, count(optimize("func @f() {\n  jump to loop0\n" + loops + end), Op.Slot.class));
  }

  @Test
  void aListOfObjectsThatEscapesByItsHead() {
    String nodes = repeat("  %n+:ptr = alloc [8 align 8 ptr 0] 1, null\n  store %n+, %n#\n");
    String end = "  return %n" + SIZE + "\n}\n";
    assertEquals(0, count(optimize("func @f(%n0:ptr) (ptr) {\n" + nodes + end), Op.Slot.class));
  }

  @Test
  void aLongChainOfCalls() {
    String chain = repeat("func @f#(%p:ptr) no_inline {\n  call @f+, %p\n  return\n}\n");
    String last = "func @f" + SIZE + "(%p:ptr) no_inline {\n  return\n}\n";
    String user =
        "func @g() {\n  %a:ptr = alloc [8 align 8] 1, null\n  call @f0, %a\n  return\n}\n";
    assertEquals(1, count(optimize(chain + last + user), Op.Slot.class));
  }

  /** Repeats text, in which {@code #} is the number of the copy and {@code +} the next one. */
  private static String repeat(String text) {
    return IntStream.range(0, SIZE)
        .mapToObj(i -> text.replace("#", Integer.toString(i)).replace("+", Integer.toString(i + 1)))
        .collect(Collectors.joining());
  }

  private static Module optimize(String text) {
    Module module = Parser.parse("large.ir", text);
    Optimizer.run(module, Summary.Lookup.NONE, Options.atLevel(2));
    Verifier.verify(module);
    return module;
  }

  private static long count(Module module, Class<? extends Op> kind) {
    return module.functions.values().stream()
        .flatMap(function -> function.blocks.stream())
        .flatMap(block -> block.instructions.stream())
        .filter(instruction -> kind.isInstance(instruction.op))
        .count();
  }
}
