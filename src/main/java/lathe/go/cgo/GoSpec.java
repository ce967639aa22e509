package lathe.go.cgo;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Supplier;
import lathe.clang.CType;
import lathe.clang.Cursor;
import lathe.clang.TranslationUnit;
import lathe.source.Diagnostics;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@code -fdump-go-spec}: the declarations of a C file in Go, under GCC's names. Types
 * come first, then variables and functions, then constants, each sorted by name.
 */
public final class GoSpec {
  private static final String EMPTY = "struct {}";

  private final SortedMap<String, String> types = new TreeMap<>();
  private final SortedMap<String, String> objects = new TreeMap<>();
  private final SortedMap<String, String> constants = new TreeMap<>();

  /** The name of each struct and union, by its spelling in C. */
  private final Map<String, String> recordNames = new HashMap<>();

  private final Map<String, GoType> layouts = new HashMap<>();
  private final Set<String> typedefNames = new HashSet<>();
  private final Queue<CType> undeclared = new ArrayDeque<>();

  private GoSpec() {}

  /** Returns the declarations, which are of no use if there are errors. */
  public static String of(Path file, Path folder, List<String> options, Diagnostics diagnostics) {
    var spec = new GoSpec();
    Path including = file.resolveSibling("go-spec-of-" + file.getFileName());
    String text = "#include " + Text.quote(file.toString()) + "\n";
    var macros = new TreeMap<String, String>();
    try (var unit = new TranslationUnit(including, text, folder, options, true)) {
      unit.errors().forEach(error -> diagnostics.error(error.position(), error.message()));
      if (diagnostics.hasErrors()) {
        return "";
      }
      List<Cursor> declarations = unit.declarations();
      spec.declare(declarations);
      declarations.stream()
          .filter(c -> c.kind() == Cursor.Kind.MACRO && !c.isMacroWithParameters())
          .forEach(macro -> macros.put(macro.spelling(), macro.spelling()));
    }
    try (var probes = new Probes(including, text, macros, folder, options)) {
      for (String name : macros.keySet()) {
        spec.constants.putIfAbsent(
            "_" + name,
            probes.meaningOf(name).orElse(null) instanceof Meaning.Constant(String literal)
                ? "const _" + name + " = " + decimal(literal)
                : "// unknowndefine " + name);
      }
    }
    return spec.text();
  }

  private static String decimal(String literal) {
    return literal.matches("-?0x.*")
        ? new BigInteger(literal.replace("0x", ""), 16).toString()
        : literal;
  }

  /** Go has one scope for what C keeps apart, so the later of two uses of a name is a comment. */
  private String text() {
    var out = new StringBuilder();
    var taken = new HashSet<String>();
    for (SortedMap<String, String> group : List.of(types, objects, constants)) {
      group.forEach(
          (name, line) ->
              out.append(line.startsWith("//") || taken.add(name) ? "" : "// ")
                  .append(line)
                  .append('\n'));
    }
    return out.toString();
  }

  private void declare(List<Cursor> declarations) {
    for (Cursor cursor : declarations) {
      if (cursor.kind() == Cursor.Kind.TYPEDEF && !namesItsOwnTag(cursor.type())) {
        typedefNames.add("_" + cursor.spelling());
      }
    }
    declarations.forEach(this::declare);
    while (!undeclared.isEmpty()) {
      CType type = undeclared.remove();
      declareType(requireNonNull(nameOf(type)), type, () -> layOut(type).text());
    }
  }

  private static boolean namesItsOwnTag(CType typedef) {
    CType type = typedef.resolved();
    return isRecord(type) && type.tag().orElse(keyOf(type)).equals(typedef.typedefName());
  }

  private void declare(Cursor cursor) {
    String name = "_" + cursor.spelling();
    CType type = cursor.type();
    switch (cursor.kind()) {
      case STRUCT, UNION -> {
        nameOf(type);
        cursor.children().forEach(this::declare);
      }
      case ENUM -> {
        type.tag()
            .filter(tag -> !typedefNames.contains("_" + tag))
            .ifPresent(tag -> declareType("_" + tag, type, () -> translate(type).text()));
        cursor.children().forEach(this::declare);
      }
      case ENUMERATOR -> constants.put(name, "const " + name + " = " + cursor.enumeratorValue());
      case TYPEDEF -> {
        if (!namesItsOwnTag(type)) {
          declareType(name, type, () -> translate(type).text());
        }
      }
      case VARIABLE, FUNCTION -> {
        if (cursor.hasExternalLinkage()) {
          boolean isFunction = cursor.kind() == Cursor.Kind.FUNCTION;
          Supplier<String> rest =
              isFunction
                  ? () ->
                      signature(type.resolved()) + " __asm__(" + Text.quote(cursor.symbol()) + ")"
                  : () -> translate(type).text();
          objects.put(name, line((isFunction ? "func " : "var ") + name, rest));
        }
      }
      default -> {}
    }
  }

