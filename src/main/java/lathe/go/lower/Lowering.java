package lathe.go.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import lathe.go.syntax.Decl;
import lathe.go.syntax.GoFile;
import lathe.go.types.CheckedPackage;
import lathe.go.types.Sizes;
import lathe.go.types.TypeLimitException;
import lathe.ir.Constant;
import lathe.ir.Module;
import lathe.source.Diagnostics;
import org.jspecify.annotations.Nullable;

/**
 * Lowers a package: its variables, its functions, and the instances and wrappers that they need.
 */
public final class Lowering {
  /**
   * What lowering must know of the build.
   *
   * @param isImported tells whether an imported package supplies a merged symbol
   * @param fileName gives the name under which a source file is recorded
   * @param assemblyEntry gives the symbol by which assembly knows a function; null if the package
   *     has no assembly
   * @param standard whether the package belongs to the standard library
   * @param keepsVariables whether a debugger must be able to read and change every variable
   */
  public record Options(
      Sizes sizes,
      Predicate<String> isImported,
      UnaryOperator<String> fileName,
      Embeds embeds,
      @Nullable UnaryOperator<String> assemblyEntry,
      boolean standard,
      boolean keepsVariables) {}

  /**
   * The files that the go command found for {@code go:embed}.
   *
   * @param patterns the names of the files that each pattern matches
   * @param files the path of each name
   */
  public record Embeds(Map<String, List<String>> patterns, Map<String, String> files) {
    public static final Embeds NONE = new Embeds(Map.of(), Map.of());
  }

  /**
   * A lowered package, which is only meaningful if no error was reported.
   *
   * @param initializes whether anything must run before its importers start
   */
  public record Result(Module module, boolean initializes) {}

  private Lowering() {}

  public static Result lower(CheckedPackage checked, Options options, Diagnostics diagnostics) {
    Unit unit = new Unit(checked, options, diagnostics);
    try {
      return new Result(unit.module, lowerAll(unit));
    } catch (TypeLimitException e) {
      diagnostics.error(unit.latest, String.valueOf(e.getMessage()));
      return new Result(unit.module, false);
    }
  }

  private static boolean lowerAll(Unit unit) {
    CheckedPackage checked = unit.checked;
    List<Constant.Address> initFunctions = new ArrayList<>();
    for (GoFile file : checked.files()) {
      for (Decl decl : file.decls()) {
        if (decl instanceof Decl.Var variables) {
          PackageVariables.declare(unit, variables);
        } else if (decl instanceof Decl.Func function) {
          Declarations.lower(unit, function, initFunctions);
        }
      }
    }
    boolean initializes = Initialization.lower(unit, initFunctions);
    unit.descriptors.defineAll(checked);
    checked.localTypes().forEach(unit.descriptors::define);
    unit.functions.lowerQueued();
    unit.module.sourceTypes.addAll(unit.sourceTypes.declaredIn(checked));
    return initializes;
  }
}
