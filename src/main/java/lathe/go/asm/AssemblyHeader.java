package lathe.go.asm;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lathe.go.constant.Constant;
import lathe.go.constant.Str;
import lathe.go.lower.meta.Shapes;
import lathe.go.lower.meta.Symbols;
import lathe.go.types.CheckedPackage;
import lathe.go.types.Const;
import lathe.go.types.NamedType;
import lathe.go.types.Sizes;
import lathe.go.types.StructType;
import lathe.go.types.TypeName;
import lathe.go.types.Var;

/**
 * The file {@code go_asm.h}, by which the compiler tells assembly a package's constants and the
 * layout of its structs.
 *
 * <p>Comments in it also tell {@link Assembler} what the assembler's object does not: which of the
 * symbols that the code mentions are functions, and how many bytes of arguments they take.
 */
public final class AssemblyHeader {
  private static final Pattern FUNCTION =
      Pattern.compile("^// func (\\S+) (\\d+)$", Pattern.MULTILINE);
  private static final Pattern VARIABLE = Pattern.compile("^// var (\\S+)$", Pattern.MULTILINE);

  private final StringBuilder text = new StringBuilder();
  private final Sizes sizes;

  private AssemblyHeader(Sizes sizes) {
    this.sizes = sizes;
  }

  /** Returns the header of a package. */
  public static String text(CheckedPackage checked, Sizes sizes, SymbolAbis abis) {
    AssemblyHeader header = new AssemblyHeader(sizes);
    for (String name : checked.pkg().names()) {
      switch (requireNonNull(checked.pkg().lookup(name))) {
        case Const constant -> header.constant(constant);
        case TypeName type -> header.struct(type);
        case Var variable -> header.variable(new Symbols().variable(variable), abis);
        default -> {}
      }
    }
    header.functions(checked, abis);
    return header.text.toString();
  }

  /** Returns the functions that a header lists, with the size of their arguments and results. */
  static Map<String, Long> functionsIn(String header) {
    Map<String, Long> functions = new HashMap<>();
    for (Matcher line = FUNCTION.matcher(header); line.find(); ) {
      functions.put(line.group(1), Long.valueOf(line.group(2)));
    }
    return functions;
  }

  /** Returns the functions whose address Go takes through a variable linked to their name. */
  static Set<String> variablesIn(String header) {
    return VARIABLE.matcher(header).results().map(line -> line.group(1)).collect(toSet());
  }

  private void variable(String symbol, SymbolAbis abis) {
    if (abis.defines(symbol)) {
      text.append("// var ").append(symbol).append('\n');
    }
  }

  private void constant(Const constant) {
    String macro = "const_" + constant.name();
    switch (constant.value()) {
      case Constant.Int _, Constant.Bool _ -> define(macro, constant.value());
      case Str string -> define(macro, string.quoted());
      default -> {}
    }
  }

  private void struct(TypeName name) {
    boolean generic =
        !name.aliasTypeParams().isEmpty()
            || (name.type() instanceof NamedType named && named.isGeneric());
    if (!generic && name.type().underlying() instanceof StructType struct) {
      define(name.name() + "__size", sizes.sizeOf(struct));
      for (int i = 0; i < struct.fields().size(); i++) {
        if (!struct.field(i).isBlank()) {
          define(name.name() + "_" + struct.field(i).name(), sizes.offsetOf(struct, i));
        }
      }
    }
  }

  private void define(String macro, Object value) {
    text.append("#define ").append(macro).append(' ').append(value).append('\n');
  }

  private void functions(CheckedPackage checked, SymbolAbis abis) {
    Map<String, Long> functions = new TreeMap<>();
    abis.defined().forEach(symbol -> functions.put(symbol, 0L));
    Shapes shapes = new Shapes(sizes);
    for (DeclaredFunction declared : DeclaredFunction.all(checked)) {
      if (abis.defines(declared.symbol()) || abis.refersTo(declared.symbol())) {
        functions.put(
            declared.symbol(),
            new CallLayout(declared.function().signature(), shapes, Convention.AMD64).frameSize);
      }
    }
    functions.forEach((symbol, size) -> text.append("// func " + symbol + " " + size + "\n"));
  }
}
