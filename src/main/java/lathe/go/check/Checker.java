package lathe.go.check;

import java.util.List;
import lathe.go.syntax.GoFile;
import lathe.go.types.CheckedPackage;
import lathe.go.types.GoPackage;
import lathe.go.types.GoVersion;
import lathe.go.types.Importer;
import lathe.go.types.Initializer;
import lathe.go.types.Sizes;
import lathe.source.Diagnostics;

/** Type-checks a package. It recurses as deep as the source nests, so it needs a large stack. */
public final class Checker {
  /**
   * What the checker must know besides the source.
   *
   * @param packagePath the import path of the package
   * @param version the language version of files that do not declare their own
   * @param sizes the layout of types on the target
   * @param complete whether the package is all Go, so that functions need bodies
   */
  public record Options(String packagePath, GoVersion version, Sizes sizes, boolean complete) {}

  private Checker() {}

  /** Checks one or more files; the result is meaningful only if no error is reported. */
  public static CheckedPackage check(
      List<GoFile> files, Options options, Importer importer, Diagnostics diagnostics) {
    GoPackage pkg = new GoPackage(options.packagePath(), files.getFirst().packageName().value());
    Context c = new Context(pkg, options, importer, diagnostics);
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
    if (!c.reporter.hasErrors()) {
      c.limits.enforce();
      new Directives(c).check(files);
    }
    return new CheckedPackage(pkg, files, c.info, initializers, c.typeDeclarations.localTypes());
  }
}
