package lathe.go.cgo;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lathe.clang.CType;
import lathe.go.cgo.Passing.Place;
import lathe.go.syntax.Expr;

/**
 * Writes the code by which Go calls one C function.
 *
 * <p>If all of its arguments and its result travel in registers, Go's convention is C's, and Go
 * calls it as a func value that changes stacks on the way; runtime/cgocall.go describes the record.
 * Otherwise a wrapper in C gets the addresses of the result and the arguments, and returns errno.
 */
final class CFunction {
  private static final int INTEGER_REGISTERS = 6;
  private static final int FLOAT_REGISTERS = 8;

  /** The runtime's variadicWords ends in so many words for the stack. */
  private static final int STACK_WORDS = 32;

  /** What {@code #cgo} lines promise about a function. */
  record Promises(boolean noEscape, boolean noCallback) {}

  private final Output output;
  private final StringBuilder c;
  private final String name;
  private final Meaning.Function function;
  private final Promises promises;
  private final List<CType> parameters;
  private final List<String> goParameters;
  private final String goResult;
  private final boolean returnsValue;
  private final boolean variadic;

  CFunction(
      Output output, StringBuilder c, String name, Meaning.Function function, Promises promises) {
    this.output = output;
    this.c = c;
    this.name = name;
    this.function = function;
    this.promises = promises;
    parameters = function.type().parameters();
    variadic = function.type().isVariadic();
    goParameters = parameters.stream().map(output.types::ofParameter).toList();
    returnsValue = function.type().result().resolved().kind() != CType.Kind.VOID;
    goResult = returnsValue ? output.types.of(function.type().result()) : CgoTypes.VOID;
    if (variadic && !fitsRegisters()) {
      throw new Untranslatable(
          "call of C." + name + ": the fixed arguments of a variadic function must be few scalars");
    }
  }

  /** Returns the indices of the parameters whose arguments are checked for Go pointers. */
  List<Integer> checkedParameters() {
    return indices().filter(i -> Passing.needsCheck(parameters.get(i))).boxed().toList();
  }

  /** Tells whether a call has one argument for each parameter, so that they can be matched. */
  boolean matches(Expr.Call call) {
    return !variadic && call.arguments().size() == parameters.size();
  }

  /**
   * Returns the name of the Go function to call, after declaring it if need be.
   *
   * @param withExtents whether it first takes the extent of each checked argument
   */
  String entry(boolean wantsErrno, boolean withExtents) {
    String entry = (wantsErrno ? "_C2func_" : "_Cfunc_") + (withExtents ? "_checked_" : "") + name;
    if (!output.isNew(entry)) {
      return entry;
    }
    var signature = new StringJoiner(", ");
    var body = new StringBuilder();
    for (int i : checkedParameters()) {
      if (withExtents) {
        signature.add("extent" + i + " interface{}");
      }
      body.append(
          "\t_Cgo_checkArgument(p%d, %s)\n".formatted(i, withExtents ? "extent" + i : "nil"));
    }
    indices().forEach(i -> signature.add("p" + i + " " + goParameters.get(i)));
    if (variadic) {
      signature.add("rest ...interface{}");
    }
    body.append(
        !wantsErrno && !variadic && fitsRegisters() ? directCall() : framedCall(wantsErrno));
    String results = "r " + goResult + (wantsErrno ? ", err error" : "");
    output.go.append(
        "func %s(%s) (%s) {\n%s%s\treturn\n}\n\n"
            .formatted(entry, signature, results, body, holdArguments()));
    return entry;
  }

  private boolean fitsRegisters() {
    return count(Place.ELSEWHERE) == 0
        && count(Place.INTEGER_REGISTER) <= INTEGER_REGISTERS
        && count(Place.FLOAT_REGISTER) <= FLOAT_REGISTERS
        && (!returnsValue || Passing.placeOf(function.type().result()) != Place.ELSEWHERE);
  }

  private int count(Place place) {
    return (int) parameters.stream().filter(type -> Passing.placeOf(type) == place).count();
  }

  private String directCall() {
    var types = new StringJoiner(", ");
    var arguments = new StringJoiner(", ");
    for (int i = 0; i < parameters.size(); i++) {
      CType type = parameters.get(i);
      // C expects its caller to widen small integers.
      boolean isSmall = !Passing.mayPoint(type) && type.size() < Integer.BYTES;
      if (isSmall && type.resolved().kind() != CType.Kind.FUNCTION) {
        types.add("int32");
        boolean isBool = type.resolved().kind() == CType.Kind.BOOL;
        arguments.add((isBool ? "_Cgo_widen(bool(p%d))" : "int32(p%d)").formatted(i));
      } else if (Passing.mayPoint(type) && promises.noEscape) {
        types.add("uintptr");
        arguments.add("uintptr(unsafe.Pointer(p%d))".formatted(i));
      } else {
        types.add(goParameters.get(i));
        arguments.add("p" + i);
      }
    }
    String target = "_Cdirect_" + name;
    if (output.isNew(target)) {
      output.declareExternal(target, "func(" + types + ") " + (returnsValue ? goResult : ""));
      defineDirect(target);
    }
    return "\t%s%s(%s)\n".formatted(returnsValue ? "r = " : "", target, arguments);
  }

