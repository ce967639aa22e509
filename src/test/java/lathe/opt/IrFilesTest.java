package lathe.opt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lathe.ir.Function;
import lathe.ir.InvalidIrException;
import lathe.ir.Module;
import lathe.ir.Parser;
import lathe.ir.Printer;
import lathe.ir.Scope;
import lathe.ir.Verifier;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the files in tests/ir, whose directives docs/ir.md describes. */
class IrFilesTest {
  private static final Path DATA = Path.of("tests/ir");
  private static final Pattern DIRECTIVE = Pattern.compile("^\\s*// ([a-z]+)(?: (\\d+))?: (.*)$");
  private static final Pattern FUNCTION = Pattern.compile("^func @([^(]+)\\(");
  private static final String IMPORTER = "\n// importer\n";

  @TestFactory
  Stream<DynamicTest> passesGiveWhatIsExpected() throws IOException {
    return filesIn(DATA).stream()
        .map(file -> dynamicTest(file.getFileName().toString(), () -> optimize(file)));
  }

  @TestFactory
  Stream<DynamicTest> faultsAreReported() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Path file : filesIn(DATA.resolve("invalid"))) {
      for (String text : Files.readString(file).split("\n\n", -1)) {
        String fault = setting(text, "fault", "a directive that names the fault");
        tests.add(dynamicTest(fault, () -> reject(text, fault)));
      }
    }
    return tests.stream();
  }

  private static void reject(String text, String fault) {
    String message =
        assertThrows(InvalidIrException.class, () -> Verifier.verify(Parser.parse("bad.ir", text)))
            .getMessage();
    assertTrue(Pattern.compile(fault).matcher(message).find(), message);
  }

  private static void optimize(Path file) throws IOException {
    String whole = Files.readString(file);
    int split = Math.max(whole.indexOf(IMPORTER), 0);
    String text = whole.substring(split);
    int level = Integer.parseInt(setting(whole, "level", "2"));
    String stage = setting(whole, "after", "summarize");
    assertTrue(Optimizer.passNames().contains(stage), stage + " is no pass");

    Map<String, Summary> library = new HashMap<>();
    Profile profile = profileOf(whole);
    Options plain = new Options(level, false, profile, true, null, null);
    Optimizer.run(parse(whole.substring(0, split)), Summary.Lookup.NONE, plain)
        .forEach(summary -> library.put(summary.symbol(), summary));

    Map<String, String> dumps = new HashMap<>();
    StringBuilder remarks = new StringBuilder();
    BiConsumer<String, Module> recorder =
        (pass, module) -> {
          if (pass.equals(stage)) {
            dumps.put("", Printer.print(module));
            module.functions.forEach((symbol, function) -> dumps.put(symbol, bodyOf(function)));
          }
        };
    Options options =
        new Options(level, false, profile, true, recorder, r -> remarks.append(r).append('\n'));
    Optimizer.run(parse(text), library::get, options);
    check(text, dumps, remarks.toString());
  }

  private static Profile profileOf(String text) {
    Profile profile = new Profile();
    for (String line : text.lines().toList()) {
      Matcher directive = DIRECTIVE.matcher(line);
      if (directive.matches() && directive.group(1).equals("samples")) {
        profile.add(
            Stream.of(directive.group(3).split(" ")).map(IrFilesTest::frameOf).toList(),
            Long.parseLong(directive.group(2)));
      }
    }
    return profile;
  }

  private static Profile.Frame frameOf(String word) {
    String[] parts = word.split("\\+", -1);
    Scope scope = new Scope(parts[0], "", 0, false);
    return new Profile.Frame(scope, Integer.parseInt(parts[1]), false, List.of(parts[0]));
  }

  private static String bodyOf(Function function) {
    String dump = Printer.print(function);
    return dump.substring(dump.indexOf('\n') + 1);
  }

  /** Also checks that the text form loses nothing. */
  private static Module parse(String text) {
    String printed = Printer.print(Parser.parse("test.ir", text));
    String again = Printer.print(Parser.parse("test.ir", printed));
    assertEquals(withoutNumbers(printed), withoutNumbers(again));
    return Parser.parse("test.ir", text);
  }

  private static String withoutNumbers(String dump) {
    return dump.replaceAll("([%b])\\d+", "$1");
  }

  private static void check(String text, Map<String, String> dumps, String remarks) {
    List<String> failures = new ArrayList<>();
    String owner = "";
    int expectations = 0;
    for (String line : text.lines().toList()) {
      Matcher function = FUNCTION.matcher(line);
      Matcher directive = DIRECTIVE.matcher(line);
      owner = function.find() ? function.group(1) : line.equals("}") ? "" : owner;
      if (!directive.matches()
          || List.of("level", "after", "samples").contains(directive.group(1))) {
        continue;
      }
      expectations++;
      String dump = directive.group(1).equals("remark") ? remarks : dumps.get(owner);
      long found = Pattern.compile(directive.group(3)).matcher(dump).results().count();
      boolean holds =
          switch (directive.group(1)) {
            case "has", "remark" -> found > 0;
            case "lacks" -> found == 0;
            case "count" -> found == Integer.parseInt(directive.group(2));
            default -> throw new AssertionError("unknown directive: " + line);
          };
      if (!holds) {
        failures.add(line.strip() + "\n" + dump);
      }
    }
    assertTrue(expectations > 0, "the file expects nothing");
    assertTrue(failures.isEmpty(), () -> String.join("\n", failures));
  }

  private static String setting(String text, String name, String otherwise) {
    Matcher matcher = Pattern.compile("(?m)^// " + name + ": (.*)$").matcher(text);
    return matcher.find() ? matcher.group(1) : otherwise;
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".ir")).sorted().toList();
    }
  }
}
