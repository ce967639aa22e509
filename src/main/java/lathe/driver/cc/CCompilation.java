package lathe.driver.cc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import lathe.clang.ClangException;
import lathe.driver.host.CCompiler;
import lathe.driver.host.Refusal;
import lathe.go.cgo.GoSpec;
import lathe.source.Diagnostics;

/** What {@code lathe cc} does with a file of C or assembly. */
final class CCompilation {
  private CCompilation() {}

  static void compile(CcSession session, List<CcOptions.Input> files, Path output)
      throws IOException {
    CcOptions options = session.options;
    CcOptions.Input file = files.getFirst();
    var command = new ArrayList<>(List.of(CCompiler.CLANG, "-Qunused-arguments"));
    command.addAll(options.forC);
    command.add(
        switch (options.stop) {
          case PREPROCESS -> "-E";
          case SYNTAX -> "-fsyntax-only";
          case ASSEMBLY -> "-S";
          case OBJECT, LINK -> "-c";
        });
    if (options.isPositionIndependent()) {
      command.add("-fPIC");
    }
    if (options.stop != CcOptions.Stop.PREPROCESS || options.has("-o")) {
      command.addAll(List.of("-o", output.toString()));
    }
    // A header is compiled for its declarations, and not to be included faster.
    String language = file.language() == Language.C_HEADER ? "c" : file.language().option;
    command.addAll(List.of("-x", language, file.word()));
    session.run(command);
    Optional<String> spec = options.value("-fdump-go-spec");
    if (spec.isPresent() && language.equals("c")) {
      dumpGoSpec(session, file.word(), Path.of(spec.get()));
    }
  }

  private static void dumpGoSpec(CcSession session, String file, Path spec) throws IOException {
    var diagnostics = new Diagnostics();
    String text;
    try {
      text =
          GoSpec.of(
              session.folder.resolve(file), session.folder, session.options.forC, diagnostics);
    } catch (ClangException e) {
      throw new Refusal(String.valueOf(e.getMessage()));
    }
    if (diagnostics.hasErrors()) {
      diagnostics.sorted().forEach(error -> session.messages.append(error).append('\n'));
      throw new CcSession.Failed();
    }
    Files.writeString(spec, text);
  }
}
