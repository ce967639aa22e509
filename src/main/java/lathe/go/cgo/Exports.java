package lathe.go.cgo;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Field;
import lathe.go.syntax.Printer;
import lathe.source.Position;

/**
 * Writes the code by which C calls the functions marked {@code //export}. A C function of the same
 * name passes the addresses of its arguments and results to a Go function, through the runtime.
 */
final class Exports {
  private static final Map<String, String> PREDECLARED = predeclared();

  private record Value(String goType, String cType, String name) {}

  private final Output output;
  private final Map<String, Expr> goTypes;
  final StringBuilder header = new StringBuilder();
  final StringBuilder definitions = new StringBuilder();

  /** Definitions that let the go command link the package's C files on their own. */
  final StringBuilder standIns = new StringBuilder();

  /** Takes the definitions of the package's types. */
  Exports(Output output, Map<String, Expr> goTypes) {
    this.output = output;
    this.goTypes = goTypes;
  }

  private static Map<String, String> predeclared() {
    var types = new HashMap<String, String>();
    String numbers =
        "int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 uintptr float32 float64 "
            + "complex64 complex128 string";
    for (String name : numbers.split(" ", -1)) {
      types.put(name, "Go" + Character.toUpperCase(name.charAt(0)) + name.substring(1));
    }
    types.putAll(Map.of("bool", "GoUint8", "byte", "GoUint8", "rune", "GoInt32"));
    types.putAll(Map.of("error", "GoInterface", "any", "GoInterface"));
    return Map.copyOf(types);
  }

  static boolean isPredeclared(String name) {
    return PREDECLARED.containsKey(name);
  }

  /** Returns Go to append to the function's file, whose imports its types may need. */
  String add(Decl.Func function) {
    if (!function.typeParameters().isEmpty()) {
      throw new Untranslatable("cannot export a generic function");
    }
    var fields = new ArrayList<>(function.type().parameters());
    if (function.receiver() != null) {
      fields.addFirst(function.receiver());
    }
    List<Value> parameters = values(fields);
    List<Value> results = values(function.type().results());
    String name = function.name().value();
    String symbol = output.exportSymbol(name);
    writeC(name, symbol, parameters, results);
    standIns.append("void %s(void *frame) { (void)frame; }\n".formatted(symbol));
    output.go.append(
        "//go:cgo_export_static %s\n//go:cgo_export_dynamic %s\n\n".formatted(symbol, name));
    return goFunction(function, symbol, parameters, results);
  }

  private static String goFunction(
      Decl.Func function, String symbol, List<Value> parameters, List<Value> results) {
    var frame = new StringJoiner("; ");
    var arguments = new ArrayList<String>();
    var targets = new StringJoiner(", ", "", " = ").setEmptyValue("");
    var checks = new StringBuilder();
    for (Value parameter : parameters) {
      frame.add("p" + arguments.size() + " *" + parameter.goType);
      arguments.add("(*_cgo_frame.p" + arguments.size() + ")");
    }
    for (int i = 0; i < results.size(); i++) {
      frame.add("r" + i + " *" + results.get(i).goType);
      targets.add("*_cgo_frame.r" + i);
      if (!results.get(i).cType.matches("Go(Int|Uint|Float|Complex)(\\d*|ptr)|int|long|double")) {
        checks.append(
            "; _Cgo_checkResult(*_cgo_frame.r%d, \"%s\")".formatted(i, function.name().value()));
      }
    }
    String callee =
        (function.receiver() == null ? "" : arguments.removeFirst() + ".")
            + function.name().value();
    Position position = function.position();
    return "\n//go:linkname %s %1$s\n//lathe:wrapper\n//line %s:%d\n"
            .formatted(symbol, position.file(), position.line())
        + "func %s(_cgo_frame *struct{%s}) { %s%s(%s)%s }\n"
            .formatted(symbol, frame, targets, callee, String.join(", ", arguments), checks);
  }

