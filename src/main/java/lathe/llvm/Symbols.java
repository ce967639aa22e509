package lathe.llvm;

import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import lathe.ir.Constant;
import lathe.ir.Linkage;
import lathe.ir.Module;
import lathe.ir.Scalar;

/** A module's constants, and the declarations that its references need. */
final class Symbols {
  private final Module module;
  private final Map<String, String> names = new HashMap<>();
  private final Map<String, String> declarations = new LinkedHashMap<>();
  private final Set<String> declaredFunctions = new HashSet<>();
  private final Map<String, String> strings = new HashMap<>();
  private final Map<String, String> attributeGroups = new HashMap<>();
  private final StringBuilder definitions = new StringBuilder();

  Symbols(Module module) {
    this.module = module;
  }

  Operand constant(Constant constant) {
    return switch (constant) {
      case Constant.Int(Scalar type, long value) -> Type.of(type).constant(value);
      case Constant.Real(Scalar type, long bits) ->
          new Operand(
              Type.of(type),
              type == Scalar.F32
                  ? "bitcast (i32 " + (int) bits + " to float)"
                  : "0x" + HexFormat.of().toHexDigits(bits));
      case Constant.Null _ -> Operand.NULL;
      case Constant.Address(String symbol, long offset) ->
          new Operand(
              Type.PTR,
              offset == 0
                  ? reference(symbol)
                  : "getelementptr (i8, ptr " + reference(symbol) + ", i64 " + offset + ")");
      case Constant.Bytes(String latin1) ->
          new Operand(Type.PTR, strings.computeIfAbsent(latin1, this::defineString));
    };
  }

  /** Returns LLVM's name for a symbol of the program. */
  String name(String symbol) {
    // A leading byte 1 is dropped from the object, and keeps the name out of LLVM's own namespace.
    return names.computeIfAbsent(
        symbol, _ -> "@" + Quoting.text(symbol.startsWith("llvm.") ? "\1" + symbol : symbol));
  }

  /** Returns the name of a function of the program, declared with these types if it is external. */
  String function(String symbol, Type result, List<Operand> arguments) {
    String name = name(symbol);
    if (!module.defines(symbol)) {
      declare("swiftcc ", name, result, arguments, " nounwind");
    }
    return name;
  }

  /** Returns the name of an intrinsic, or of a function with C's convention. */
  String builtin(String symbol, Type result, List<Operand> arguments) {
    String name = "@" + symbol;
    declare("", name, result, arguments, "");
    return name;
  }

  /** Returns a reference, with a space before it, to a group of function attributes. */
  String attributes(String list) {
    String group = attributeGroups.get(list);
    if (group == null) {
      group = " #" + attributeGroups.size();
      attributeGroups.put(list, group);
      definitions.append("attributes").append(group).append(" = { ").append(list).append(" }\n");
    }
    return group;
  }

  /** Puts a symbol in a section group of its own, and returns the clause that says so. */
  String group(String symbol, Linkage linkage) {
    definitions.append('$').append(name(symbol), 1, name(symbol).length());
    definitions.append(isMerged(linkage) ? " = comdat any\n" : " = comdat nodeduplicate\n");
    return "comdat";
  }

  static boolean isMerged(Linkage linkage) {
    return linkage == Linkage.MERGED || linkage == Linkage.MERGED_KEPT;
  }

  static String linkage(Linkage linkage) {
    return switch (linkage) {
      case PRIVATE -> "internal";
      case EXPORTED -> "dso_local";
      case MERGED -> "linkonce_odr dso_local";
      case MERGED_KEPT -> "weak_odr dso_local";
    };
  }

  void writeTo(StringBuilder out) {
    out.append(definitions).append('\n');
    declarations.values().forEach(declaration -> out.append(declaration).append('\n'));
    out.append('\n');
  }

  private String reference(String symbol) {
    String name = name(symbol);
    if (!module.defines(symbol)) {
      // With no size, LLVM does not assume that it differs from other symbols: it may mark an end.
      declarations.computeIfAbsent(name, _ -> name + " = external dso_local global [0 x i8]");
    }
    return name;
  }

  private void declare(
      String convention, String name, Type result, List<Operand> arguments, String attributes) {
    if (declaredFunctions.add(name)) {
      StringJoiner types = new StringJoiner(", ", "(", ")");
      arguments.forEach(argument -> types.add(argument.type().name()));
      declarations.put(
          name, "declare dso_local " + convention + result + " " + name + types + attributes);
    }
  }

  /** A final zero lets the linker merge and drop strings one by one, unless they hold another. */
  private String defineString(String latin1) {
    String name = "@.text" + strings.size();
    definitions.append(name).append(" = private unnamed_addr constant ");
    definitions.append(Type.bytes(latin1.length() + 1L)).append(" c");
    definitions.append(Quoting.bytes(latin1 + '\0'));
    if (latin1.indexOf(0) >= 0) {
      definitions.append(", section \".rodata.text").append(strings.size()).append('"');
    }
    definitions.append(", align 1\n");
    return name;
  }
}
