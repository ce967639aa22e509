package lathe.go.syntax;

import java.util.ArrayList;
import java.util.List;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/**
 * Parses signatures and lists of parameters and type parameters.
 *
 * <p>Whether a lone identifier is a name or a type depends on the rest of its list, so a list is
 * first read as entries, which are then grouped into fields.
 */
final class SignatureParser {
  /** What stands between two commas. */
  private sealed interface Entry {}

  private record Identifier(Expr.Name name) implements Entry {}

  private record Unnamed(Expr type) implements Entry {}

  private record Named(Expr.Name name, Expr type) implements Entry {}

  private final Parser parser;
  private final Tokens tokens;

  SignatureParser(Parser parser) {
    this.parser = parser;
    this.tokens = parser.tokens;
  }

  /** FunctionType = "func" Signature. */
  Expr.FuncType functionType() {
    Position start = tokens.take();
    if (tokens.at(Token.LEFT_BRACKET)) {
      tokens.syntaxError("function type must have no type parameters");
      optionalTypeParameters();
    }
    return signature(start);
  }

  /** Signature = Parameters [ Parameters | Type ]. */
  Expr.FuncType signature(Position start) {
    tokens.expect(Token.LEFT_PAREN);
    List<Field> parameters = parameters(true);
    if (tokens.accept(Token.LEFT_PAREN)) {
      return new Expr.FuncType(start, parameters, parameters(false));
    }
    Expr result = parser.types().optionalType();
    return new Expr.FuncType(
        start, parameters, result == null ? List.of() : List.of(unnamedField(result)));
  }

  /** Parses what follows the opening parenthesis of parameters, results or a receiver. */
  List<Field> parameters(boolean mayBeVariadic) {
    return checkDots(list(Token.RIGHT_PAREN, false, null, null), mayBeVariadic);
  }

  /** TypeParameters = "[" TypeParamList [ "," ] "]". */
  List<Field> optionalTypeParameters() {
    if (!tokens.accept(Token.LEFT_BRACKET)) {
      return List.of();
    }
    if (tokens.at(Token.RIGHT_BRACKET)) {
      tokens.syntaxError("empty type parameter list");
    }
    return typeParametersAfter(null, null);
  }

  /** Parses type parameters, of which a name, and perhaps its constraint, may have been read. */
  List<Field> typeParametersAfter(Expr.@Nullable Name name, @Nullable Expr constraint) {
    return checkDots(list(Token.RIGHT_BRACKET, true, name, constraint), false);
  }

  /** Parses what follows an opening bracket; the fields have names if they are parameters. */
  List<Field> typeArgumentsOrParameters() {
    return checkDots(list(Token.RIGHT_BRACKET, false, null, null), false);
  }

  private List<Field> list(
      Token close, boolean needsNames, Expr.@Nullable Name firstName, @Nullable Expr firstType) {
    List<Entry> entries = new ArrayList<>();
    Runnable nextEntry =
        () -> addEntry(entries, tokens.at(Token.NAME) ? tokens.name() : null, close);
    String context = "parameter list";
    Position end;
    if (firstName == null) {
      end = tokens.list(context, Token.COMMA, close, nextEntry);
    } else {
      if (firstType == null) {
        addEntry(entries, firstName, close);
      } else {
        entries.add(new Named(firstName, firstType));
      }
      end = tokens.restOfList(context, Token.COMMA, close, nextEntry);
    }
    if (needsNames || entries.stream().anyMatch(Named.class::isInstance)) {
      return group(entries, needsNames, end);
    }
    return entries.stream().map(entry -> unnamedField(asType(entry))).toList();
  }

  private static Expr asType(Entry entry) {
    return switch (entry) {
      case Identifier(Expr.Name name) -> name;
      case Unnamed(Expr type) -> type;
      case Named(_, Expr type) -> type;
    };
  }

  private static Field unnamedField(Expr type) {
    return new Field(type.start(), List.of(), type, null);
  }

  /** Parses an entry, of which the leading identifier, if it has one, has been read. */
  private void addEntry(List<Entry> entries, Expr.@Nullable Name name, Token close) {
    TypeParser types = parser.types();
    boolean isConstraint = close == Token.RIGHT_BRACKET;
    boolean nameIsType = false;
    Expr type;
    if (name != null && tokens.at(Token.LEFT_BRACKET)) {
      type = types.instanceOrTypeOf(name);
      nameIsType = type instanceof Expr.Index;
    } else if (name != null && (tokens.at(Token.DOT) || (isConstraint && tokens.at(BinaryOp.OR)))) {
      type = types.typeName(name);
      nameIsType = true;
    } else if (tokens.at(Token.DOTS)) {
      type = new Expr.DotsType(tokens.take(), types.typeOr("... is missing type"));
    } else {
      type = isConstraint && tokens.at(Token.TILDE) ? types.term() : types.optionalType();
    }
    if (type != null) {
      Expr whole = isConstraint ? types.unionAfter(type) : type;
      entries.add(name == null || nameIsType ? new Unnamed(whole) : new Named(name, whole));
    } else if (name != null) {
      entries.add(new Identifier(name));
    } else {
      tokens.expected(close.toString());
      tokens.skipTo(Token.COMMA, close);
    }
  }

  /** Gives each lone identifier the next type in the list. */
  private List<Field> group(List<Entry> entries, boolean areTypeParameters, Position end) {
    List<Field> fields = new ArrayList<>();
    List<Expr.Name> names = new ArrayList<>();
    Position firstNameless = null;
    for (Entry entry : entries) {
      switch (entry) {
        case Identifier(Expr.Name name) -> names.add(name);
        case Named(Expr.Name name, _) -> names.add(name);
        case Unnamed(Expr type) -> {
          names.add(new Expr.Name(type.start(), "_"));
          firstNameless = firstNameless == null ? type.start() : firstNameless;
        }
      }
      if (!(entry instanceof Identifier)) {
        fields.add(new Field(names.getFirst().position(), List.copyOf(names), asType(entry), null));
        names.clear();
      }
    }
    if (firstNameless != null) {
      String missing = areTypeParameters ? "missing type parameter name" : "missing parameter name";
      boolean mayBeArray = areTypeParameters && entries.size() == 1;
      tokens.syntaxError(firstNameless, missing + (mayBeArray ? " or invalid array length" : ""));
    } else if (!names.isEmpty()) {
      tokens.syntaxError(
          end, areTypeParameters ? "missing type constraint" : "missing parameter type");
    }
    if (!names.isEmpty()) {
      fields.add(
          new Field(names.getFirst().position(), List.copyOf(names), new Expr.Bad(end), null));
    }
    return fields;
  }

  /** Reports the first misplaced {@code ...} and removes them all. */
  private List<Field> checkDots(List<Field> fields, boolean mayBeVariadic) {
    List<Field> checked = new ArrayList<>(fields.size());
    boolean reported = false;
    for (Field field : fields) {
      boolean isFinal = checked.size() == fields.size() - 1 && field.names().size() <= 1;
      if (field.type() instanceof Expr.DotsType dots && !(mayBeVariadic && isFinal)) {
        if (!reported) {
          tokens.error(
              dots.position(),
              mayBeVariadic ? "can only use ... with final parameter" : "invalid use of ...");
          reported = true;
        }
        checked.add(new Field(field.position(), field.names(), dots.element(), null));
      } else {
        checked.add(field);
      }
    }
    return List.copyOf(checked);
  }
}
