package lathe.go.syntax;

import java.util.HashMap;
import java.util.Map;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/**
 * Splits a file into tokens, inserts semicolons, and passes on the comments that are directives.
 */
final class Scanner {
  private final Cursor cursor;
  private final Directives directives;
  private final QuotedScanner quoted;
  private final Map<String, String> words = new HashMap<>();

  private Token token = Token.SEMICOLON;
  private Position position = Position.NONE;
  private String text = "";
  private BinaryOp operator = BinaryOp.ADD;
  private LiteralKind literalKind = LiteralKind.INT;
  private boolean malformed;
  private int lastTokenLine;

  Scanner(Cursor cursor, Directives directives) {
    this.cursor = cursor;
    this.directives = directives;
    this.quoted = new QuotedScanner(cursor);
  }

  Token token() {
    return token;
  }

  Position position() {
    return position;
  }

  /** Returns the text of a name or literal, or what a semicolon stands for. */
  String text() {
    return text;
  }

  /** Returns the operator in an operator, assignment operator or increment token. */
  BinaryOp operator() {
    return operator;
  }

  LiteralKind literalKind() {
    return literalKind;
  }

  /** Says whether an error was reported in the current literal. */
  boolean isMalformed() {
    return malformed;
  }

  void next() {
    boolean lineCanEnd = token.canEndLine();
    Token scanned = null;
    while (scanned == null) {
      int code = cursor.current();
      if (code == ' ' || code == '\t' || code == '\r' || (code == '\n' && !lineCanEnd)) {
        cursor.advance();
      } else {
        position = cursor.position();
        scanned = scanToken(code, lineCanEnd);
      }
    }
    token = scanned;
    lastTokenLine = position.physicalLine();
  }

  /** Returns null after skipping a comment or an invalid character. */
  private @Nullable Token scanToken(int code, boolean lineCanEnd) {
    if (code == Cursor.END) {
      return lineCanEnd ? semicolon("EOF") : Token.EOF;
    }
    if (code == '_' || code >= 0x80 || Character.isLetter(code)) {
      return scanWord();
    }
    if (code == '"' || code == '`' || code == '\'' || startsNumber(code)) {
      return scanLiteral(code);
    }
    if (code == '/' && cursor.peek() == '/') {
      scanLineComment();
      return null;
    }
    if (code == '/' && cursor.peek() == '*') {
      return scanGeneralComment() && lineCanEnd ? semicolon("newline") : null;
    }
    return code == '\n' ? endLine() : scanPunctuation(code);
  }

  private boolean startsNumber(int code) {
    return NumberScanner.isDigit(code == '.' ? cursor.peek() : code, 10);
  }

  private Token endLine() {
    cursor.accept('\n');
    return semicolon("newline");
  }

  private Token semicolon(String standsFor) {
    text = standsFor;
    return Token.SEMICOLON;
  }

  private Token scanWord() {
    int start = cursor.offset();
    if (Character.isDigit(cursor.current())) {
      cursor.error("identifier cannot begin with digit " + Cursor.describe(cursor.current()));
    }
    for (int code = cursor.current(); code != Cursor.END; code = cursor.current()) {
      if (code != '_' && !Character.isLetterOrDigit(code)) {
        if (code < 0x80) {
          break;
        }
        cursor.error("invalid character " + Cursor.describe(code) + " in identifier");
      }
      cursor.advance();
    }
    text = words.computeIfAbsent(cursor.textFrom(start), word -> word);
    return Token.ofWord(text);
  }

  private Token scanLiteral(int first) {
    int start = cursor.offset();
    int errorsBefore = cursor.errorCount();
    literalKind = first == '\'' ? LiteralKind.RUNE : LiteralKind.STRING;
    switch (first) {
      case '"' -> quoted.scanString(position);
      case '`' -> quoted.scanRawString(position);
      case '\'' -> quoted.scanRune(position);
      default -> literalKind = new NumberScanner(cursor, position).scan();
    }
    text = cursor.textFrom(start);
    malformed = cursor.errorCount() != errorsBefore;
    return Token.LITERAL;
  }

