package lathe.go.export;

/** The first number of each encoded thing, which says what follows. */
final class Tags {
  /** A package-level declaration. */
  enum Declaration {
    CONST,
    VAR,
    FUNC,
    ALIAS,
    DEFINED_TYPE
  }

  /** A constant. */
  enum Value {
    NONE,
    UNKNOWN,
    BOOL,
    SMALL_INT,
    INT,
    REAL,
    COMPLEX,
    STRING
  }

  /** A type. */
  enum OfType {
    /** One that came earlier in the section. */
    KNOWN,
    BASIC,
    ANY,
    /** The underlying type of {@code comparable}. */
    COMPARABLE,
    /** A predeclared or package-level defined type. */
    DECLARED,
    LOCAL,
    INSTANCE,
    PARAMETER,
    POINTER,
    SLICE,
    ARRAY,
    MAP,
    CHAN,
    STRUCT,
    SIGNATURE,
    INTERFACE,
    IMPLICIT_INTERFACE,
    TUPLE,
    UNION
  }

  /** A symbol. */
  enum OfSymbol {
    NONE,
    /** One that came earlier in the section. */
    KNOWN,
    PREDECLARED,
    PACKAGE_LEVEL,
    METHOD,
    INTERFACE_METHOD,
    VAR,
    CONST,
    ALIAS,
    /** The name of a local type or of a type parameter. */
    NAME_OF_TYPE,
    LABEL,
    PACKAGE_NAME
  }

  /** An expression. */
  enum OfExpr {
    NONE,
    NAME,
    BASIC_LIT,
    COMPOSITE_LIT,
    KEY_VALUE,
    FUNC_LIT,
    PAREN,
    SELECTOR,
    INDEX,
    SLICE,
    TYPE_ASSERT,
    CALL,
    STAR,
    UNARY,
    BINARY,
    ARRAY_TYPE,
    SLICE_TYPE,
    DOTS_TYPE,
    STRUCT_TYPE,
    INTERFACE_TYPE,
    FUNC_TYPE,
    MAP_TYPE,
    CHAN_TYPE
  }

  /** A statement. */
  enum OfStmt {
    NONE,
    EMPTY,
    BLOCK,
    DECL,
    LABELED,
    EXPR,
    SEND,
    INC_DEC,
    ASSIGN,
    DEFINE,
    OP_ASSIGN,
    GO,
    DEFER,
    RETURN,
    BREAK,
    CONTINUE,
    GOTO,
    FALLTHROUGH,
    IF,
    FOR,
    RANGE,
    SWITCH,
    TYPE_SWITCH,
    SELECT
  }

  /** A declaration inside a function. */
  enum OfDecl {
    CONST,
    VAR,
    TYPE
  }

  private Tags() {}
}
