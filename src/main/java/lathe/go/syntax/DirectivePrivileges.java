package lathe.go.syntax;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import lathe.source.Diagnostics;

/**
 * Keeps directives that are reserved for the standard library and for cgo out of other code. A
 * module could otherwise pass arbitrary flags to the linker merely by being built.
 */
public final class DirectivePrivileges {
  private static final Set<String> RUNTIME_ONLY =
      Set.of(
          "go:systemstack", "go:nowritebarrier", "go:nowritebarrierrec", "go:yeswritebarrierrec");
  private static final Pattern SAFE_LIBRARY = Pattern.compile("|[\\w./\\P{ASCII}].*");

  /** The go command ignores a user's file whose name begins with an underscore. */
  private static final Pattern CGO_OUTPUT = Pattern.compile("(.*/)?_cgo_[^/]*");

  private DirectivePrivileges() {}

  /** Reports the reserved directives in a file that is not part of the standard library. */
  public static void checkUserFile(GoFile file, Diagnostics diagnostics) {
    if (!CGO_OUTPUT.matcher(file.position().physicalFile()).matches()) {
      file.directives().forEach(directive -> checkCgo(directive, diagnostics));
    }
    for (Decl decl : file.decls()) {
      if (decl instanceof Decl.Func function) {
        function.directives().forEach(directive -> checkFunction(directive, diagnostics));
      }
    }
  }

  private static void checkCgo(Directive directive, Diagnostics diagnostics) {
    List<String> arguments = directive.arguments();
    if (directive.name().equals("go:cgo_import_dynamic") && arguments.size() >= 3) {
      if (!SAFE_LIBRARY.matcher(arguments.get(2)).matches()) {
        diagnostics.error(
            directive.position(),
            "invalid library name \"" + arguments.get(2) + "\" in cgo_import_dynamic directive");
      }
    } else if (directive.name().startsWith("go:cgo_")) {
      diagnostics.error(
          directive.position(), "//" + directive.name() + " only allowed in cgo-generated code");
    }
  }

  private static void checkFunction(Directive directive, Diagnostics diagnostics) {
    String name = directive.name();
    if (RUNTIME_ONLY.contains(name)) {
      diagnostics.error(directive.position(), "//" + name + " only allowed in runtime");
    } else if (name.equals("go:uintptrkeepalive")) {
      diagnostics.error(
          directive.position(), "//" + name + " is only allowed in the standard library");
    }
  }
}
