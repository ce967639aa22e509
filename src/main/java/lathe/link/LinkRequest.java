package lathe.link;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What to link, and how.
 *
 * @param lld the ld.lld program
 * @param packages the main package, the runtime and all that they import, in any order
 * @param strings values for string variables by symbol, one char for each byte. {@code
 *     runtime.buildVersion} and {@code runtime.modinfo} also go into the executable's build
 *     information.
 * @param buildId what the go command finds in the executable, or empty for no note
 */
public record LinkRequest(
    Path lld,
    Path output,
    List<LinkedPackage> packages,
    Map<String, String> strings,
    String buildId,
    Strip strip,
    LateBinding binding) {
  /** What to leave out of the executable. Tracebacks need none of it. */
  public enum Strip {
    NOTHING,
    DEBUG_INFO,
    DEBUG_INFO_AND_SYMBOLS
  }
}
