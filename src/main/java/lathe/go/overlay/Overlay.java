package lathe.go.overlay;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Directive;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Field;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Parser;
import lathe.go.syntax.Printer;
import lathe.source.Diagnostics;
import lathe.source.SourceFile;

/**
 * Adds files to a package of the library. A function in them that is marked {@code
 * //lathe:replaces} takes the place of the library's function or method of the same name.
 */
public final class Overlay {
  private final Map<String, Decl.Func> replacements = new LinkedHashMap<>();

  private Overlay(List<GoFile> files) {
    functions(files)
        .filter(function -> function.hasDirective("lathe:replaces"))
        .forEach(function -> replacements.put(nameOf(function), function));
  }

  /** Returns the files to compile, and reports each replacement that has nothing to replace. */
  public static List<GoFile> apply(
      List<GoFile> library, List<SourceFile> sources, Diagnostics diagnostics) {
    if (sources.isEmpty()) {
      return library;
    }
    List<GoFile> files = sources.stream().map(source -> Parser.parse(source, diagnostics)).toList();
    Overlay overlay = new Overlay(files);
    overlay.checkTargets(library, diagnostics);
    return Stream.concat(library.stream().map(overlay::withoutReplaced), files.stream()).toList();
  }

  private void checkTargets(List<GoFile> library, Diagnostics diagnostics) {
    Set<String> declared = Set.copyOf(functions(library).map(Overlay::nameOf).toList());
    replacements.forEach(
        (name, function) -> {
          if (!declared.contains(name)) {
            diagnostics.error(
                function.position(),
                "Lathe replaces " + name + ", which this release of Go does not declare");
          }
        });
  }

  private GoFile withoutReplaced(GoFile file) {
    List<Decl> decls = new ArrayList<>();
    for (Decl decl : file.decls()) {
      if (!(decl instanceof Decl.Func function && replacements.containsKey(nameOf(function)))) {
        decls.add(decl);
      } else if (function.body() != null) {
        decls.add(blank(function));
      }
    }
    List<Directive> directives =
        file.directives().stream().filter(directive -> !namesReplaced(directive)).toList();
    return new GoFile(
        file.position(),
        file.packageName(),
        file.goVersion(),
        file.imports(),
        decls,
        directives,
        file.end());
  }

  private boolean namesReplaced(Directive directive) {
    return directive.name().equals("go:linkname")
        && replacements.containsKey(directive.arguments().getFirst());
  }

  /** A blank function gets no code, yet still uses its file's imports. */
  private static Decl.Func blank(Decl.Func function) {
    return new Decl.Func(
        function.position(),
        List.of(),
        function.receiver(),
        new Expr.Name(function.name().position(), "_"),
        function.typeParameters(),
        function.type(),
        function.body());
  }

  private static Stream<Decl.Func> functions(List<GoFile> files) {
    return files.stream()
        .flatMap(file -> file.decls().stream())
        .filter(Decl.Func.class::isInstance)
        .map(Decl.Func.class::cast);
  }

  private static String nameOf(Decl.Func function) {
    Field receiver = function.receiver();
    String name = function.name().value();
    return receiver == null ? name : "(" + Printer.expr(receiver.type()) + ")." + name;
  }
}
