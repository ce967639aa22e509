package lathe.go.cgo;

import static java.util.Comparator.comparing;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import lathe.clang.CType;
import lathe.go.syntax.Expr;
import lathe.source.Diagnostics;

/** Replaces each use of C in one file by a Go name, and declares what the names stand for. */
final class Rewriter {
  /** Functions that cgo supplies, in {@link Templates#GO_SUPPORT}. */
  private static final Set<String> BUILTINS =
      Set.of("CString", "CBytes", "GoString", "GoStringN", "GoBytes", "malloc");

  private final CgoFile file;
  private final Output output;
  private final Function<String, CFunction.Promises> promises;
  private final Map<String, Meaning> meanings = new HashMap<>();
  private final Extents extents;

  /** The C to go after the preamble. */
  private final StringBuilder c = new StringBuilder();

  Rewriter(
      CgoFile file,
      Probes probes,
      Output output,
      Set<String> goTypes,
      Function<String, CFunction.Promises> promises) {
    this.file = file;
    this.output = output;
    this.promises = promises;
    var typeNames = new HashSet<>(goTypes);
    typeNames.add("unsafe.Pointer");
    for (String name : file.names().keySet()) {
      probes.meaningOf(name).ifPresent(meaning -> meanings.put(name, meaning));
      if (meanings.get(name) instanceof Meaning.Type) {
        typeNames.add("C." + name);
      }
    }
    extents = new Extents(typeNames, this::repeatable);
  }

  /** Edits the file's text, and returns the C that the new names need. */
  String run(Diagnostics diagnostics) {
    // Types without a tag are numbered in the order of the names.
    for (CgoFile.Use use : file.uses.stream().sorted(comparing(CgoFile.Use::name)).toList()) {
      try {
        String replacement = BUILTINS.contains(use.name()) ? builtin(use) : translate(use);
        file.replace(use, end -> replacement + Text.resumeAt(end));
      } catch (Untranslatable e) {
        diagnostics.error(use.selector().start(), String.valueOf(e.getMessage()));
      }
    }
    return c.toString();
  }

  private static String builtin(CgoFile.Use use) {
    if (use.call() == null) {
      throw new Untranslatable("use of builtin '" + use.name() + "' not in function call");
    }
    if (use.wantsErrno()) {
      throw new Untranslatable("no two-result form for C." + use.name());
    }
    return "_Cfunc_" + use.name();
  }

  private String translate(CgoFile.Use use) {
    String name = use.name();
    if (name.equals("errno")) {
      throw new Untranslatable("cannot refer to errno directly; see documentation");
    }
    Meaning meaning = meanings.get(name);
    if (meaning == null) {
      throw new Untranslatable("could not determine what C." + name + " refers to");
    }
    output.requireConsistent(name, meaning);
    Expr.Call call = use.call();
    return switch (meaning) {
      case Meaning.Type type -> output.types.name(name, type.type());
      case Meaning.Function function when call != null -> call(use, call, function);
      case Meaning _ when call != null ->
          throw new Untranslatable("call of non-function C." + name);
      case Meaning.Function _ -> "_Cgo_value(" + address("_Cfpvar_", name, "unsafe.Pointer") + ")";
      case Meaning.Constant constant -> constant(name, constant.literal());
      case Meaning.Variable variable ->
          "(*" + address("_Cvar_", name, "*" + output.types.of(variable.type())) + ")";
      case Meaning.Expression expression -> macro(name, expression.type()) + "()";
    };
  }

  private Optional<String> repeatable(String name) {
    return switch (meanings.get(name)) {
      case Meaning.Constant constant -> Optional.of(constant.literal());
      case Meaning.Variable _ -> Optional.of("(*_Cvar_" + name + ")");
      case null, default -> Optional.empty();
    };
  }

  private String call(CgoFile.Use use, Expr.Call call, Meaning.Function meaning) {
    var function = new CFunction(output, c, use.name(), meaning, promises.apply(use.name()));
    List<String> found =
        function.matches(call)
            ? function.checkedParameters().stream()
                .map(i -> extents.of(call.arguments().get(i)))
                .toList()
            : List.of();
    boolean withExtents = !found.stream().allMatch(Extents.WHOLE_OBJECT::equals);
    if (withExtents) {
      int open = file.text.offsetOf(call.position());
      String resume = Text.resumeAt(call.position().plusColumns(1));
      file.text.replace(open, open + 1, "(" + String.join(", ", found) + "," + resume);
    }
    return function.entry(use.wantsErrno(), withExtents);
  }

  private String constant(String name, String literal) {
    String constant = "_Ciconst_" + name;
    if (output.isNew(constant)) {
      output.go.append("const %s = %s\n\n".formatted(constant, literal));
    }
    return constant;
  }

  private String address(String prefix, String name, String type) {
    if (output.isNew(prefix + name)) {
      output.declareExternal(prefix + name, type);
      c.append(output.defineWords(prefix + name, List.of("&(" + name + ")")));
    }
    return prefix + name;
  }

  private String macro(String name, CType type) {
    String function = "_Cmacro_" + name;
    if (output.isNew(function)) {
      String target = "_Cframed_" + name;
      String wrapper = output.symbol(function);
      boolean isArray = type.resolved().kind() == CType.Kind.ARRAY;
      output.declareExternal(target, "uintptr");
      output.go.append(
          Templates.GO_MACRO.formatted(
              function, isArray ? output.types.ofParameter(type) : output.types.of(type), target));
      boolean isVoid = type.resolved().kind() == CType.Kind.VOID;
      String body = isVoid ? "\t" + name + ";\n" : CFunction.store(name, "__auto_type");
      c.append("static int %s(void **_cgo_frame) {\n%s\treturn 0;\n}\n".formatted(wrapper, body));
      c.append(output.defineWords(target, List.of("_cgo_call", wrapper, "0")));
    }
    return function;
  }
}
