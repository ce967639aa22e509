package lathe.go.syntax;

import java.util.ArrayList;
import java.util.List;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Parses types, where the grammar allows nothing else. Parentheses leave no node there. */
final class TypeParser {
  private final Parser parser;
  private final Tokens tokens;

  TypeParser(Parser parser) {
    this.parser = parser;
    this.tokens = parser.tokens;
  }

  /** Type = TypeName [ TypeArgs ] | TypeLit | "(" Type ")". */
  Expr type() {
    Expr type = optionalType();
    if (type == null) {
      type = tokens.bad();
      tokens.expected("type");
      tokens.skipTo(
          Token.COMMA,
          Token.COLON,
          Token.SEMICOLON,
          Token.RIGHT_PAREN,
          Token.RIGHT_BRACKET,
          Token.RIGHT_BRACE);
    }
    return type;
  }

  @Nullable Expr optionalType() {
    int outer = parser.nesting.enter();
    Expr type =
        switch (tokens.current()) {
          case NAME -> typeName(tokens.name());
          case OPERATOR -> tokens.at(BinaryOp.MUL) ? new Expr.Star(tokens.take(), type()) : null;
          case LEFT_BRACKET -> arrayOrSliceType(tokens.take());
          case FUNC -> parser.signatures().functionType();
          case ARROW, CHAN -> channelType();
          case MAP -> mapType();
          case STRUCT -> structType();
          case INTERFACE -> interfaceType();
          case LEFT_PAREN -> typeBetween(Token.LEFT_PAREN, Token.RIGHT_PAREN);
          default -> null;
        };
    parser.nesting.leave(outer);
    return type;
  }

  private Expr typeBetween(Token open, Token close) {
    tokens.expect(open);
    Expr type = type();
    tokens.expect(close);
    return type;
  }

  /** Parses the rest of a type name: [ "." identifier ] [ TypeArgs ]. */
  Expr typeName(Expr.Name first) {
    Expr name =
        tokens.at(Token.DOT) ? new Expr.Selector(tokens.take(), first, tokens.name()) : first;
    if (!tokens.at(Token.LEFT_BRACKET)) {
      return name;
    }
    Position open = tokens.take();
    if (tokens.at(Token.RIGHT_BRACKET)) {
      tokens.expected("type argument list");
      return new Expr.Index(open, name, List.of(new Expr.Bad(tokens.take())));
    }
    List<Expr> arguments = typeListAfter(type());
    tokens.expect(Token.RIGHT_BRACKET);
    return new Expr.Index(open, name, arguments);
  }

  /** Parses the rest of a list of types, which may end in a comma. */
  List<Expr> typeListAfter(Expr first) {
    List<Expr> list = new ArrayList<>();
    for (Expr next = first;
        next != null;
        next = tokens.accept(Token.COMMA) ? optionalType() : null) {
      list.add(next);
    }
    return List.copyOf(list);
  }

  /** Parses what follows the opening bracket of an array or slice type. */
  Expr arrayOrSliceType(Position open) {
    if (tokens.accept(Token.RIGHT_BRACKET)) {
      return new Expr.SliceType(open, type());
    }
    ExprParser expressions = parser.expressions();
    return arrayType(
        open, tokens.accept(Token.DOTS) ? null : expressions.enclosed(expressions::expression));
  }

  /** Parses what follows the length of an array type. */
  Expr arrayType(Position open, @Nullable Expr length) {
    if (tokens.at(Token.COMMA)) {
      tokens.syntaxError("unexpected comma; expected ]");
      tokens.take();
    }
    tokens.expect(Token.RIGHT_BRACKET);
    return new Expr.ArrayType(open, length, type());
  }

  /**
   * Parses the bracket after the first name of a field or parameter. The result is an {@link
   * Expr.Index} of {@code name} if that is a generic type, and otherwise the type of {@code name}.
   */
  Expr instanceOrTypeOf(Expr.Name name) {
    Position open = tokens.take();
    if (tokens.at(Token.RIGHT_BRACKET)) {
      return arrayOrSliceType(open);
    }
    ExprParser.Indices indices = parser.expressions().indices();
    tokens.expect(Token.RIGHT_BRACKET);
    Expr element = indices.hasComma() ? null : optionalType();
    return element == null
        ? new Expr.Index(open, name, indices.items())
        : new Expr.ArrayType(open, indices.items().getFirst(), element);
  }

  /** ChannelType = ( "chan" | "chan" "&lt;-" | "&lt;-" "chan" ) ElementType. */
  private Expr channelType() {
    Position start = tokens.position();
    boolean receives = tokens.accept(Token.ARROW);
    tokens.expect(Token.CHAN);
    ChanDir direction =
        receives ? ChanDir.RECEIVE : tokens.accept(Token.ARROW) ? ChanDir.SEND : ChanDir.BOTH;
    return new Expr.ChanType(start, direction, typeOr("missing channel element type"));
  }

  /** Parses a type, or reports {@code message} and skips nothing. */
  Expr typeOr(String message) {
    Expr type = optionalType();
    if (type == null) {
      tokens.syntaxError(message);
      return tokens.bad();
    }
    return type;
  }

  /** MapType = "map" "[" KeyType "]" ElementType. */
  private Expr mapType() {
    return new Expr.MapType(
        tokens.take(), typeBetween(Token.LEFT_BRACKET, Token.RIGHT_BRACKET), type());
  }

