package lathe.driver.step;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import lathe.driver.host.Flags;
import lathe.driver.host.Llvm;

/**
 * The remarks of LLVM's passes. They come from a run of {@code opt} apart, because libLLVM can turn
 * them on only for a whole process, where they would slow down every other package.
 */
final class LlvmRemarks {
  /** As with Clang, each flag takes a pattern for the names of passes. */
  private static final List<String> FLAGS = List.of("Rpass", "Rpass-missed", "Rpass-analysis");

  private static final Pattern REMARK =
      Pattern.compile("(?m)^remark: (.+?):([1-9]\\d*):\\d+: (.*)$");

  /** What a pass did, or why it did not. */
  record Remark(String file, int line, String message) {}

  private LlvmRemarks() {}

  /** Returns the options of {@code opt} that the flags of a {@code compile} step ask for. */
  static List<String> optionsOf(Flags flags) {
    var options = new ArrayList<String>();
    for (String flag : FLAGS) {
      flags
          .last(flag)
          .ifPresent(passes -> options.add(flag.replace("Rpass", "-pass-remarks") + "=" + passes));
    }
    return options;
  }

  /** Returns them in the order of the source. */
  static List<Remark> of(byte[] text, CompileRequest request) throws IOException {
    Path file = Files.createTempFile("lathe-remarks", ".ll");
    try {
      var command = new ArrayList<>(List.of("opt-22", "-disable-output"));
      command.addAll(Llvm.optimizerOptions(request.machine, request.level));
      command.addAll(request.remarkOptions);
      command.add(Files.write(file, text).toString());
      return REMARK
          .matcher(Llvm.runTool(command))
          .results()
          .map(
              found -> new Remark(found.group(1), Integer.parseInt(found.group(2)), found.group(3)))
          .distinct()
          .sorted(Comparator.comparing(Remark::file).thenComparingInt(Remark::line))
          .toList();
    } finally {
      Files.delete(file);
    }
  }
}
