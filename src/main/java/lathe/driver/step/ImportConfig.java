package lathe.driver.step;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lathe.driver.host.Flags;
import lathe.driver.host.Refusal;
import lathe.driver.host.Step;
import lathe.go.constant.Literals;
import lathe.go.constant.Str;
import lathe.go.syntax.LiteralKind;

/** The file named by {@code -importcfg}: where each package's archive is. */
final class ImportConfig {
  private final Map<String, String> renamings = new HashMap<>();
  private final Map<String, Path> archives = new HashMap<>();
  private String quotedModuleInfo = "\"\"";

  /** Reads the file that the step's flags name; without one, no package can be found. */
  ImportConfig(Step step, Flags flags) throws IOException {
    Optional<Path> file = flags.last("importcfg").map(step::resolve);
    if (file.isEmpty()) {
      return;
    }
    for (String line : Files.readAllLines(file.get())) {
      String[] directive = line.strip().split(" ", 2);
      if (directive[0].isEmpty() || directive[0].startsWith("#")) {
        continue;
      }
      String operand = directive.length > 1 ? directive[1] : "";
      String[] pair = operand.split("=", 2);
      switch (directive[0]) {
        case "modinfo" -> quotedModuleInfo = operand;
        case String verb when verb.equals("importmap") && pair.length == 2 ->
            renamings.put(pair[0], pair[1]);
        case String verb when verb.equals("packagefile") && pair.length == 2 ->
            archives.put(pair[0], step.resolve(pair[1]));
        default -> throw new Refusal(file.get() + ": unsupported directive: " + line);
      }
    }
  }

  /** Returns the package that an import path means, which differs for a vendored one. */
  String packagePath(String importPath) {
    return renamings.getOrDefault(importPath, importPath);
  }

  Optional<Path> archive(String packagePath) {
    return Optional.ofNullable(archives.get(packagePath));
  }

  List<String> packages() {
    return archives.keySet().stream().sorted().toList();
  }

  /** Returns the build information, which the go command wrote as a Go string literal. */
  byte[] moduleInfo() {
    return Literals.value(LiteralKind.STRING, quotedModuleInfo) instanceof Str text
        ? text.bytes()
        : new byte[0];
  }
}
