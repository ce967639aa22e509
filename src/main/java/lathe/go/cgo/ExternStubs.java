package lathe.go.cgo;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import lathe.go.lower.meta.Shapes;
import lathe.go.lower.meta.Symbols;
import lathe.go.syntax.Expr;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Nodes;
import lathe.go.types.BasicType;
import lathe.go.types.CheckedPackage;
import lathe.go.types.Func;
import lathe.go.types.Signature;
import lathe.go.types.Sizes;
import lathe.go.types.Type;
import lathe.ir.Scalar;
import lathe.source.Diagnostics;

/**
 * Writes the assembly for functions that are declared in Go and defined in C. Each passes its
 * argument registers on to the runtime's {@code _cgo_call}, and leaves a copy for the collector.
 */
public final class ExternStubs {
  private static final List<String> REGISTERS = List.of("rdi", "rsi", "rdx", "rcx", "r8", "r9");
  private static final int FLOAT_REGISTERS = 8;

  private final Shapes shapes;

  private ExternStubs(Shapes shapes) {
    this.shapes = shapes;
  }

  /** Takes the C name of each function. One that cannot be called is an error where it is used. */
  public static String assembly(
      Map<String, String> externs,
      List<GoFile> files,
      CheckedPackage checked,
      Sizes sizes,
      Diagnostics diagnostics) {
    var stubs = new ExternStubs(new Shapes(sizes));
    var text = new StringBuilder();
    var unsupported = new HashSet<Func>();
    externs.forEach(
        (name, cName) -> {
          if (checked.pkg().lookup(name) instanceof Func function) {
            stubs
                .preparation(function.signature())
                .ifPresentOrElse(
                    code -> text.append(stub(Symbols.qualify(checked.pkg(), name), code, cName)),
                    () -> unsupported.add(function));
          }
        });
    for (GoFile file : files) {
      Nodes.walk(
          file,
          node -> {
            if (node instanceof Expr.Name name
                && checked.info().useOf(name) instanceof Func used
                && unsupported.contains(used)) {
              diagnostics.error(
                  name.position(),
                  "C function "
                      + name.value()
                      + " needs import \"C\": only scalars in registers can be passed to //extern");
            }
            return true;
          });
    }
    return text.toString();
  }

  private static String stub(String goSymbol, String preparation, String cSymbol) {
    return """
      .section ".text.%1$s", "ax", @progbits
      .globl "%1$s"
      .type "%1$s", @function
      "%1$s":
      push %%rbp
      mov %%rsp, %%rbp
      sub $48, %%rsp
      %2$s
      lea 1f(%%rip), %%r10
      call _cgo_call
      leave
      ret
      .size "%1$s", . - "%1$s"
      .section ".noptrdata.%1$s", "aw", @progbits
      .p2align 3
      1: .quad _cgo_call, "%3$s", 0
      """
        .formatted(goSymbol, preparation, cSymbol);
  }

  private Optional<String> preparation(Signature signature) {
    if (signature.variadic()
        || signature.results().size() > 1
        || !Stream.concat(signature.paramTypes().stream(), signature.resultTypes().stream())
            .allMatch(type -> shapes.isScalarLike(type) && shapes.parts(type).size() == 1)) {
      return Optional.empty();
    }
    List<Type> integers = signature.paramTypes().stream().filter(type -> !isFloat(type)).toList();
    if (integers.size() > REGISTERS.size()
        || signature.params().size() - integers.size() > FLOAT_REGISTERS) {
      return Optional.empty();
    }
    var code = new StringJoiner("\n");
    for (int i = 0; i < integers.size(); i++) {
      code.add(widening(integers.get(i), REGISTERS.get(i)));
      code.add("mov %%%s, %d(%%rsp)".formatted(REGISTERS.get(i), i * Long.BYTES));
    }
    return Optional.of(code.toString());
  }

  private boolean isFloat(Type type) {
    Scalar scalar = shapes.scalars(type).getFirst();
    return scalar == Scalar.F32 || scalar == Scalar.F64;
  }

  /** C expects its caller to widen small integers. */
  private String widening(Type type, String register) {
    int unused = Long.SIZE - shapes.scalars(type).getFirst().bits();
    if (unused <= Integer.SIZE) {
      return "";
    }
    boolean signed = type.underlying() == BasicType.INT8 || type.underlying() == BasicType.INT16;
    return "shl $%d, %%%s\n%s $%1$d, %%%2$s".formatted(unused, register, signed ? "sar" : "shr");
  }
}
