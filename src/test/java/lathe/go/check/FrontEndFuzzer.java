package lathe.go.check;

import java.util.List;
import lathe.go.release.GoRelease;
import lathe.go.syntax.Parser;
import lathe.go.types.CheckedPackage;
import lathe.go.types.GoVersion;
import lathe.go.types.Importer;
import lathe.go.types.Sizes;
import lathe.source.Diagnostic;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;

/**
 * The Jazzer target for the scanner, parser and checker. Any input must give either errors with
 * positions, or all the facts that lowering needs.
 */
public final class FrontEndFuzzer {
  private FrontEndFuzzer() {}

  public static void fuzzerTestOneInput(byte[] source) {
    check(source);
  }

  static List<Diagnostic> check(byte[] source) {
    Diagnostics diagnostics = new Diagnostics();
    CheckedPackage checked =
        Checker.check(
            List.of(Parser.parse(new SourceFile("input.go", source), diagnostics)),
            new Checker.Options(
                "p",
                GoRelease.NEWEST,
                GoVersion.of(GoRelease.NEWEST),
                new Sizes(Long.BYTES),
                false),
            _ -> {
              throw new Importer.ImportException("there is no library");
            },
            diagnostics);
    List<Diagnostic> errors = diagnostics.sorted();
    for (Diagnostic error : errors) {
      if (!error.position().isKnown()) {
        throw new AssertionError("no position: " + error);
      } else if (error.message().contains("nested too deeply")) {
        throw new AssertionError("endless recursion: " + error);
      }
    }
    List<String> problems = errors.isEmpty() ? FactAudit.problems(checked) : List.of();
    if (!problems.isEmpty()) {
      throw new AssertionError(problems);
    }
    return errors;
  }
}
