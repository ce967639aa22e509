package lathe.driver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static lathe.driver.Command.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lathe.driver.host.Llvm;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scripted runs of gdb and addr2line on tests/debugger/program.dir. */
class DebuggerTest {
  private static final String KEPT = "kept";
  private static final String OPTIMIZED = "optimized";

  @TempDir static Path folder;
  private static Command command;
  private static String source;

  @BeforeAll
  static void build() throws Exception {
    command = new Command(folder);
    command.environment.put("LC_ALL", "C.UTF-8");
    source = Files.readString(Command.HOME.resolve("tests/debugger/program.dir/main.go"));
    command.write("main.go", source);
    command.lathe("build", "-gcflags=-N -l", "-o", KEPT).succeed();
    command.lathe("build", "-o", OPTIMIZED).succeed();
  }

  @Test
  void breaksByNameAndSteps() throws Exception {
    assertContains(
        gdb(KEPT, "break main.scale", "run", "next", "print count", "step", "backtrace"),
        "main.scale (name=\"abc\", values=[]int len 3, cap 3 = {...}, factor=1.5)",
        "count := len(values)",
        "$1 = 3",
        "#0  main.use ()",
        " in main.main () at ");
    assertContains(
        gdb(KEPT, "break 'main.(*Box).Area'", "run", "print *b"),
        "$1 = {Width = 2, Height = 3, Label = \"crate\"}");
  }

  @Test
  void printsValuesOfEveryKind() throws Exception {
    assertContains(
        gdb(
            KEPT,
            "break " + stop("values"),
            "run",
            "print $len(squares)",
            "print *$dynamic(shape)",
            "print chain.Next.Value",
            "info args",
            "set print elements unlimited",
            "info locals"),
        "$1 = 2000",
        "$2 = {Width = 2, Height = 3, Label = \"crate\"}",
        "$3 = 2",
        "wide = {Cells = {9, 0 <repeats 19 times>}}",
        "flag = true",
        "text = \"héllo\"",
        "words = []string len 2, cap 2 = {\"a\", \"b\"}",
        "none = []int nil",
        "ages = map[string]int len 1 = {[\"ann\"] = 31}",
        "noMap = map[int]int nil",
        "[1999] = 3996001",
        "{[{Cells = {9, 0 <repeats 19 times>}}] = {Cells = {9, 0 <repeats 19 times>}}}",
        "set = map[int]struct {} len 1 = {[4] = ",
        "queue = chan int len 3, cap 3 = {2, 3, 4}",
        "shape = (*main.Box) 0x",
        "boxed = (int) 42",
        "heat = (main.Celsius) 36.5",
        "list = []main.Celsius len 2, cap 2 = {1, 2}",
        "empty = nil",
        "pair = {First = \"x\", Second = \"y\"}",
        "moved = 8",
        "action = main.use");
  }

  @Test
  void followsScopesAndChangesVariables() throws Exception {
    assertContains(
        gdb(
            KEPT,
            "break " + stop("shadowed"),
            "break " + stop("closure"),
            "break " + stop("change"),
            "break " + stop("generic"),
            "run",
            "print x",
            "print later",
            "continue",
            "print shared + copied + step",
            "continue",
            "print x",
            "set variable later = 100",
            "continue",
            "print items"),
        "$1 = \"inner\"",
        "No symbol \"later\" in current context",
        "$2 = 16",
        "$3 = 4",
        "scopes 116",
        "$4 = []main.Celsius len 1, cap 1 = {2.5}");
  }

  @Test
  void walksAcrossStackSegments() throws Exception {
    String output = gdb(KEPT, "break " + stop("deep"), "run", "backtrace");
    assertContains(output, "__morestack", "main.descend (depth=600)", " in main.main () at ");
    assertFalse(output.contains("Backtrace stopped"), output);
  }

