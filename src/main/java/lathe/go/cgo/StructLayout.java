package lathe.go.cgo;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import lathe.clang.CType;
import org.jspecify.annotations.Nullable;

/**
 * Places the fields of a C struct in a Go struct. Padding takes the place of bit-fields and of
 * whatever Go would put at another offset.
 */
final class StructLayout {
  private static final Set<String> KEYWORDS =
      Set.of(
          """
          break case chan const continue default defer else fallthrough for func go goto if import \
          interface map package range return select struct switch type var\
          """
              .split(" "));

  /** A field, or padding if it has no name. */
  record Member(@Nullable String name, GoType type) {}

  private final List<Member> members = new ArrayList<>();
  private long end;
  private long alignment = 1;

  /**
   * Lays out the fields for which {@code translate} gives a type.
   *
   * @param exactSize whether to drop a field whose alignment would make a packed struct larger
   */
  StructLayout(
      List<CType.Field> fields,
      long size,
      boolean exactSize,
      Function<CType, @Nullable GoType> translate) {
    for (CType.Field field : fields) {
      // Go would pad a struct that ends in an empty field.
      boolean trails = field.offset() == size && size > 0;
      GoType type = field.isBitField() || trails ? null : translate.apply(field.type());
      if (type != null
          && field.offset() >= end
          && field.offset() % type.alignment() == 0
          && (!exactSize || size % type.alignment() == 0)) {
        end = Math.ceilDiv(end, type.alignment()) * type.alignment();
        padTo(field.offset());
        members.add(new Member(field.name(), type));
        end += type.size();
        alignment = Math.max(alignment, type.alignment());
      }
    }
    padTo(size);
  }

  static boolean isKeyword(String name) {
    return KEYWORDS.contains(name);
  }

  List<Member> members() {
    return members;
  }

  /** Returns the struct's type, given its text. */
  GoType as(String text) {
    return new GoType(text, Math.ceilDiv(end, alignment) * alignment, alignment);
  }

  private void padTo(long offset) {
    if (offset > end) {
      members.add(new Member(null, GoType.bytes(offset - end)));
      end = offset;
    }
  }
}