  private void writeC(String name, String symbol, List<Value> parameters, List<Value> results) {
    String result = results.isEmpty() ? "void" : results.getFirst().cType;
    if (results.size() > 1) {
      result = "struct " + name + "_return";
      header.append('\n').append(result).append(" {\n");
      for (int i = 0; i < results.size(); i++) {
        header.append("\t%s r%d;\n".formatted(results.get(i).cType, i));
      }
      header.append("};\n");
    }
    var declared = new StringJoiner(", ").setEmptyValue("void");
    var defined = new StringJoiner(", ").setEmptyValue("void");
    var frame = new StringJoiner(", ").setEmptyValue("0");
    for (int i = 0; i < parameters.size(); i++) {
      Value parameter = parameters.get(i);
      boolean usable =
          parameter.name.matches("[A-Za-z]\\w*") && !Templates.isCKeyword(parameter.name);
      declared.add(parameter.cType + " " + (usable ? parameter.name : "p" + i));
      defined.add(parameter.cType + " _cgo_p" + i);
      frame.add("(void *)&_cgo_p" + i);
    }
    for (int i = 0; i < results.size(); i++) {
      frame.add("(void *)&_cgo_result" + (results.size() > 1 ? ".r" + i : ""));
    }
    header.append("extern %s %s(%s);\n".formatted(result, name, declared));
    definitions.append("extern _CGO_HIDDEN void %s(void *);\n\n".formatted(symbol));
    definitions.append("%s %s(%s) {\n".formatted(result, name, defined));
    definitions.append(results.isEmpty() ? "" : "\t" + result + " _cgo_result;\n");
    definitions.append("\tvoid *_cgo_frame[] = {%s};\n".formatted(frame));
    definitions.append("\tcrosscall2(%s, _cgo_frame, 0, 0);\n".formatted(symbol));
    definitions.append(results.isEmpty() ? "" : "\treturn _cgo_result;\n").append("}\n\n");
  }

  private List<Value> values(List<Field> fields) {
    var values = new ArrayList<Value>();
    for (Field field : fields) {
      String goType = Printer.expr(field.type()).replaceAll("\\bC\\.", CgoTypes.PREFIX);
      String cType =
          cType(field.type(), new HashSet<>())
              .orElseThrow(
                  () ->
                      new Untranslatable(
                          "Go type not supported in export: " + Printer.expr(field.type())));
      if (field.names().isEmpty()) {
        values.add(new Value(goType, cType, ""));
      }
      field.names().forEach(name -> values.add(new Value(goType, cType, name.value())));
    }
    return values;
  }

  private Optional<String> cType(Expr type, Set<String> seen) {
    return switch (type) {
      case Expr.Paren paren -> cType(paren.operand(), seen);
      case Expr.Star star -> Optional.of(cType(star.operand(), seen).orElse("void") + "*");
      case Expr.SliceType _ -> Optional.of("GoSlice");
      case Expr.MapType _ -> Optional.of("GoMap");
      case Expr.ChanType _ -> Optional.of("GoChan");
      case Expr.InterfaceType _ -> Optional.of("GoInterface");
      case Expr.FuncType _ -> Optional.of("void*");
      case Expr.Name(_, String name) when goTypes.containsKey(name) ->
          seen.add(name) ? cType(requireNonNull(goTypes.get(name)), seen) : Optional.empty();
      case Expr.Name name -> Optional.ofNullable(PREDECLARED.get(name.value()));
      case Expr.Selector _ when Printer.expr(type).equals("unsafe.Pointer") -> Optional.of("void*");
      default -> CgoFile.nameInC(type).map(Exports::spelling);
    };
  }

  /** The header's own names for complex numbers serve compilers that lack C's. */
  private static String spelling(String name) {
    return switch (name) {
      case "complexfloat" -> "GoComplex64";
      case "complexdouble" -> "GoComplex128";
      default -> Probes.spelling(name);
    };
  }
}