  @Test
  void showsGoroutinesAndLeavesThemUnharmed() throws Exception {
    String output =
        gdb(
            KEPT,
            "run",
            "info goroutines",
            "goroutine all",
            "goroutine all frame apply all -q -s print id",
            "continue");
    assertContains(
        output,
        "SIGTRAP",
        "* 1 [running] main.main at ",
        " [chan receive] main.waiter at ",
        "main.waiter (id=100, ",
        "main.waiter (id=101, ",
        "$1 = 100",
        "$2 = 101",
        "finished");
    assertFalse(output.contains("?? ()"), output);
  }

  /** The thread is inside an inlined call, and another goroutine has not started. */
  @Test
  void showsGoroutinesFromWithinTheScheduler() throws Exception {
    assertContains(
        gdb(OPTIMIZED, "break runtime.parkUnlock", "run", "info goroutines"),
        "  1 [runnable] main.main at ",
        " (not started)");
  }

  @Test
  void describesOptimizedCode() throws Exception {
    assertContains(
        gdb(
            OPTIMIZED,
            "break main.scale",
            "run",
            "next",
            "print count",
            "print main.Primes",
            "print main.Counter",
            "break " + stop("values"),
            "continue",
            "info locals",
            "continue",
            "info goroutines"),
        "main.scale (name=\"abc\", values=[]int len 3",
        "$1 = 3",
        "$2 = []int len 3, cap 3 = {2, 3, 5}",
        "$3 = {v = 3}",
        "words = []string len 2, cap 2 = {\"a\", \"b\"}",
        "moved = 8",
        " [chan receive] main.waiter at ");
  }

  /** Only the address of the slice is still needed there. */
  @Test
  void saysWhichPartsAreOptimizedOut() throws Exception {
    assertContains(
        gdb(
            OPTIMIZED,
            "break " + stop("partial"),
            "run",
            "print values.array[0]",
            "print/r values"),
        "$1 = 2",
        "len = <optimized out>, cap = <optimized out>}");
  }

  @Test
  void variablesDoNotChangeTheCode() throws Exception {
    String dump = command.lathe("build", "-gcflags=-dump=llvm", "-o", "dumped").succeed();
    String described = dump.substring(dump.indexOf("source_filename"));
    String plain = described.replaceAll("(?m)^ +#dbg_.*\n", "");
    assertNotEquals(described, plain);
    assertEquals(instructions(plain), instructions(described));
  }

  @Test
  void addr2lineFindsInlinedCalls() throws Exception {
    String found = gdb(OPTIMIZED, "info line " + stop("inlined"));
    Matcher address = Pattern.compile("at address (0x\\w+)").matcher(found);
    assertTrue(address.find(), found);
    assertContains(
        command.start("addr2line", "-fie", OPTIMIZED, address.group(1)).succeed(),
        "main.report\n",
        stop("inlined"),
        "main.main\n");
  }

  @Test
  void addr2lineFindsTheFileOfAFunctionThatInlinesNothing() throws Exception {
    String found = command.start("nm", OPTIMIZED).succeed();
    Matcher address = Pattern.compile("(\\w+) T main\\.descend\n").matcher(found);
    assertTrue(address.find(), found);
    assertContains(
        command.start("addr2line", "-e", OPTIMIZED, address.group(1)).succeed(), "/main.go:");
  }

  private static List<String> instructions(String llvm) {
    return Llvm.assembly(llvm.getBytes(UTF_8), "linux/amd64/v1", 2)
        .lines()
        .filter(line -> line.matches("\t[a-z].*"))
        .map(line -> line.replaceAll("\\s*#.*|\\.Ltmp\\d+", ""))
        .toList();
  }

  private static String stop(String name) {
    return "main.go:" + source.substring(0, source.indexOf("// stop: " + name)).lines().count();
  }

  private static String gdb(String program, String... commands)
      throws IOException, InterruptedException {
    String script = Command.HOME.resolve("runtime/lathe-gdb.py").toString();
    var line = new ArrayList<>(List.of("gdb", "-batch", "-nx", "-x", script, program));
    for (String each : commands) {
      line.addAll(List.of("-ex", each));
    }
    String output = command.start(line.toArray(String[]::new)).finish().output();
    assertFalse(output.contains("Python Exception"), output);
    return output;
  }
}
