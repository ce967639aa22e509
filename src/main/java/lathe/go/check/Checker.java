package lathe.go.check;

import java.util.List;
import lathe.go.release.GoRelease;
import lathe.go.syntax.GoFile;
import lathe.go.types.CheckedPackage;
import lathe.go.types.GoVersion;
import lathe.go.types.Importer;
import lathe.go.types.Initializer;
import lathe.go.types.Sizes;
import lathe.go.types.TypeLimitException;
import lathe.source.Diagnostic;
import lathe.source.Diagnostics;

/** Type-checks a package. It recurses as deep as the source nests, so it needs a large stack. */
public final class Checker {
  /**
   * What the checker must know besides the source.
   *
   * @param packagePath the import path of the package
   * @param release the release of the toolchain
   * @param version the language version of files that do not declare their own
   * @param sizes the layout of types on the target
   * @param complete whether the package is all Go, so that functions need bodies
   */
  public record Options(
      String packagePath, GoRelease release, GoVersion version, Sizes sizes, boolean complete) {}

  private Checker() {}

  /**
   * Checks one or more files; the result is meaningful only if no error is reported. It should be
   * called even if the parser reported errors, and then adds what is still worth reporting.
   */
  public static CheckedPackage check(
      List<GoFile> files, Options options, Importer importer, Diagnostics diagnostics) {
    Context c = new Context(files.getFirst(), options, importer, diagnostics);
    List<Diagnostic> earlier = diagnostics.sorted();
    if (earlier.stream().anyMatch(error -> error.message().startsWith("syntax error"))
        || (!earlier.isEmpty() && files.stream().anyMatch(file -> file.packageName().isBlank()))) {
      // Missing declarations would cause false errors, but labels are local to their function.
      Branches.checkSoundBodies(c, files, earlier);
      return unfinished(c, files);
    }
    try {
      return checkWithRestrictions(c, files);
    } catch (TypeLimitException e) {
      diagnostics.error(c.progress.position(), String.valueOf(e.getMessage()));
    } catch (StackOverflowError _) {
      diagnostics.error(c.progress.position(), "declarations or expressions nested too deeply");
    }
    return unfinished(c, files);
  }

  private static CheckedPackage unfinished(Context c, List<GoFile> files) {
    return new CheckedPackage(c.pkg, c.options.release(), files, c.info, List.of(), List.of());
  }

  private static CheckedPackage checkWithRestrictions(Context c, List<GoFile> files) {
    CheckedPackage result = checkLanguage(c, files);
    if (!c.reporter.hasErrors()) {
      c.limits.enforce();
      new Directives(c).check(files);
    }
    if (!c.reporter.hasErrors()) {
      c.stackFrames.enforce();
    }
    return result;
  }

  /** Applies the rules of the specification, without the restrictions that a compiler adds. */
  static CheckedPackage checkLanguage(Context c, List<GoFile> files) {
    List<Declaration> declarations = new Collector(c).collect(files);
    c.resolver.resolveAll(declarations);
    c.agenda.finishPackage();
    c.names.reportUnusedVariables();
    c.imports.reportUnused();
    List<Initializer> initializers = new InitializationOrder(c).compute(declarations);
    c.expressions.reportUnexplainedFailure();
    if (!c.reporter.hasErrors()) {
      c.instantiationCycles.report();
    }
    return new CheckedPackage(
        c.pkg, c.options.release(), files, c.info, initializers, c.typeDeclarations.localTypes());
  }
}
