package lathe.clang;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import lathe.source.Position;

/** A declaration, statement or expression of a translation unit. */
public final class Cursor {
  /** The kinds that Lathe tells apart. */
  public enum Kind {
    STRUCT,
    UNION,
    ENUM,
    ENUMERATOR,
    FUNCTION,
    VARIABLE,
    TYPEDEF,
    REFERENCE,
    STRING,
    CHARACTER,
    PARENTHESES,
    MACRO,
    OTHER
  }

  private static final int INTEGER_RESULT = 1;
  private static final int FLOAT_RESULT = 2;
  private static final int EXTERNAL_LINKAGE = 4;

  private final MemorySegment handle;

  Cursor(MemorySegment handle) {
    this.handle = handle;
  }

  public Kind kind() {
    return switch (handle.get(JAVA_INT, 0)) {
      case 2 -> Kind.STRUCT;
      case 3 -> Kind.UNION;
      case 5 -> Kind.ENUM;
      case 7 -> Kind.ENUMERATOR;
      case 8 -> Kind.FUNCTION;
      case 9 -> Kind.VARIABLE;
      case 20 -> Kind.TYPEDEF;
      case 101 -> Kind.REFERENCE;
      case 109 -> Kind.STRING;
      case 110 -> Kind.CHARACTER;
      case 111 -> Kind.PARENTHESES;
      case 501 -> Kind.MACRO;
      default -> Kind.OTHER;
    };
  }

  /** Returns the name of a declaration, or the text of a string with its pieces joined. */
  public String spelling() {
    return Library.text("getCursorSpelling", handle);
  }

  /** Returns the name by which the linker knows a function or variable. */
  public String symbol() {
    return Library.text("Cursor_getMangling", handle);
  }

  public Position position() {
    return TranslationUnit.position(
        Library.structure(Library.LOCATION, "getCursorLocation", handle));
  }

  public CType type() {
    return type("getCursorType");
  }

  CType type(String query) {
    return new CType(Library.structure(Library.TYPE, query, handle));
  }

  public List<Cursor> children() {
    return Library.children(handle).stream().map(Cursor::new).toList();
  }

  /** Returns this or its first descendant of a kind. */
  public Optional<Cursor> find(Kind wanted) {
    return kind() == wanted
        ? Optional.of(this)
        : children().stream().flatMap(child -> child.find(wanted).stream()).findFirst();
  }

  public Cursor withoutParentheses() {
    return kind() == Kind.PARENTHESES ? children().getFirst().withoutParentheses() : this;
  }

  /** Tells whether this names a function that is declared inline, and so may have no address. */
  public boolean namesInlineFunction() {
    MemorySegment function = Library.structure(Library.CURSOR, "getCursorReferenced", handle);
    return Library.integer("Cursor_isFunctionInlined", function) != 0;
  }

  public boolean hasExternalLinkage() {
    return Library.integer("getCursorLinkage", handle) == EXTERNAL_LINKAGE;
  }

  public boolean isMacroWithParameters() {
    return Library.integer("Cursor_isMacroFunctionLike", handle) != 0;
  }

  /** Returns the value of an enumerator, whose type is the enumeration's or else int. */
  public BigInteger enumeratorValue() {
    return type().isSigned()
        ? BigInteger.valueOf(Library.word("getEnumConstantDeclValue", handle))
        : unsigned(Library.word("getEnumConstantDeclUnsignedValue", handle));
  }

  /** Returns the value of a constant expression: a {@code BigInteger} or a {@code Double}. */
  public Optional<Number> evaluate() {
    long result = Library.word("Cursor_Evaluate", handle);
    if (result == 0) {
      return Optional.empty();
    }
    Optional<Number> value =
        switch (Library.integer("EvalResult_getKind", result)) {
          case INTEGER_RESULT ->
              Optional.of(
                  Library.integer("EvalResult_isUnsignedInt", result) != 0
                      ? unsigned(Library.word("EvalResult_getAsUnsigned", result))
                      : BigInteger.valueOf(Library.word("EvalResult_getAsLongLong", result)));
          case FLOAT_RESULT -> Optional.of(Library.real("EvalResult_getAsDouble", result));
          default -> Optional.empty();
        };
    Library.word("EvalResult_dispose", result);
    return value;
  }

  private static BigInteger unsigned(long bits) {
    return new BigInteger(Long.toUnsignedString(bits));
  }
}
