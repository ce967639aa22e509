package lathe.opt;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.function.BiConsumer;
import lathe.ir.Module;
import org.junit.jupiter.api.Test;

/** No pass may change what a program prints, or let it use a frame's memory for too long. */
class RandomProgramsTest {
  private static final int PROGRAMS = 300;

  @Test
  void passesPreserveBehaviour() {
    for (long seed = 0; seed < PROGRAMS; seed++) {
      check(seed);
    }
  }

  static void check(long seed) {
    Module module = RandomProgram.of(seed);
    List<Object> expected = Interpreter.run(module);
    BiConsumer<String, Module> compare =
        (pass, changed) -> {
          // The last pass calls a runtime, which the interpreter lacks.
          if (!pass.equals("expand")) {
            assertAll(
                "seed " + seed + " after " + pass,
                () -> assertEquals(expected, Interpreter.run(changed)));
          }
        };
    int level = seed % 4 == 0 ? 0 : 2;
    Optimizer.run(
        module, Summary.Lookup.NONE, new Options(level, false, Profile.NONE, true, compare, null));
  }
}
