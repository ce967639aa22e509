package lathe.go.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import lathe.source.Position;

/** The parser's view of the scanner: one token of lookahead, syntax errors and recovery. */
final class Tokens {
  /** Inside a function, recovery never skips the start of one of these statements. */
  private static final Set<Token> STATEMENT_KEYWORDS =
      EnumSet.of(
          Token.BREAK,
          Token.CONST,
          Token.CONTINUE,
          Token.DEFER,
          Token.FALLTHROUGH,
          Token.FOR,
          Token.GO,
          Token.GOTO,
          Token.IF,
          Token.RETURN,
          Token.SELECT,
          Token.SWITCH,
          Token.TYPE,
          Token.VAR);

  private final Cursor cursor;
  private final Scanner scanner;
  private int functionDepth;
  private int lastErrorLine;

  Tokens(Cursor cursor, Directives directives) {
    this.cursor = cursor;
    this.scanner = new Scanner(cursor, directives);
    scanner.next();
  }

  Token current() {
    return scanner.token();
  }

  Position position() {
    return scanner.position();
  }

  BinaryOp operator() {
    return scanner.operator();
  }

  boolean at(Token token) {
    return scanner.token() == token;
  }

  boolean at(BinaryOp op) {
    return at(Token.OPERATOR) && scanner.operator() == op;
  }

  /** Consumes the current token and returns its position. */
  Position take() {
    Position position = scanner.position();
    scanner.next();
    return position;
  }

  boolean accept(Token token) {
    boolean present = at(token);
    if (present) {
      scanner.next();
    }
    return present;
  }

  /** Consumes one token, which should be {@code token}, and returns its position. */
  Position expect(Token token) {
    if (!at(token)) {
      expected(token.toString());
    }
    return take();
  }

  Expr.Name name() {
    String value = at(Token.NAME) ? scanner.text() : "_";
    return new Expr.Name(expect(Token.NAME), value);
  }

  /** IdentifierList = identifier { "," identifier }. */
  List<Expr.Name> namesAfter(Expr.Name first) {
    List<Expr.Name> names = new ArrayList<>();
    names.add(first);
    while (accept(Token.COMMA)) {
      names.add(name());
    }
    return List.copyOf(names);
  }

  /** Consumes the current token, which is a literal. */
  Expr literal() {
    Expr literal =
        scanner.isMalformed()
            ? bad()
            : new Expr.BasicLit(position(), scanner.literalKind(), scanner.text());
    scanner.next();
    return literal;
  }

  Expr bad() {
    return new Expr.Bad(position());
  }

  /** Parses separated items up to and including {@code close}, and returns the position of that. */
  Position list(String context, Token separator, Token close, Runnable item) {
    if (at(close) || at(Token.EOF)) {
      return expect(close);
    }
    item.run();
    return restOfList(context, separator, close, item);
  }

  /** Continues a {@link #list} whose first item has been parsed. */
  Position restOfList(String context, Token separator, Token close, Runnable item) {
    while (accept(separator)) {
      if (at(close) || at(Token.EOF)) {
        return expect(close);
      }
      item.run();
    }
    if (!at(close)) {
      unexpected("in " + context + "; possibly missing " + separator + " or " + close);
      skipTo(Token.RIGHT_PAREN, Token.RIGHT_BRACKET, Token.RIGHT_BRACE);
    }
    return at(close) ? take() : position();
  }

  <T> T insideFunction(Supplier<T> body) {
    functionDepth++;
    T result = body.get();
    functionDepth--;
    return result;
  }

  boolean isInsideFunction() {
    return functionDepth > 0;
  }

  /** Recovers from an error by skipping to one of {@code stops}. */
  void skipTo(Token... stops) {
    Set<Token> wanted = EnumSet.of(Token.EOF);
    Collections.addAll(wanted, stops);
    if (isInsideFunction()) {
      wanted.addAll(STATEMENT_KEYWORDS);
    }
    while (!wanted.contains(current())) {
      scanner.next();
    }
  }

  void expected(String what) {
    syntaxError("unexpected " + describe() + ", expected " + what);
  }

  void unexpected(String where) {
    syntaxError("unexpected " + describe() + " " + where);
  }

  void syntaxError(String message) {
    syntaxError(position(), message);
  }

  /** Reports an error unless it probably follows from one on the same line or an early end. */
  void syntaxError(Position position, String message) {
    if (position.physicalLine() != lastErrorLine && !(at(Token.EOF) && hasErrors())) {
      lastErrorLine = position.physicalLine();
      cursor.error(position, "syntax error: " + message);
    }
  }

  /** Reports an error that leaves the parser in step with the text. */
  void error(Position position, String message) {
    cursor.error(position, message);
  }

  boolean hasErrors() {
    return cursor.errorCount() > 0;
  }

  /** Names the current token in a message. */
  String describe() {
    return switch (current()) {
      case NAME, LITERAL -> current() + " " + scanner.text();
      case SEMICOLON -> scanner.text();
      case OPERATOR -> operator().toString();
      case OPERATOR_ASSIGN -> operator() + "=";
      case INC_DEC -> operator().toString().repeat(2);
      default -> current().toString();
    };
  }
}
