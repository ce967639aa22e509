package lathe.conformance;

import java.util.List;

/** The machine that tests are compiled for, which GOARCH chooses. Another one is emulated. */
final class Platform {
  static final boolean IS_EMULATED = "arm64".equals(System.getenv("GOARCH"));
  static final String ARCHITECTURE = IS_EMULATED ? "arm64" : "amd64";
  static final String TRIPLET = (IS_EMULATED ? "aarch64" : "x86_64") + "-unknown-linux-gnu";

  /** The words that precede a program to run it. */
  static final List<String> RUNNER =
      IS_EMULATED ? List.of("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu") : List.of();

  private Platform() {}
}
