package lathe.llvm.codegen;

import java.util.Arrays;
import java.util.List;

/**
 * Runs LLVM's passes. Several take time quadratic in a function's blocks or loops, so very large
 * functions, which are nearly always generated, get fewer of them.
 */
final class Optimization {
  private static final int MOST_BLOCKS_FOR_ALL_PASSES = 8_000;
  private static final int MOST_LOOPS_FOR_ALL_PASSES = 400;

  /** Beyond this even the register allocator is too slow, and it is chosen for a whole module. */
  private static final int MOST_BLOCKS = 30_000;

  /** Cold code initialises tables, and keeps few values alive across its blocks. */
  private static final int MOST_COLD_BLOCKS = 200_000;

  private Optimization() {}

  /** Tells whether the module can be optimised at all in reasonable time. */
  static boolean isAffordable(Session session, long module) {
    int cold = Views.attributeKind(session, "cold");
    return Arrays.stream(Views.definitions(module))
        .allMatch(
            function ->
                Api.CountBasicBlocks.number(function)
                    <= (Views.hasAttribute(function, Views.FUNCTION_INDEX, cold)
                        ? MOST_COLD_BLOCKS
                        : MOST_BLOCKS));
  }

  static void run(Session session, long machine, long module, int level) {
    long[] large =
        Arrays.stream(Views.optimizedDefinitions(session, module))
            .filter(Optimization::isLarge)
            .toArray();
    int skip = Views.attributeKind(session, "optnone");
    for (long function : large) {
      for (int kind : List.of(skip, Views.attributeKind(session, "noinline"))) {
        long attribute = Api.CreateEnumAttribute.call(session.context, kind, 0);
        Api.AddAttributeAtIndex.call(function, Views.FUNCTION_INDEX, attribute);
      }
    }
    runPasses(session, Api.RunPasses, module, Pipeline.forLevel(level), machine);
    for (long function : large) {
      Api.RemoveEnumAttributeAtIndex.call(function, Views.FUNCTION_INDEX, skip);
      runPasses(session, Api.RunPassesOnFunction, function, Pipeline.LINEAR, machine);
    }
  }

  private static boolean isLarge(long function) {
    int blocks = Api.CountBasicBlocks.number(function);
    return blocks > MOST_BLOCKS_FOR_ALL_PASSES
        || (blocks > MOST_LOOPS_FOR_ALL_PASSES
            && new Loops(Views.blocks(function)).count() > MOST_LOOPS_FOR_ALL_PASSES);
  }

  private static void runPasses(
      Session session, Api runner, long code, String passes, long machine) {
    long options = Api.CreatePassBuilderOptions.call();
    long error = runner.call(code, session.string(passes), machine, options);
    Api.DisposePassBuilderOptions.call(options);
    if (error != 0) {
      long message = Api.GetErrorMessage.call(error);
      String text = Native.string(message);
      Api.DisposeErrorMessage.call(message);
      throw new LlvmException(text);
    }
  }
}
