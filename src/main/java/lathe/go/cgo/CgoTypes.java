package lathe.go.cgo;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import lathe.clang.CType;
import org.jspecify.annotations.Nullable;

/** Gives C's types the names {@code _Ctype_…}, and collects their declarations for one package. */
final class CgoTypes {
  static final String PREFIX = "_Ctype_";
  static final String VOID = PREFIX + "void";

  /** The types that Go code names in one word though C takes several. */
  static final Map<String, String> SHORT_NAMES =
      Map.of(
          "schar", "signed char",
          "uchar", "unsigned char",
          "ushort", "unsigned short",
          "uint", "unsigned int",
          "ulong", "unsigned long",
          "longlong", "long long",
          "ulonglong", "unsigned long long",
          "complexfloat", "_Complex float",
          "complexdouble", "_Complex double");

  private static final String INCOMPLETE = "_cgopackage.Incomplete";
  private static final String GO_STRING = "_GoString_";

  /** Handles of JNI and EGL, which are declared as pointers but need not be addresses. */
  private static final Set<String> HANDLES = Set.of("jobject", "EGLDisplay", "EGLConfig");

  private final SortedMap<String, String> declarations = new TreeMap<>(Map.of(VOID, "[0]byte"));
  private final Map<String, GoType> structs = new HashMap<>();
  private final Map<String, String> anonymousTags = new HashMap<>();

  /** What pointers lead to. It waits, since a struct may be reached while it is being laid out. */
  private final Queue<CType> pointedTo = new ArrayDeque<>();

  /** Translates a type, and declares all that it mentions. */
  String of(CType type) {
    try {
      String text = translate(type).text();
      while (!pointedTo.isEmpty()) {
        translate(pointedTo.remove());
      }
      return text;
    } finally {
      pointedTo.clear();
    }
  }

  /** Translates the type of a parameter, which accepts what C would convert without a cast. */
  String ofParameter(CType type) {
    CType resolved = type.resolved();
    return switch (resolved.kind()) {
      case ARRAY -> "*" + of(resolved.element());
      case FUNCTION -> "*[0]byte";
      case POINTER -> of(isHandle(type) || pointsToVoid(resolved) ? type : resolved);
      default -> of(type);
    };
  }

  /** Returns the Go name for a type that Go code calls {@code C.name}. */
  String name(String name, CType type) {
    String text = of(type);
    if (!text.equals(PREFIX + name)) {
      declarations.putIfAbsent(PREFIX + name, "= " + text);
    }
    return PREFIX + name;
  }

  void writeTo(StringBuilder out) {
    declarations.forEach((name, text) -> out.append("type %s %s\n\n".formatted(name, text)));
  }

  static boolean isHandle(CType type) {
    return type.kind() == CType.Kind.TYPEDEF
        && ((HANDLES.contains(type.typedefName()) && isOpaquePointer(type.aliased()))
            || isHandle(type.aliased()));
  }

  private static boolean isOpaquePointer(CType type) {
    return type.kind() == CType.Kind.POINTER && (pointsToVoid(type) || type.element().size() <= 0);
  }

  static boolean pointsToVoid(CType pointer) {
    return pointer.element().resolved().kind() == CType.Kind.VOID;
  }

  static boolean isGoString(CType type) {
    return type.kind() == CType.Kind.TYPEDEF
        && (type.typedefName().equals(GO_STRING) || isGoString(type.aliased()));
  }

  private GoType translate(CType type) {
    return switch (type.kind()) {
      case VOID -> GoType.bytes(0).named(VOID);
      case FUNCTION -> GoType.bytes(0);
      case POINTER ->
          GoType.word(pointsToVoid(type) ? "unsafe.Pointer" : "*" + mention(type.element()));
      case ARRAY -> translate(type.element()).array(type.length());
      case TYPEDEF -> typedef(type);
      case STRUCT -> struct(type);
      case UNION -> type.size() < 0 ? incomplete(tagged("union", type)) : GoType.bytes(type.size());
      case ENUM -> GoType.number(type);
      default -> declare(PREFIX + shortName(type), GoType.number(type));
    };
  }

  /** Returns the text of a type whose layout is not needed yet. */
  private String mention(CType type) {
    CType resolved = type.resolved();
    if (resolved.kind() == CType.Kind.ARRAY && type.kind() == CType.Kind.ARRAY) {
      return "[" + type.length() + "]" + mention(type.element());
    }
    if (resolved.kind() != CType.Kind.STRUCT && resolved.kind() != CType.Kind.ARRAY) {
      return translate(type).text();
    }
    pointedTo.add(type);
    return type.kind() == CType.Kind.TYPEDEF ? PREFIX + type.typedefName() : tagged("struct", type);
  }

  private static String shortName(CType number) {
    String spelling = number.unqualified().spelling();
    return SHORT_NAMES.entrySet().stream()
        .filter(entry -> entry.getValue().equals(spelling))
        .map(Map.Entry::getKey)
        .findAny()
        .orElse(spelling.equals("bool") ? "_Bool" : spelling.replace(" ", ""));
  }

  private GoType typedef(CType type) {
    String name = type.typedefName();
    if (name.equals(GO_STRING)) {
      declarations.put(PREFIX + name, "= string");
      return new GoType("string", type.size(), type.alignment());
    }
    boolean isFirstHandle = isHandle(type) && !isHandle(type.aliased());
    GoType aliased = isFirstHandle ? GoType.word("uintptr") : translate(type.aliased());
    return SHORT_NAMES.containsKey(name) ? aliased : declare(PREFIX + name, aliased);
  }

  private GoType declare(String name, GoType type) {
    boolean isAlias = type.text().startsWith(PREFIX) || type.text().startsWith("*" + PREFIX);
    declarations.putIfAbsent(name, (isAlias ? "= " : "") + type.text());
    return type.named(name);
  }

  private GoType incomplete(String name) {
    declarations.putIfAbsent(name, INCOMPLETE);
    return GoType.bytes(0).named(name);
  }

  private GoType struct(CType type) {
    String name = tagged("struct", type);
    if (type.size() < 0) {
      return incomplete(name);
    }
    GoType known = structs.get(name);
    if (known == null) {
      var layout = new StructLayout(type.fields(), type.size(), false, this::translate);
      declarations.put(name, structText(layout));
      known = layout.as(name);
      structs.put(name, known);
    }
    return known;
  }

  private static String structText(StructLayout layout) {
    var taken = new HashSet<@Nullable String>();
    layout.members().forEach(member -> taken.add(member.name()));
    var text = new StringBuilder("struct {\n");
    int anonymous = 0;
    for (StructLayout.Member member : layout.members()) {
      String name = member.name() == null ? "_" : member.name();
      if (name.isEmpty()) {
        name = "anon" + anonymous++;
      } else if (StructLayout.isKeyword(name)) {
        do {
          name = "_" + name;
        } while (taken.contains(name));
      }
      text.append('\t').append(name).append(' ').append(member.type().text()).append('\n');
    }
    return text.append('}').toString();
  }

  /** A type without a tag gets a number, which is the same in each file that includes it. */
  private String tagged(String keyword, CType type) {
    return PREFIX + keyword + "_" + type.tag().orElseGet(() -> anonymousTag(type));
  }

  private String anonymousTag(CType type) {
    var key = new StringBuilder(type.declaration().type().spelling());
    type.fields().forEach(f -> key.append(';').append(f.type().spelling()).append(f.name()));
    return anonymousTags.computeIfAbsent(key.toString(), _ -> "__" + anonymousTags.size());
  }
}
