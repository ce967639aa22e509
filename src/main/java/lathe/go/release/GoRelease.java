package lathe.go.release;

import java.util.Optional;
import java.util.stream.Stream;

/**
 * A release of Go: the library that is compiled, and the gc whose behaviour is matched. The
 * language version of a file is another matter, and may be older.
 */
public enum GoRelease {
  GO_1_26(26),
  GO_1_27(27);

  public static final GoRelease NEWEST = GO_1_27;

  private final int minor;

  GoRelease(int minor) {
    this.minor = minor;
  }

  /** Returns the release of a toolchain's version, such as {@code go1.26.8}, if Lathe serves it. */
  public static Optional<GoRelease> of(String version) {
    return Stream.of(values()).filter(known -> (version + ".").startsWith(known + ".")).findFirst();
  }

  public int minor() {
    return minor;
  }

  public boolean has(Change change) {
    return minor >= change.since.minor;
  }

  /** Returns a name such as {@code go1.26}, which is also that of its folders under runtime/. */
  @Override
  public String toString() {
    return "go1." + minor;
  }
}
