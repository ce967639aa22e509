package lathe.go.lower.meta;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.Func;
import lathe.go.types.GoPackage;
import lathe.go.types.InterfaceType;
import lathe.go.types.MapType;
import lathe.go.types.NamedType;
import lathe.go.types.PointerType;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Symbol;
import lathe.go.types.Tuple;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Types;
import lathe.go.types.Union;
import lathe.go.types.Var;

/** Spells types in one of the three ways that reach an executable. */
final class TypeStrings {
  /** Who reads the spelling. */
  enum Style {
    /** {@code reflect.Type.String}, which different types may share. */
    REFLECT,
    /** A type argument inside such a string; identical types, and only they, agree. */
    ARGUMENT,
    /** The same within a symbol: of bounded length, and free of awkward characters. */
    LINK
  }

  private final Style style;
  private final TypeStrings arguments;
  private final Map<Type, String> known = new HashMap<>();

  TypeStrings(Style style) {
    this.style = style;
    this.arguments = style == Style.REFLECT ? new TypeStrings(Style.ARGUMENT) : this;
  }

  String of(Type type) {
    String text = known.get(type);
    if (text == null) {
      text = style == Style.LINK ? Spelling.abbreviate(spell(type)) : spell(type);
      known.put(type, text);
    }
    return text;
  }

  /** Returns the name of a type without its package. */
  String localName(NamedType type) {
    List<String> lists = new ArrayList<>();
    for (List<Type> list : List.of(type.enclosingTypeArgs(), type.typeArgs())) {
      if (!list.isEmpty()) {
        lists.add(arguments.list(list));
      }
    }
    return type.name()
        + (lists.isEmpty() ? "" : "[" + String.join(";", lists) + "]")
        + (type.localOrdinal() == 0 || style == Style.REFLECT ? "" : "·" + type.localOrdinal());
  }

  String list(List<Type> types) {
    return types.stream().map(this::of).collect(joining(","));
  }

  private String spell(Type type) {
    return switch (type) {
      case BasicType basic -> basic.defaultType().toString();
      case NamedType named -> qualifier(named.symbol()) + localName(named);
      case PointerType pointer -> "*" + of(pointer.element());
      case SliceType slice -> "[]" + of(slice.element());
      case ArrayType array -> "[" + array.length() + "]" + of(array.element());
      case MapType map -> "map[" + of(map.key()) + "]" + of(map.element());
      case ChanType channel -> channel(channel);
      case Signature signature -> "func" + signature(signature);
      case StructType struct ->
          braces("struct", struct.fields().stream().map(this::field).toList());
      case InterfaceType literal ->
          braces("interface", literal.methods().stream().map(this::method).toList());
      case Tuple _, TypeParam _, Union _ ->
          throw new IllegalArgumentException(type + " is not the type of any value");
    };
  }

  private String qualifier(Symbol symbol) {
    GoPackage pkg = symbol.pkg();
    if (pkg == null) {
      return "";
    }
    return (style == Style.REFLECT ? pkg.name() : Symbols.prefix(pkg.path())) + ".";
  }

  private String memberName(Symbol member) {
    return member.isExported() ? member.name() : qualifier(member) + member.name();
  }

  private String channel(ChanType channel) {
    String element = of(channel.element());
    return switch (channel.direction()) {
      case RECEIVE -> "<-chan " + element;
      case SEND -> "chan<- " + element;
      case BOTH -> element.startsWith("<-") ? "chan (" + element + ")" : "chan " + element;
    };
  }

  private String signature(Signature signature) {
    List<String> parameters = new ArrayList<>();
    signature.params().forEach(parameter -> parameters.add(of(parameter.type())));
    if (signature.variadic()) {
      SliceType rest = (SliceType) signature.params().getLast().type().underlying();
      parameters.set(parameters.size() - 1, "..." + of(rest.element()));
    }
    String head = "(" + String.join(", ", parameters) + ")";
    String results = signature.resultTypes().stream().map(this::of).collect(joining(", "));
    return switch (signature.results().size()) {
      case 0 -> head;
      case 1 -> head + " " + results;
      default -> head + " (" + results + ")";
    };
  }

  private static String braces(String keyword, List<String> members) {
    return keyword + (members.isEmpty() ? " {}" : " { " + String.join("; ", members) + " }");
  }

  private String method(Func method) {
    return memberName(method) + signature(method.signature());
  }

  private String field(Var field) {
    String text = fieldLabel(field) + of(field.type());
    String tag = field.tag();
    if (tag.isEmpty()) {
      return text;
    }
    return style == Style.LINK
        ? text + " \"" + Spelling.escape(tag, tag.length()) + "\""
        : text + " " + Spelling.quote(tag);
  }

  private String fieldLabel(Var field) {
    if (style == Style.REFLECT) {
      return field.isEmbedded() ? "" : field.name() + " ";
    }
    if (!field.isEmbedded()) {
      return memberName(field) + " ";
    }
    // An alias lets an embedded field have a name that its type does not imply.
    boolean implied =
        Types.withoutPointer(field.type()) instanceof NamedType named
            && field.answersTo(named.symbol().pkg(), localName(named));
    return implied ? "" : memberName(field) + " = ";
  }
}
