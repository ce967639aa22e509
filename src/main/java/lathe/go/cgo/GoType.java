package lathe.go.cgo;

import lathe.clang.CType;

/** The source text of a Go type, with the layout that Go gives it. */
record GoType(String text, long size, long alignment) {
  private static final int WORD = 8;

  static GoType word(String text) {
    return new GoType(text, WORD, WORD);
  }

  static GoType bytes(long count) {
    return new GoType("[" + count + "]byte", count, 1);
  }

  /** Returns the predeclared type for a number, enumeration or truth value of C. */
  static GoType number(CType type) {
    long size = type.size();
    long bits = size * Byte.SIZE;
    return switch (type.kind()) {
      case BOOL -> new GoType("bool", 1, 1);
      case INTEGER, ENUM -> {
        if (size < 0) {
          throw new Untranslatable("unexpected: incomplete type - " + type.spelling());
        }
        yield size > WORD
            ? bytes(size)
            : new GoType((type.isSigned() ? "int" : "uint") + bits, size, size);
      }
      case FLOAT -> {
        if (size != Float.BYTES && size != Double.BYTES) {
          throw new Untranslatable("unexpected: " + size + "-byte float type - " + type.spelling());
        }
        yield new GoType("float" + bits, size, size);
      }
      case COMPLEX -> {
        if (!number(type.element().resolved()).text.startsWith("float")) {
          throw new Untranslatable("unexpected: complex integer type - " + type.spelling());
        }
        yield new GoType("complex" + bits, size, size / 2);
      }
      default -> throw new Untranslatable("unexpected type: " + type.spelling());
    };
  }

  GoType named(String name) {
    return new GoType(name, size, alignment);
  }

  GoType array(long length) {
    return new GoType("[" + length + "]" + text, length * size, alignment);
  }
}
