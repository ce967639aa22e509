package lathe.go.types;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Writes types in Go's syntax for people to read; the text does not identify a type. */
public final class TypePrinter {
  /** Aliases can build types whose text is exponential in the size of the source. */
  private static final int LONGEST_TEXT = 4000;

  private final Function<GoPackage, String> qualifier;
  private final Map<BasicType, String> spellings;
  private final StringBuilder out = new StringBuilder();

  private TypePrinter(Function<GoPackage, String> qualifier, Map<BasicType, String> spellings) {
    this.qualifier = qualifier;
    this.spellings = spellings;
  }

  /**
   * Prints a type.
   *
   * @param qualifier names each package; an empty name is left out
   * @param spellings other names for basic types, such as {@code byte}
   */
  public static String print(
      Type type, Function<GoPackage, String> qualifier, Map<BasicType, String> spellings) {
    TypePrinter printer = new TypePrinter(qualifier, spellings);
    printer.type(type);
    return printer.out.toString();
  }

  static String qualified(Type type) {
    return print(type, GoPackage::path, Map.of());
  }

  @SuppressWarnings("ReferenceEquality")
  private void type(Type type) {
    if (out.length() > LONGEST_TEXT) {
      out.append('…');
      return;
    }
    switch (type) {
      case BasicType basic -> out.append(spellings.getOrDefault(basic, basic.toString()));
      case TypeParam _ -> out.append(type);
      case PointerType pointer -> prefixed("*", pointer.element());
      case SliceType slice -> prefixed("[]", slice.element());
      case ArrayType array -> prefixed("[" + array.length() + "]", array.element());
      case MapType map -> {
        prefixed("map[", map.key());
        prefixed("]", map.element());
      }
      case ChanType channel -> channel(channel);
      case StructType struct -> list("struct{", struct.fields(), "; ", "}", this::field);
      case Signature signature -> signature("func", signature);
      case InterfaceType literal when literal == Universe.ANY -> out.append("any");
      case InterfaceType literal -> interfaceType(literal);
      case Tuple tuple -> list("(", tuple.types(), ", ", ")", this::type);
      case Union union ->
          list(
              "", union.terms(), " | ", "", term -> prefixed(term.tilde() ? "~" : "", term.type()));
      case NamedType named -> named(named);
    }
  }

  private void prefixed(String prefix, Type type) {
    out.append(prefix);
    type(type);
  }

  private void channel(ChanType channel) {
    boolean ambiguous =
        channel.direction() == ChanType.Direction.BOTH
            && channel.element() instanceof ChanType inner
            && inner.direction() == ChanType.Direction.RECEIVE;
    out.append(
        switch (channel.direction()) {
          case BOTH -> "chan ";
          case SEND -> "chan<- ";
          case RECEIVE -> "<-chan ";
        });
    prefixed(ambiguous ? "(" : "", channel.element());
    out.append(ambiguous ? ")" : "");
  }

  private void field(Var field) {
    prefixed(field.isEmbedded() ? "" : field.name() + " ", field.type());
    if (!field.tag().isEmpty()) {
      out.append(" \"").append(field.tag().replace("\"", "\\\"")).append('"');
    }
  }

  private void interfaceType(InterfaceType type) {
    List<Func> methods = type.declaredMethods();
    String open = type.isImplicit() ? "" : "interface{";
    list(open, methods, "; ", "", method -> signature(method.name(), method.signature()));
    String between = methods.isEmpty() || type.embedded().isEmpty() ? "" : "; ";
    list(between, type.embedded(), "; ", type.isImplicit() ? "" : "}", this::type);
  }

  private void signature(String name, Signature signature) {
    out.append(name);
    typeParams(signature.typeParams());
    variables(signature.params(), signature.variadic());
    List<Var> results = signature.results();
    if (results.size() == 1 && results.getFirst().name().isEmpty()) {
      prefixed(" ", results.getFirst().type());
    } else if (!results.isEmpty()) {
      out.append(' ');
      variables(results, false);
    }
  }

  private void variables(List<Var> variables, boolean variadic) {
    out.append('(');
    for (int i = 0; i < variables.size(); i++) {
      Var variable = variables.get(i);
      out.append(i > 0 ? ", " : "").append(variable.name());
      out.append(variable.name().isEmpty() ? "" : " ");
      if (variadic && i == variables.size() - 1 && variable.type() instanceof SliceType slice) {
        prefixed("...", slice.element());
      } else {
        type(variable.type());
      }
    }
    out.append(')');
  }

  private void typeParams(List<TypeParam> params) {
    if (!params.isEmpty()) {
      list("[", params, ", ", "]", param -> prefixed(param + " ", param.constraint()));
    }
  }

  private void named(NamedType type) {
    GoPackage pkg = type.symbol().pkg();
    String prefix = pkg == null ? "" : qualifier.apply(pkg);
    out.append(prefix).append(prefix.isEmpty() ? "" : ".").append(type.name());
    if (!type.typeArgs().isEmpty()) {
      list("[", type.typeArgs(), ", ", "]", this::type);
    } else if (type.isGeneric()) {
      // Constraints may mention the type, but only with arguments.
      typeParams(type.typeParams());
    }
  }

  private <T> void list(
      String open, List<T> items, String separator, String close, Consumer<T> printer) {
    out.append(open);
    for (int i = 0; i < items.size(); i++) {
      out.append(i > 0 ? separator : "");
      printer.accept(items.get(i));
    }
    out.append(close);
  }
}
