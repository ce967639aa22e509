package lathe.driver.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import lathe.ir.Module;
import lathe.link.elf.Machine;
import lathe.llvm.Emitter;
import lathe.llvm.codegen.CodeGenerator;
import lathe.source.SourceFile;
import lathe.target.Target;

/** The back end for a machine named as by {@link Step#machine}. */
public final class Llvm {
  /** Ends the name of a machine whose code can be loaded at any address. */
  public static final String POSITION_INDEPENDENT = "/pic";

  private static final String HOST = "/native-";

  private Llvm() {}

  /** Returns what follows the level in this machine's name. A cache may serve several kinds. */
  public static String host() throws IOException {
    var digest = new Digest();
    Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
        .takeWhile(line -> !line.isEmpty())
        .filter(line -> line.matches("(vendor_id|cpu family|model|flags)\\s*:.*"))
        .forEach(digest::add);
    return HOST + digest.finish();
  }

  public static byte[] emit(Module module, String machine) {
    return Emitter.emit(module, target(machine));
  }

  public static byte[] object(byte[] text, String machine, int level) {
    return new CodeGenerator(target(machine), level).object(text);
  }

  public static String optimized(byte[] text, String machine, int level) {
    return new String(new CodeGenerator(target(machine), level).optimizedIr(text), UTF_8);
  }

  public static String assembly(byte[] text, String machine, int level) {
    return new String(new CodeGenerator(target(machine), level).assembly(text), UTF_8);
  }

  /** Assembles a file in GNU syntax. */
  public static byte[] assemble(SourceFile file, String machine) {
    return new CodeGenerator(target(machine), 0).assemble(file.name(), file.content());
  }

  public static List<String> optimizerOptions(String machine, int level) {
    return new CodeGenerator(target(machine), level).optimizerOptions();
  }

  /** Returns all that one of LLVM's tools prints. */
  public static String runTool(List<String> command) throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new Refusal(command.getFirst() + " failed: " + output.strip());
    }
    return output;
  }

  /** Returns the machine as objects name it. */
  public static Machine processorOf(String machine) {
    return Machine.valueOf(target(machine).name().toUpperCase(Locale.ROOT));
  }

  private static Target target(String machine) {
    if (machine.contains(HOST) && !machine.startsWith("linux/amd64/")) {
      throw new Refusal("-march=native is not supported when compiling for another machine");
    }
    String[] parts = machine.split("/", 4);
    return Target.of(parts[0], parts[1], parts[2])
        .map(target -> machine.contains(HOST) ? target.withCpu("native") : target)
        .map(
            target ->
                machine.endsWith(POSITION_INDEPENDENT) ? target.positionIndependent() : target)
        .orElseThrow(() -> new Refusal(machine + " is not supported"));
  }
}