  private void declareType(String name, CType type, Supplier<String> definition) {
    types.put(name, line("type " + name, definition));
    if (isRecord(type.resolved()) || type.kind() == CType.Kind.ENUM) {
      if (type.size() >= 0) {
        constants.put("_sizeof" + name, "const _sizeof" + name + " = " + type.size());
      }
    }
  }

  private static String line(String head, Supplier<String> rest) {
    try {
      return head + " " + rest.get();
    } catch (Untranslatable e) {
      return "// " + head + ": " + e.getMessage();
    }
  }

  private static boolean isRecord(CType type) {
    return type.kind() == CType.Kind.STRUCT || type.kind() == CType.Kind.UNION;
  }

  private static String keyOf(CType record) {
    return record.declaration().type().spelling();
  }

  /** Returns the name of a struct or union, which is then declared, or null if it has none. */
  private @Nullable String nameOf(CType record) {
    String key = keyOf(record);
    String name = "_" + record.tag().orElse(key);
    if (!name.matches("\\w+")) {
      return null;
    }
    if (!recordNames.containsKey(key)) {
      recordNames.put(key, typedefNames.contains(name) ? "_" + key.replace(' ', '_') : name);
      undeclared.add(record);
    }
    return recordNames.get(key);
  }

  private GoType translate(CType declared) {
    CType type = declared.resolved();
    return switch (type.kind()) {
      case VOID -> throw new Untranslatable("void has no values");
      case FUNCTION -> throw new Untranslatable("a function is not a value");
      case POINTER -> GoType.word(pointerTo(type.element().resolved()));
      case ARRAY -> translate(type.element()).array(type.length());
      case STRUCT, UNION -> {
        GoType layout = layOut(type);
        yield layout.named(requireNonNullElse(nameOf(type), layout.text()));
      }
      default -> {
        if (type.kind() == CType.Kind.INTEGER && type.size() > Long.BYTES) {
          throw new Untranslatable("unexpected type: " + type.spelling());
        }
        yield GoType.number(type);
      }
    };
  }

  /** A pointer to what Go cannot express is a pointer to bytes. */
  private String pointerTo(CType type) {
    try {
      return switch (type.kind()) {
        case FUNCTION -> "func" + signature(type);
        case STRUCT, UNION -> "*" + requireNonNullElse(nameOf(type), "byte");
        case ARRAY -> "*" + (isRecord(type.element().resolved()) ? "byte" : translate(type).text());
        default -> "*" + translate(type).text();
      };
    } catch (Untranslatable _) {
      return "*byte";
    }
  }

  private String signature(CType function) {
    var parameters = new StringJoiner(", ", "(", ")");
    for (CType parameter : function.parameters()) {
      CType type = parameter.resolved();
      parameters.add(
          switch (type.kind()) {
            case ARRAY -> pointerTo(type.element().resolved());
            case FUNCTION -> pointerTo(type);
            default -> translate(type).text();
          });
    }
    if (function.isVariadic()) {
      parameters.add("...interface{}");
    }
    boolean isVoid = function.result().resolved().kind() == CType.Kind.VOID;
    return parameters + (isVoid ? "" : " " + translate(function.result()).text());
  }

  private GoType layOut(CType record) {
    if (record.size() < 0) {
      return GoType.bytes(0).named(EMPTY);
    }
    String key = keyOf(record) + record.fields().stream().map(CType.Field::name).toList();
    GoType known = layouts.get(key);
    if (known == null) {
      known = structOf(record);
      layouts.put(key, known);
    }
    return known;
  }

  private GoType structOf(CType record) {
    var layout =
        new StructLayout(
            flattened(record, 0),
            record.size(),
            true,
            field -> {
              try {
                return translate(field);
              } catch (Untranslatable _) {
                return null;
              }
            });
    var text = new StringBuilder("struct { ");
    long alignment = layout.as("").alignment();
    // An empty field aligns the struct. At the end, it would also make it larger.
    if (Math.min(record.alignment(), Long.BYTES) > alignment) {
      alignment = Math.min(record.alignment(), Long.BYTES);
      text.append("_ [0]int").append(alignment * Byte.SIZE).append("; ");
    }
    int paddings = 0;
    for (StructLayout.Member member : layout.members()) {
      String name = member.name() == null ? "Godump_" + paddings++ + "_pad" : member.name();
      text.append(StructLayout.isKeyword(name) ? "_" : "").append(name);
      text.append(' ').append(member.type().text()).append("; ");
    }
    return new GoType(text.append('}').toString(), record.size(), alignment);
  }

  /** Returns the fields, with those of anonymous members in their place. */
  private static List<CType.Field> flattened(CType record, long base) {
    var fields = new ArrayList<CType.Field>();
    for (CType.Field field : record.fields()) {
      long offset = base + field.offset();
      if (field.name().isEmpty() && isRecord(field.type().resolved())) {
        fields.addAll(flattened(field.type().resolved(), offset));
      } else {
        fields.add(new CType.Field(field.name(), field.type(), offset, field.isBitField()));
      }
    }
    return fields;
  }
}
