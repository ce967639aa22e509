package lathe.go.cgo;

import lathe.clang.CType;

/** What a C type means for a call that passes a value of it. */
final class Passing {
  /** Where the value travels. */
  enum Place {
    INTEGER_REGISTER,
    FLOAT_REGISTER,
    ELSEWHERE
  }

  private Passing() {}

  static Place placeOf(CType parameter) {
    CType type = parameter.resolved();
    return switch (type.kind()) {
      case POINTER, ARRAY, FUNCTION, BOOL, ENUM -> Place.INTEGER_REGISTER;
      case INTEGER -> type.size() <= Long.BYTES ? Place.INTEGER_REGISTER : Place.ELSEWHERE;
      case FLOAT -> Place.FLOAT_REGISTER;
      default -> Place.ELSEWHERE;
    };
  }

  /** Tells whether an argument may be or hold a pointer to Go's memory. */
  static boolean mayPoint(CType parameter) {
    return parameter.resolved().kind() == CType.Kind.ARRAY || hasPointers(parameter);
  }

  /** Tells whether an argument may lead to memory that holds pointers. */
  static boolean needsCheck(CType parameter) {
    CType type = parameter.resolved();
    if (CgoTypes.isHandle(parameter) || CgoTypes.isGoString(parameter)) {
      return false;
    }
    return switch (type.kind()) {
      case POINTER -> CgoTypes.pointsToVoid(type) || hasPointers(type.element());
      case ARRAY -> hasPointers(type.element());
      case STRUCT -> type.fields().stream().anyMatch(field -> needsCheck(field.type()));
      default -> false;
    };
  }

  private static boolean hasPointers(CType declared) {
    CType type = declared.resolved();
    return switch (type.kind()) {
      case POINTER -> !CgoTypes.isHandle(declared);
      case ARRAY -> hasPointers(type.element());
      case STRUCT, UNION ->
          type.size() > 0 && type.fields().stream().anyMatch(field -> hasPointers(field.type()));
      default -> false;
    };
  }

  /** Returns C for the type that a parameter has within its function. */
  static String spelling(CType parameter) {
    CType type = parameter.resolved();
    String written = parameter.spelling();
    boolean nameless = written.contains("(unnamed") || written.contains("(anonymous");
    return switch (type.kind()) {
      case ARRAY -> "void *";
      case FUNCTION -> "__typeof__(" + written + ") *";
      case ENUM -> nameless ? "int" : written;
      // Only clang has a name for the struct in a va_list.
      default ->
          nameless || written.contains("__va_list_tag") ? "void *" : "__typeof__(" + written + ")";
    };
  }
}
