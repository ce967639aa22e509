package lathe.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import lathe.driver.host.Crash;
import lathe.driver.host.Stages;
import lathe.ir.FunctionFailure;
import org.junit.jupiter.api.Test;

class CrashTest {
  @Test
  void namesStageFunctionAndPosition() {
    var stages = new Stages(false);
    Stages.Work<Void> lowering =
        () -> {
          throw FunctionFailure.in("p.f", "p.go:3:1", new IllegalStateException("broken"));
        };
    Crash crash =
        assertThrows(
            Crash.class,
            () -> stages.run("compile", "p", () -> stages.run("lower", "p", lowering)));
    assertEquals(
        """
        p.go:3:1: internal compiler error in stage lower of p, in p.f
        \tjava.lang.IllegalStateException: broken
        \tSet LATHE_DEBUG=trace to see where it happened.
        """,
        crash.report(false));
  }
}
