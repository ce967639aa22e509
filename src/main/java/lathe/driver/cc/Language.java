package lathe.driver.cc;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lathe.driver.host.Refusal;

/** The kinds of input to {@code lathe cc}. A new language adds a row. */
enum Language {
  GO("go", List.of(".go"), true, GoCompilation::compile),
  C("c", List.of(".c", ".i"), false, CCompilation::compile),
  C_HEADER("c-header", List.of(".h"), false, CCompilation::compile),
  ASSEMBLER("assembler", List.of(".s"), false, CCompilation::compile),
  ASSEMBLER_WITH_CPP("assembler-with-cpp", List.of(".S", ".sx"), false, CCompilation::compile),
  LINKER_INPUT("", List.of(), false, (_, _, _) -> {});

  /** Compiles files as far as the options say. */
  interface Compiler {
    void compile(CcSession session, List<CcOptions.Input> files, Path output) throws IOException;
  }

  /** The name for {@code -x}. */
  final String option;

  /** Whether all of a command's files in this language make one object. */
  final boolean compilesTogether;

  @SuppressWarnings("ImmutableEnumChecker")
  final Compiler compiler;

  private final String suffixes;

  Language(String option, List<String> suffixes, boolean compilesTogether, Compiler compiler) {
    this.option = option;
    this.suffixes = String.join(" ", suffixes) + " ";
    this.compilesTogether = compilesTogether;
    this.compiler = compiler;
  }

  static Language ofFile(String file) {
    String suffix = file.substring(Math.max(file.lastIndexOf('.'), 0));
    return Stream.of(values())
        .filter(language -> suffix.startsWith(".") && language.suffixes.contains(suffix + " "))
        .findFirst()
        .orElse(LINKER_INPUT);
  }

  static Language named(String option) {
    return Stream.of(values())
        .filter(language -> language.option.equals(option))
        .findFirst()
        .orElseThrow(() -> new Refusal("language " + option + " not recognized"));
  }
}