  /** A macro or an inline function has no address, and so gets a function that has. */
  private void defineDirect(String target) {
    String wrapper = output.symbol(target + "_wrapper");
    String declared = each(i -> Passing.spelling(parameters.get(i)) + " _cgo_p" + i);
    c.append(function.isInline() ? "#if 1\n" : "#ifdef " + name + "\n");
    c.append(
        "static %s %s(%s) { %s%s(%s); }\n#else\n#define %2$s %5$s\n#endif\n"
            .formatted(
                returnsValue ? resultSpelling() : "void",
                wrapper,
                declared.isEmpty() ? "void" : declared,
                returnsValue ? "return " + (returnsPointer() ? "(void *)" : "") : "",
                name,
                each(i -> "_cgo_p" + i)));
    String record = "&" + output.symbol(target) + "[1]";
    c.append(output.defineWords(target, List.of(record, "_cgo_call", wrapper, noCallbackWord())));
  }

  private boolean returnsPointer() {
    return function.type().result().resolved().kind() == CType.Kind.POINTER;
  }

  private String resultSpelling() {
    return returnsPointer() ? "void *" : Passing.spelling(function.type().result());
  }

  private String framedCall(boolean wantsErrno) {
    String target = (wantsErrno ? "_Cerrno_" : "_Cframed_") + name;
    if (output.isNew(target)) {
      output.declareExternal(target, "uintptr");
      defineFramed(target, wantsErrno);
    }
    var body = new StringBuilder();
    var frame = new StringJoiner(", ", "[...]unsafe.Pointer{", "}").add("unsafe.Pointer(&r)");
    indices().forEach(i -> frame.add("unsafe.Pointer(&p" + i + ")"));
    if (variadic) {
      body.append(
          "\tvar words [%d]uint64\n\t_Cgo_spread(&words, %d, %d, rest)\n"
              .formatted(
                  INTEGER_REGISTERS + FLOAT_REGISTERS + STACK_WORDS,
                  count(Place.INTEGER_REGISTER),
                  count(Place.FLOAT_REGISTER)));
      frame.add("unsafe.Pointer(&words)");
    }
    String call = "_Cgo_call(&" + target + ", unsafe.Pointer(&frame))";
    body.append("\tframe := ").append(frame).append("\n\t");
    body.append(
        wantsErrno
            ? "if errno := " + call + "; errno != 0 {\n\t\terr = syscall.Errno(errno)\n\t}"
            : call);
    return body.append('\n').toString();
  }

  private void defineFramed(String target, boolean wantsErrno) {
    var arguments = new ArrayList<String>();
    var body = new StringBuilder();
    for (int i = 0; i < parameters.size(); i++) {
      // Go aligns nothing to more than eight bytes.
      body.append(
          "\tstruct __attribute__((packed)) { %s value; } *_cgo_p%d = _cgo_frame[%d];\n"
              .formatted(Passing.spelling(parameters.get(i)), i, i + 1));
      arguments.add("_cgo_p" + i + "->value");
    }
    if (variadic) {
      arguments.addAll(variadicArguments("_cgo_frame[" + (parameters.size() + 1) + "]"));
    }
    String call = name + "(" + String.join(", ", arguments) + ")";
    String wrapper = output.symbol(target + "_wrapper");
    c.append("static int %s(void **_cgo_frame) {\n%s".formatted(wrapper, body));
    c.append(wantsErrno ? "\terrno = 0;\n" : "");
    c.append(returnsValue ? store(call, resultSpelling()) : "\t" + call + ";\n");
    c.append("\treturn ").append(wantsErrno ? "errno" : "0").append(";\n}\n");
    c.append(output.defineWords(target, List.of("_cgo_call", wrapper, noCallbackWord())));
  }

  /** Returns C that puts the value of an expression where the frame's first word points. */
  static String store(String expression, String type) {
    return """
    \t{ %s _cgo_result = %s(%s);
    \t__builtin_memcpy(_cgo_frame[0], (void *)&_cgo_result, sizeof _cgo_result); }
    """
        .formatted(type, type.equals("void *") ? "(void *)" : "", expression);
  }

  private List<String> variadicArguments(String words) {
    var arguments = new ArrayList<String>();
    int floatsEnd = INTEGER_REGISTERS + FLOAT_REGISTERS;
    IntStream.range(count(Place.INTEGER_REGISTER), INTEGER_REGISTERS)
        .forEach(i -> arguments.add("((long *)%s)[%d]".formatted(words, i)));
    IntStream.range(INTEGER_REGISTERS + count(Place.FLOAT_REGISTER), floatsEnd)
        .forEach(i -> arguments.add("((double *)%s)[%d]".formatted(words, i)));
    IntStream.range(floatsEnd, floatsEnd + STACK_WORDS)
        .forEach(i -> arguments.add("((long *)%s)[%d]".formatted(words, i)));
    return arguments;
  }

  /** The collector does not see C's stack, and C may hand a pointer on to a callback. */
  private String holdArguments() {
    var held = new ArrayList<String>();
    indices().filter(i -> Passing.mayPoint(parameters.get(i))).forEach(i -> held.add("p" + i));
    if (variadic) {
      held.add("rest");
    }
    var text = new StringBuilder();
    for (String argument : held) {
      text.append(
          promises.noEscape
              ? "\t_Cgo_keepAlive(%s)\n".formatted(argument)
              : "\tif _Cgo_never {\n\t\t_Cgo_escape(%s)\n\t}\n".formatted(argument));
    }
    return text.toString();
  }

  private String noCallbackWord() {
    return promises.noCallback ? "1" : "0";
  }

  private IntStream indices() {
    return IntStream.range(0, parameters.size());
  }

  private String each(IntFunction<String> text) {
    return indices().mapToObj(text).collect(joining(", "));
  }
}