  private void scanLineComment() {
    cursor.advance();
    cursor.advance();
    int start = cursor.offset();
    boolean mayBeDirective = cursor.current() == 'g' || cursor.current() == 'l';
    while (cursor.current() != '\n' && cursor.current() != Cursor.END) {
      cursor.advance();
    }
    if (mayBeDirective) {
      String comment = cursor.textFrom(start);
      String body = comment.endsWith("\r") ? comment.substring(0, comment.length() - 1) : comment;
      directives.lineComment(position, body, lastTokenLine != position.physicalLine());
    }
  }

  /** Returns whether the comment spans lines. */
  private boolean scanGeneralComment() {
    cursor.advance();
    cursor.advance();
    int start = cursor.offset();
    boolean mayBeDirective = cursor.current() == 'l';
    while (cursor.current() != '*' || cursor.peek() != '/') {
      if (cursor.current() == Cursor.END) {
        cursor.error(position, "comment not terminated");
        return false;
      }
      cursor.advance();
    }
    String body = mayBeDirective ? cursor.textFrom(start) : "";
    cursor.advance();
    cursor.advance();
    directives.generalComment(position, body);
    return cursor.position().physicalLine() != position.physicalLine();
  }

  private @Nullable Token scanPunctuation(int code) {
    cursor.advance();
    return switch (code) {
      case '(' -> Token.LEFT_PAREN;
      case '[' -> Token.LEFT_BRACKET;
      case '{' -> Token.LEFT_BRACE;
      case ')' -> Token.RIGHT_PAREN;
      case ']' -> Token.RIGHT_BRACKET;
      case '}' -> Token.RIGHT_BRACE;
      case ',' -> Token.COMMA;
      case ';' -> semicolon("semicolon");
      case '~' -> Token.TILDE;
      case ':' -> cursor.accept('=') ? Token.DEFINE : Token.COLON;
      case '.' -> scanDots();
      case '+' -> cursor.accept('+') ? with(Token.INC_DEC, BinaryOp.ADD) : arithmetic(BinaryOp.ADD);
      case '-' -> cursor.accept('-') ? with(Token.INC_DEC, BinaryOp.SUB) : arithmetic(BinaryOp.SUB);
      case '*' -> arithmetic(BinaryOp.MUL);
      case '/' -> arithmetic(BinaryOp.DIV);
      case '%' -> arithmetic(BinaryOp.REM);
      case '^' -> arithmetic(BinaryOp.XOR);
      case '|' -> cursor.accept('|') ? plain(BinaryOp.OR_OR) : arithmetic(BinaryOp.OR);
      case '&' ->
          cursor.accept('&')
              ? plain(BinaryOp.AND_AND)
              : arithmetic(cursor.accept('^') ? BinaryOp.AND_NOT : BinaryOp.AND);
      case '<' ->
          cursor.accept('-') ? Token.ARROW : angle('<', BinaryOp.LT, BinaryOp.LE, BinaryOp.SHL);
      case '>' -> angle('>', BinaryOp.GT, BinaryOp.GE, BinaryOp.SHR);
      case '=' -> cursor.accept('=') ? plain(BinaryOp.EQ) : Token.ASSIGN;
      case '!' -> cursor.accept('=') ? plain(BinaryOp.NE) : Token.NOT;
      default -> {
        cursor.error(position, "invalid character " + Cursor.describe(code));
        yield null;
      }
    };
  }

  private Token scanDots() {
    if (cursor.current() != '.' || cursor.peek() != '.') {
      return Token.DOT;
    }
    cursor.advance();
    cursor.advance();
    return Token.DOTS;
  }

  private Token angle(char bracket, BinaryOp strict, BinaryOp orEqual, BinaryOp shift) {
    if (cursor.accept(bracket)) {
      return arithmetic(shift);
    }
    return plain(cursor.accept('=') ? orEqual : strict);
  }

  private Token arithmetic(BinaryOp op) {
    return with(cursor.accept('=') ? Token.OPERATOR_ASSIGN : Token.OPERATOR, op);
  }

  private Token plain(BinaryOp op) {
    return with(Token.OPERATOR, op);
  }

  private Token with(Token kind, BinaryOp op) {
    operator = op;
    return kind;
  }
}
