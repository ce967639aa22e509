package lathe.go.types;

/** The predeclared scalar types, the types of untyped values and the type of erroneous code. */
public enum BasicType implements Type {
  INVALID("invalid type"),
  BOOL("bool"),
  INT("int"),
  INT8("int8"),
  INT16("int16"),
  INT32("int32"),
  INT64("int64"),
  UINT("uint"),
  UINT8("uint8"),
  UINT16("uint16"),
  UINT32("uint32"),
  UINT64("uint64"),
  UINTPTR("uintptr"),
  FLOAT32("float32"),
  FLOAT64("float64"),
  COMPLEX64("complex64"),
  COMPLEX128("complex128"),
  STRING("string"),
  UNSAFE_POINTER("unsafe.Pointer"),
  UNTYPED_BOOL("untyped bool"),
  UNTYPED_INT("untyped int"),
  UNTYPED_RUNE("untyped rune"),
  UNTYPED_FLOAT("untyped float"),
  UNTYPED_COMPLEX("untyped complex"),
  UNTYPED_STRING("untyped string"),
  UNTYPED_NIL("untyped nil");

  private final String spelling;

  BasicType(String spelling) {
    this.spelling = spelling;
  }

  public boolean isBoolean() {
    return this == BOOL || this == UNTYPED_BOOL;
  }

  public boolean isInteger() {
    return within(INT, UINTPTR) || this == UNTYPED_INT || this == UNTYPED_RUNE;
  }

  public boolean isUnsigned() {
    return within(UINT, UINTPTR);
  }

  public boolean isFloat() {
    return this == FLOAT32 || this == FLOAT64 || this == UNTYPED_FLOAT;
  }

  public boolean isComplex() {
    return this == COMPLEX64 || this == COMPLEX128 || this == UNTYPED_COMPLEX;
  }

  public boolean isNumeric() {
    return within(INT, COMPLEX128) || within(UNTYPED_INT, UNTYPED_COMPLEX);
  }

  public boolean isString() {
    return this == STRING || this == UNTYPED_STRING;
  }

  public boolean isOrdered() {
    return isInteger() || isFloat() || isString();
  }

  public boolean isUntyped() {
    return within(UNTYPED_BOOL, UNTYPED_NIL);
  }

  /** Tells whether constants can have this type. */
  public boolean holdsConstants() {
    return isBoolean() || isNumeric() || isString();
  }

  /** Returns the type that an untyped value of this type takes where nothing else decides. */
  public BasicType defaultType() {
    return switch (this) {
      case UNTYPED_BOOL -> BOOL;
      case UNTYPED_INT -> INT;
      case UNTYPED_RUNE -> INT32;
      case UNTYPED_FLOAT -> FLOAT64;
      case UNTYPED_COMPLEX -> COMPLEX128;
      case UNTYPED_STRING -> STRING;
      default -> this;
    };
  }

  private boolean within(BasicType first, BasicType last) {
    return compareTo(first) >= 0 && compareTo(last) <= 0;
  }

  @Override
  public String toString() {
    return spelling;
  }
}
