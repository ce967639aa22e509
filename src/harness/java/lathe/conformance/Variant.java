package lathe.conformance;

import java.util.List;
import java.util.Map;

/**
 * A way of building and running a test.
 *
 * @param suffix what it adds to the test's name
 */
record Variant(String suffix, List<String> flags, Map<String, String> environment) {
  static final Variant PLAIN = new Variant("", List.of(), Map.of());

  private static final Variant STRESS =
      new Variant("@stress", List.of("-O2"), Map.of("GODEBUG", "gcstress=1"));
  private static final Variant CHECKED =
      new Variant("@checked", List.of("-O2"), Map.of("GODEBUG", "gccheckmark=1"));

  static final List<Variant> COLLECTOR_CHECKS = List.of(STRESS, CHECKED);

  static final List<Variant> TORTURE =
      List.of(
          new Variant("@O0", List.of("-O0"), Map.of()),
          new Variant("@O2", List.of("-O2"), Map.of()),
          STRESS,
          CHECKED);
}
