package lathe.llvm.codegen;

import java.util.List;

/**
 * The passes that LLVM runs at each level. Lathe has inlined and propagated across functions
 * already, so this is the part of LLVM's standard pipeline that works within one, less the repeats
 * that only clean up after inlining.
 */
final class Pipeline {
  /** LLVM's command line, which holds for the whole process. */
  static final List<String> OPTIONS =
      List.of(
          "lathe",
          // The module is verified explicitly, with an error that can be reported.
          "-disable-auto-upgrade-debug-info",
          // No C library is there to call.
          "-disable-loop-idiom-strlen",
          "-disable-loop-idiom-wcslen",
          // Few functions have variables to track, and this way notices that sooner.
          "-experimental-debug-variable-locations=false",
          // Bounds checks keep the index alive, so more induction variables often only add work.
          "-lsr-drop-solution",
          // Copying two words as one vector saves little, and stalls if they were just stored
          // apart.
          "-slp-threshold=4",
          // Spill around a rare call rather than save registers on every entry. An entry is 16384.
          "-regalloc-csr-first-time-cost=4096",
          // Rows for line 0 would only make the tables larger.
          "-use-unknown-locations=Disable");

  private static final String COMBINE = "instcombine<no-verify-fixpoint>";
  private static final String SIMPLIFY = "simplifycfg<switch-range-to-icmp>";
  private static final String FINAL_SIMPLIFY =
      "simplifycfg<forward-switch-cond;switch-range-to-icmp;switch-to-arithmetic;switch-to-lookup;"
          + "no-keep-loops;hoist-common-insts;sink-common-insts>";

  /** The passes for a function that is too large for the others. */
  static final String LINEAR = join("sroa", "early-cse", "instsimplify", SIMPLIFY, "loop-simplify");

  private Pipeline() {}

  /** Returns the pipeline for a level from 1 to 3, in LLVM's notation. */
  static String forLevel(int level) {
    String cleanUp = join("sroa", "early-cse<memssa>", SIMPLIFY, COMBINE);
    // BasePointers needs each loop to have exits of its own.
    String finish = join(SIMPLIFY, "loop-simplify");
    if (level == 1) {
      return "function(" + join(cleanUp, finish) + ")";
    }
    String scalar = join(cleanUp, branches(), loops(level), redundancies());
    return level == 2
        ? "function(" + join(scalar, vectors(level), finish) + ")"
        : "cgscc(inline,function(" + scalar + ")),function(" + join(vectors(level), finish) + ")";
  }

  private static String branches() {
    return join(
        "jump-threading",
        "correlated-propagation",
        "aggressive-instcombine",
        SIMPLIFY,
        "reassociate",
        "constraint-elimination");
  }

  private static String loops(int level) {
    return join(
        "loop-mssa(loop-instsimplify,loop-simplifycfg,licm<no-allowspeculation>,loop-rotate,licm",
        "simple-loop-unswitch<" + (level > 2 ? "nontrivial" : "no-nontrivial") + ">)",
        SIMPLIFY,
        COMBINE,
        "loop(loop-idiom,indvars,loop-deletion,loop-unroll-full)",
        "sroa");
  }

  private static String redundancies() {
    return join(
        "gvn",
        "sccp",
        "bdce",
        COMBINE,
        "jump-threading",
        "correlated-propagation",
        "adce",
        "memcpyopt",
        "dse",
        "loop-mssa(licm)",
        SIMPLIFY);
  }

  private static String vectors(int level) {
    return join(
        "loop(loop-rotate,loop-deletion)",
        "loop-vectorize",
        COMBINE,
        FINAL_SIMPLIFY,
        "slp-vectorizer",
        "vector-combine",
        "loop-unroll<O" + level + (level > 2 ? ">" : ";no-runtime>"),
        COMBINE,
        "loop-mssa(licm)",
        "div-rem-pairs");
  }

  private static String join(String... passes) {
    return String.join(",", passes);
  }
}
