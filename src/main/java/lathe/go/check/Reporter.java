package lathe.go.check;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Printer;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.GoPackage;
import lathe.go.types.InterfaceType;
import lathe.go.types.MapType;
import lathe.go.types.NamedType;
import lathe.go.types.PointerType;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.TypePrinter;
import lathe.go.types.Types;
import lathe.go.types.Var;
import lathe.source.Diagnostics;
import lathe.source.Position;

/** Words the checker's errors, and drops those that only follow from an earlier one. */
final class Reporter {
  private static final String INVALID_TYPE = BasicType.INVALID.toString();
  private static final String INVALID_OPERAND = "invalid operand";

  private final GoPackage pkg;
  private final Diagnostics diagnostics;

  /** The model does not tell {@code byte} from {@code uint8}: messages use the name last seen. */
  private final Map<BasicType, String> spellings =
      new EnumMap<>(Map.of(BasicType.UINT8, "byte", BasicType.INT32, "rune"));

  private boolean hasErrors;

  Reporter(GoPackage pkg, Diagnostics diagnostics) {
    this.pkg = pkg;
    this.diagnostics = diagnostics;
    this.hasErrors = diagnostics.hasErrors();
  }

  void noteSpelling(BasicType type, String name) {
    spellings.put(type, name);
  }

  boolean hasErrors() {
    return hasErrors;
  }

  void error(Position position, String message) {
    boolean follows = message.indexOf(INVALID_TYPE) > 0 || message.indexOf(INVALID_OPERAND) > 0;
    if (!hasErrors || !follows) {
      diagnostics.error(position, message);
    }
    hasErrors = true;
  }

  /** Fills in a template, naming packages by path where their names would be confused. */
  String format(String template, Object... arguments) {
    Map<String, Set<GoPackage>> namesakes = new HashMap<>();
    Function<GoPackage, String> qualifier =
        other -> {
          Set<GoPackage> alike = namesakes.computeIfAbsent(other.name(), this::importsNamed);
          alike.add(other);
          return other == pkg ? "" : alike.size() > 1 ? '"' + other.path() + '"' : other.name();
        };
    String text = fill(template, arguments, qualifier);
    boolean confusing = namesakes.values().stream().anyMatch(alike -> alike.size() > 1);
    return confusing ? fill(template, arguments, qualifier) : text;
  }

  private Set<GoPackage> importsNamed(String name) {
    return pkg.imports().stream()
        .filter(imported -> imported.name().equals(name))
        .collect(Collectors.toCollection(HashSet::new));
  }

  private String fill(String template, Object[] arguments, Function<GoPackage, String> qualifier) {
    StringBuilder text = new StringBuilder();
    int from = 0;
    for (Object argument : arguments) {
      int hole = template.indexOf("%s", from);
      text.append(template, from, hole);
      text.append(
          switch (argument) {
            case Operand x -> describe(x, qualifier);
            case Type type -> TypePrinter.print(type, qualifier, spellings);
            case Expr expr -> Printer.expr(expr);
            default -> argument.toString();
          });
      from = hole + 2;
    }
    return text.append(template, from, template.length()).toString();
  }

  private String describe(Operand x, Function<GoPackage, String> qualifier) {
    if (x.isNil()) {
      return x.isUntyped()
          ? "nil"
          : "nil (of type " + TypePrinter.print(x.type(), qualifier, spellings) + ")";
    }
    String source = Printer.expr(x.expr());
    String what =
        switch (x.mode()) {
          case INVALID -> INVALID_OPERAND;
          case NO_VALUE -> "no value";
          case BUILTIN -> "built-in";
          case TYPE -> "type";
          case CONSTANT ->
              x.constant().toString().equals(source) ? "constant" : "constant " + x.constant();
          case VARIABLE -> "variable";
          case MAP_INDEX -> "map index expression";
          case VALUE, NIL -> "value";
          case COMMA_OK -> "comma, ok expression";
        };
    String detail =
        switch (x.mode()) {
          case INVALID, NO_VALUE, BUILTIN, TYPE -> what;
          default ->
              x.isUntyped() ? x.type() + " " + what : what + " of " + describe(x.type(), qualifier);
        };
    return source + " (" + detail + ")";
  }

  private String describe(Type type, Function<GoPackage, String> qualifier) {
    String text = "type " + TypePrinter.print(type, qualifier, spellings);
    if (type instanceof TypeParam param) {
      String emptiness = param.typeSet().isEmpty() ? " with empty type set" : "";
      return text
          + " constrained by "
          + TypePrinter.print(param.constraint(), qualifier, spellings)
          + emptiness;
    }
    return type instanceof NamedType ? kindOf(type) + " " + text : text;
  }

  /** Names the kind of the underlying type, such as {@code slice} or {@code int}. */
  static String kindOf(Type type) {
    return switch (type.underlying()) {
      case ArrayType _ -> "array";
      case SliceType _ -> "slice";
      case StructType _ -> "struct";
      case PointerType _ -> "pointer";
      case Signature _ -> "func";
      case InterfaceType _ -> "interface";
      case MapType _ -> "map";
      case ChanType _ -> "chan";
      default -> type.underlying().toString();
    };
  }

  /** Counts things: {@code 1 value}, {@code 2 values}. */
  static String count(int amount, String noun) {
    return amount + " " + noun + (amount == 1 ? "" : "s");
  }

  /** Returns the two lines that set the types of some operands against the wanted ones. */
  String haveAndWant(List<Operand> have, boolean spread, List<Var> want, boolean variadic) {
    List<String> given = new ArrayList<>(have.stream().map(x -> summary(x.type())).toList());
    if (spread && !given.isEmpty()) {
      given.add(given.removeLast() + "...");
    }
    List<String> wanted = new ArrayList<>(want.stream().map(v -> summary(v.type())).toList());
    if (variadic) {
      wanted.add("..." + wanted.removeLast().substring("[]".length()));
    }
    return "\n\thave ("
        + String.join(", ", given)
        + ")\n\twant ("
        + String.join(", ", wanted)
        + ")";
  }

  private String summary(Type type) {
    if (type == BasicType.INVALID) {
      return "unknown type";
    } else if (Types.isUntyped(type)) {
      return Types.isNumeric(type) ? "number" : type.toString().substring("untyped ".length());
    }
    return format("%s", type);
  }
}
