package lathe.llvm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lathe.ir.Module;
import lathe.ir.Parser;
import lathe.ir.Verifier;
import lathe.llvm.codegen.CodeGenerator;
import lathe.llvm.codegen.LlvmException;
import lathe.target.Target;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Programs in run/ exit with the number of the check that failed. Files in scan/ say, in comments,
 * which patterns their assembly has and lacks.
 */
class BackEndTest {
  private static final Path DATA = Path.of("src/test/resources/lathe/llvm");
  private static final Target TARGET = Target.of("linux", "amd64", "").orElseThrow();
  private static final CodeGenerator OPTIMIZING = new CodeGenerator(TARGET, 2);
  private static final Pattern EXPECTATION = Pattern.compile("(?m)^// (has|lacks): (.*)$");

  @TempDir Path scratch;

  @TestFactory
  List<DynamicTest> programsRun() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Path file : filesIn("run")) {
      for (int level = 0; level <= 3; level++) {
        CodeGenerator generator = new CodeGenerator(TARGET, level);
        tests.add(
            dynamicTest(
                file.getFileName() + " -O" + level,
                () -> assertEquals(0, run(generator.object(emit(Files.readString(file)))))));
      }
    }
    return tests;
  }

  @TestFactory
  Stream<DynamicTest> assemblyMatches() throws IOException {
    return filesIn("scan").stream()
        .map(
            file -> dynamicTest(file.getFileName().toString(), () -> scan(Files.readString(file))));
  }

  /** Values that live across a call are spilled, which the estimate of a frame cannot foresee. */
  @Test
  void anUnderestimatedFrameIsReservedInFull() {
    int values = 900;
    StringBuilder ir = new StringBuilder("func @spill(%p:ptr) exported {\n");
    for (int i = 0; i < values; i++) {
      ir.append("  %v").append(i).append(":i64 = call @next\n");
    }
    for (int i = 0; i < values; i++) {
      ir.append("  call @use, %v").append(i).append('\n');
    }
    String assembly = new String(OPTIMIZING.assembly(emit(ir + "  return\n}\n")), UTF_8);
    // The long form of the check starts with lea, whose first two bytes these are.
    assertTrue(assembly.contains("\"L\\215"), assembly.lines().limit(20).toList().toString());
  }

  @Test
  void badAssemblyNamesItsLine() {
    byte[] source = "ret\nfrobnicate %rax\n".getBytes(UTF_8);
    String message =
        assertThrows(LlvmException.class, () -> OPTIMIZING.assemble("a.s", source)).getMessage();
    assertTrue(message.contains("a.s:2:"), message);
  }

  @Test
  void aFatalErrorEndsOnlyItsOwnJob() {
    byte[] unselectable =
        """
        define i32 @f(i32 %x) {
          %y = call i32 @llvm.aarch64.crc32b(i32 %x, i32 %x)
          ret i32 %y
        }
        """
            .getBytes(UTF_8);
    String message =
        assertThrows(LlvmException.class, () -> OPTIMIZING.object(unselectable)).getMessage();
    assertTrue(message.startsWith("LLVM failed: Cannot select"), message);
    assertTrue(OPTIMIZING.object(emit("func @f() {\n  return\n}\n")).length > 0);
  }

  private static void scan(String ir) {
    String assembly = new String(OPTIMIZING.assembly(emit(ir)), UTF_8);
    List<MatchResult> expectations = EXPECTATION.matcher(ir).results().toList();
    assertTrue(expectations.size() > 0, "no expectation");
    for (MatchResult expectation : expectations) {
      assertEquals(
          expectation.group(1).equals("has"),
          Pattern.compile(expectation.group(2)).matcher(assembly).find(),
          expectation.group() + "\n" + assembly);
    }
  }

  private static byte[] emit(String ir) {
    Module module = Parser.parse("test.ir", ir);
    Verifier.verify(module);
    return Emitter.emit(module, TARGET);
  }

  private int run(byte[] object) throws IOException, InterruptedException {
    String program = scratch.resolve("program").toString();
    List<String> link = new ArrayList<>(List.of("ld.lld-22", "-o", program));
    link.add(Files.write(scratch.resolve("program.o"), object).toString());
    Path runtime = Path.of("runtime", TARGET.name());
    String macros = Files.readString(runtime.resolve("macros.inc"));
    for (Path source :
        List.of(DATA.resolve("start.s"), runtime.resolve("stack.s"), runtime.resolve("memory.s"))) {
      byte[] text = (macros + Files.readString(source)).getBytes(UTF_8);
      byte[] assembled = OPTIMIZING.assemble(source.toString(), text);
      link.add(Files.write(scratch.resolve(source.getFileName() + ".o"), assembled).toString());
    }
    assertEquals(0, new ProcessBuilder(link).inheritIO().start().waitFor());
    return new ProcessBuilder("timeout", "60", program).start().waitFor();
  }

  private static List<Path> filesIn(String folder) throws IOException {
    try (Stream<Path> files = Files.list(DATA.resolve(folder))) {
      return files.sorted().toList();
    }
  }
}
