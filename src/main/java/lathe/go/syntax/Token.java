package lathe.go.syntax;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The kinds of token. */
enum Token {
  EOF("EOF"),
  NAME("name"),
  LITERAL("literal"),
  /** Any {@link BinaryOp}; some of them are unary operators too. */
  OPERATOR("operator"),
  OPERATOR_ASSIGN("op="),
  INC_DEC("++"),
  NOT("!"),
  TILDE("~"),
  ASSIGN("="),
  DEFINE(":="),
  ARROW("<-"),
  LEFT_PAREN("("),
  LEFT_BRACKET("["),
  LEFT_BRACE("{"),
  RIGHT_PAREN(")"),
  RIGHT_BRACKET("]"),
  RIGHT_BRACE("}"),
  COMMA("comma"),
  SEMICOLON("semicolon or newline"),
  COLON(":"),
  DOT("."),
  DOTS("..."),
  BREAK,
  CASE,
  CHAN,
  CONST,
  CONTINUE,
  DEFAULT,
  DEFER,
  ELSE,
  FALLTHROUGH,
  FOR,
  FUNC,
  GO,
  GOTO,
  IF,
  IMPORT,
  INTERFACE,
  MAP,
  PACKAGE,
  RANGE,
  RETURN,
  SELECT,
  STRUCT,
  SWITCH,
  TYPE,
  VAR;

  private static final Map<String, Token> KEYWORDS =
      Arrays.stream(values())
          .filter(token -> token.isKeyword)
          .collect(Collectors.toUnmodifiableMap(Token::spelling, token -> token));

  private static final Set<Token> LINE_ENDERS =
      EnumSet.of(
          NAME,
          LITERAL,
          INC_DEC,
          RIGHT_PAREN,
          RIGHT_BRACKET,
          RIGHT_BRACE,
          BREAK,
          CONTINUE,
          FALLTHROUGH,
          RETURN);

  private final String spelling;
  private final boolean isKeyword;

  Token(String spelling) {
    this.spelling = spelling;
    this.isKeyword = false;
  }

  Token() {
    this.spelling = name().toLowerCase(Locale.ROOT);
    this.isKeyword = true;
  }

  /** Returns the keyword that {@code word} spells, or {@link #NAME}. */
  static Token ofWord(String word) {
    return KEYWORDS.getOrDefault(word, NAME);
  }

  String spelling() {
    return spelling;
  }

  /** Says whether a line break after this token stands for a semicolon. */
  boolean canEndLine() {
    return LINE_ENDERS.contains(this);
  }

  @Override
  public String toString() {
    return isKeyword ? "keyword " + spelling : spelling;
  }
}