  /** StructType = "struct" "{" { FieldDecl ";" } "}". */
  private Expr structType() {
    Position start = tokens.take();
    tokens.expect(Token.LEFT_BRACE);
    List<Field> fields = new ArrayList<>();
    tokens.list("struct type", Token.SEMICOLON, Token.RIGHT_BRACE, () -> fields.add(fieldDecl()));
    return new Expr.StructType(start, List.copyOf(fields));
  }

  /** FieldDecl = ( IdentifierList Type | EmbeddedField ) [ Tag ]. */
  private Field fieldDecl() {
    Position start = tokens.position();
    if (tokens.at(BinaryOp.MUL) || tokens.at(Token.LEFT_PAREN)) {
      return new Field(start, List.of(), embeddedField(true), tag());
    }
    if (!tokens.at(Token.NAME)) {
      tokens.expected("field name or embedded type");
      tokens.skipTo(Token.SEMICOLON, Token.RIGHT_BRACE);
      return new Field(start, List.of(), new Expr.Bad(start), null);
    }
    Expr.Name name = tokens.name();
    return switch (tokens.current()) {
      case DOT, LITERAL, SEMICOLON, RIGHT_BRACE ->
          new Field(start, List.of(), typeName(name), tag());
      case LEFT_BRACKET -> {
        Expr type = instanceOrTypeOf(name);
        yield new Field(start, type instanceof Expr.Index ? List.of() : List.of(name), type, tag());
      }
      default -> new Field(start, tokens.namesAfter(name), type(), tag());
    };
  }

  /** EmbeddedField = [ "*" ] TypeName [ TypeArgs ]. */
  private Expr embeddedField(boolean starAllowed) {
    boolean parenthesized = tokens.at(Token.LEFT_PAREN);
    if (parenthesized) {
      tokens.syntaxError("cannot parenthesize embedded type");
      tokens.take();
    }
    Expr type;
    if (starAllowed && tokens.at(BinaryOp.MUL)) {
      type = new Expr.Star(tokens.take(), embeddedField(false));
    } else if (tokens.at(Token.NAME)) {
      type = typeName(tokens.name());
    } else {
      type = tokens.bad();
      tokens.expected("name");
      tokens.skipTo(Token.SEMICOLON, Token.RIGHT_BRACE);
    }
    if (parenthesized) {
      tokens.accept(Token.RIGHT_PAREN);
    }
    return type;
  }

  private Expr.@Nullable BasicLit tag() {
    if (!tokens.at(Token.LITERAL) || !(tokens.literal() instanceof Expr.BasicLit tag)) {
      return null;
    }
    if (tag.kind() != LiteralKind.STRING) {
      tokens.syntaxError(tag.position(), "struct field tag must be a string");
      return null;
    }
    return tag;
  }

  /** InterfaceType = "interface" "{" { InterfaceElem ";" } "}". */
  private Expr interfaceType() {
    Position start = tokens.take();
    tokens.expect(Token.LEFT_BRACE);
    List<Field> elements = new ArrayList<>();
    tokens.list(
        "interface type",
        Token.SEMICOLON,
        Token.RIGHT_BRACE,
        () -> elements.add(interfaceElement()));
    return new Expr.InterfaceType(start, List.copyOf(elements));
  }

  /** InterfaceElem = MethodName Signature | TypeElem. */
  private Field interfaceElement() {
    Position start = tokens.position();
    if (!tokens.at(Token.NAME)) {
      return new Field(start, List.of(), unionAfter(term()), null);
    }
    Expr.Name name = tokens.name();
    Expr embedded =
        switch (tokens.current()) {
          case LEFT_PAREN -> null;
          case LEFT_BRACKET -> embeddedInstance(name);
          default -> typeName(name);
        };
    return embedded == null
        ? new Field(start, List.of(name), parser.signatures().signature(tokens.position()), null)
        : new Field(start, List.of(), unionAfter(embedded), null);
  }

  /** Parses type arguments; returns null if they turn out to be a method's type parameters. */
  private @Nullable Expr embeddedInstance(Expr.Name name) {
    Position open = tokens.take();
    if (tokens.at(Token.RIGHT_BRACKET)) {
      Position close = tokens.take();
      boolean isMethod = tokens.at(Token.LEFT_PAREN);
      tokens.error(close, "empty type " + (isMethod ? "parameter" : "argument") + " list");
      return isMethod ? null : name;
    }
    List<Field> items = parser.signatures().typeArgumentsOrParameters();
    if (items.isEmpty()) {
      return tokens.at(Token.LEFT_PAREN) ? null : name;
    }
    if (!items.getFirst().names().isEmpty()) {
      tokens.error(open, "interface method must have no type parameters");
      return null;
    }
    return new Expr.Index(open, name, items.stream().map(Field::type).toList());
  }

  /** Parses the rest of TypeElem = TypeTerm { "|" TypeTerm }. */
  Expr unionAfter(Expr first) {
    int outer = parser.nesting.enter();
    Expr union = first;
    while (tokens.at(BinaryOp.OR)) {
      parser.nesting.addLink();
      union = new Expr.Binary(tokens.take(), BinaryOp.OR, union, term());
    }
    parser.nesting.leave(outer);
    return union;
  }

  /** TypeTerm = Type | "~" Type. */
  Expr term() {
    if (tokens.at(Token.TILDE)) {
      return new Expr.Unary(tokens.take(), UnaryOp.TILDE, type());
    }
    Expr type = optionalType();
    if (type == null) {
      type = tokens.bad();
      tokens.expected("~ term or type");
      tokens.skipTo(
          Token.OPERATOR,
          Token.TILDE,
          Token.SEMICOLON,
          Token.RIGHT_PAREN,
          Token.RIGHT_BRACKET,
          Token.RIGHT_BRACE);
    }
    return type;
  }
}
