package lathe.clang;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** A type of C. Typedefs are kept, and all other ways to spell a type are seen through. */
public final class CType {
  /** The classes of types. */
  public enum Kind {
    VOID,
    BOOL,
    INTEGER,
    FLOAT,
    COMPLEX,
    POINTER,
    ARRAY,
    FUNCTION,
    STRUCT,
    UNION,
    ENUM,
    TYPEDEF,
    OTHER
  }

  /**
   * A member of a struct or union.
   *
   * @param name empty if it has none
   * @param offset in bytes, rounded down
   */
  public record Field(String name, CType type, long offset, boolean isBitField) {}

  private static final int FIRST_SIGNED = 13;
  private static final int UNEXPOSED = 1;
  private static final int PROTOTYPE = 111;
  private static final int AUTO = 118;
  private static final int ELABORATED = 119;
  private static final int ATOMIC = 177;
  private static final Pattern TAGGED =
      Pattern.compile("(?:struct|union|enum) (?:.*::)?([^\\s():]+)");

  private final MemorySegment handle;

  CType(MemorySegment type) {
    MemorySegment plain = type;
    while (code(plain) == UNEXPOSED || code(plain) == AUTO || code(plain) >= ELABORATED) {
      String step =
          switch (code(plain)) {
            case ELABORATED -> "Type_getNamedType";
            case ATOMIC -> "Type_getValueType";
            default -> "getCanonicalType";
          };
      MemorySegment next = Library.structure(Library.TYPE, step, plain);
      if (code(next) == code(plain)) {
        break;
      }
      plain = next;
    }
    handle = plain;
  }

  private static int code(MemorySegment type) {
    return type.get(JAVA_INT, 0);
  }

  public Kind kind() {
    int code = code(handle);
    return switch (code) {
      case 2 -> Kind.VOID;
      case 3 -> Kind.BOOL;
      case 21, 22, 23, 30, 31, 32 -> Kind.FLOAT;
      case 100 -> Kind.COMPLEX;
      case 101 -> Kind.POINTER;
      case 105 -> declaration().kind() == Cursor.Kind.UNION ? Kind.UNION : Kind.STRUCT;
      case 106 -> Kind.ENUM;
      case 107 -> Kind.TYPEDEF;
      case 110, PROTOTYPE -> Kind.FUNCTION;
      case 112, 113, 114, 115, 176 -> Kind.ARRAY;
      default -> code >= 4 && code <= 20 ? Kind.INTEGER : Kind.OTHER;
    };
  }

  /** Returns the type behind any typedefs. The types that it is made of keep theirs. */
  public CType resolved() {
    return kind() == Kind.TYPEDEF ? aliased().resolved() : this;
  }

  /** Returns what a typedef stands for. */
  public CType aliased() {
    return declaration().type("getTypedefDeclUnderlyingType");
  }

  public String typedefName() {
    return declaration().spelling();
  }

  /** Returns the tag of a struct, union or enumeration, if it has one. */
  public Optional<String> tag() {
    Matcher matcher = TAGGED.matcher(declaration().type().spelling());
    return matcher.matches() ? Optional.of(matcher.group(1)) : Optional.empty();
  }

  public Cursor declaration() {
    return new Cursor(Library.structure(Library.CURSOR, "getTypeDeclaration", handle));
  }

  public String spelling() {
    return Library.text("getTypeSpelling", handle);
  }

  public CType unqualified() {
    return related("getUnqualifiedType");
  }

  /** Returns the size in bytes, or a negative number if the type is incomplete. */
  public long size() {
    return Library.word("Type_getSizeOf", handle);
  }

  public long alignment() {
    return Library.word("Type_getAlignOf", handle);
  }

  /** Tells whether an integer or enumeration has a sign. */
  public boolean isSigned() {
    CType type = resolved();
    return type.kind() == Kind.ENUM
        ? type.declaration().type("getEnumDeclIntegerType").isSigned()
        : code(type.handle) >= FIRST_SIGNED;
  }

  /** Returns what a pointer points to, or the element of an array or complex number. */
  public CType element() {
    return related(kind() == Kind.POINTER ? "getPointeeType" : "getElementType");
  }

  /** Returns the length of an array, or 0 if it has none. */
  public long length() {
    return Math.max(Library.word("getNumElements", handle), 0);
  }

  public List<Field> fields() {
    return Library.fields(handle).stream().map(CType::field).toList();
  }

  private static Field field(MemorySegment handle) {
    var cursor = new Cursor(handle);
    String name = cursor.spelling();
    return new Field(
        name.contains("(") ? "" : name,
        cursor.type(),
        Library.word("Cursor_getOffsetOfField", handle) / Byte.SIZE,
        Library.integer("Cursor_isBitField", handle) != 0);
  }

  public CType result() {
    return related("getResultType");
  }

  /** Returns a function's parameters as they were written: an array has not become a pointer. */
  public List<CType> parameters() {
    return LongStream.range(0, Library.integer("getNumArgTypes", handle))
        .mapToObj(i -> new CType(Library.structure(Library.TYPE, "getArgType", handle, i)))
        .toList();
  }

  public boolean isVariadic() {
    return code(handle) == PROTOTYPE && Library.integer("isFunctionTypeVariadic", handle) != 0;
  }

  private CType related(String query) {
    return new CType(Library.structure(Library.TYPE, query, handle));
  }
}
