package lathe.go.lower.meta;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static lathe.go.lower.meta.Shapes.WORD;
import static lathe.ir.Constant.word;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lathe.go.types.Symbol;
import lathe.go.types.Var;
import lathe.ir.Constant;
import lathe.ir.Global;
import lathe.ir.Global.Field;
import lathe.ir.Layout;
import lathe.ir.Linkage;
import lathe.ir.Scalar;
import org.jspecify.annotations.Nullable;

/**
 * The contents of one descriptor: tables of a known size, then the names that they refer to, in the
 * encoding of {@code abi.Name}. Names inside the descriptor need neither symbols nor relocations.
 */
final class DescriptorImage {
  static final int EXPORTED = 1;
  private static final int HAS_TAG = 2;
  private static final int HAS_PATH = 4;
  private static final int EMBEDDED = 8;

  private final String symbol;
  private final int tableSize;
  private final List<Field> fields = new ArrayList<>();
  private final StringBuilder names = new StringBuilder();
  private final Map<String, Integer> paths = new HashMap<>();
  private int position;

  DescriptorImage(String symbol, int tableSize) {
    this.symbol = symbol;
    this.tableSize = tableSize;
  }

  int position() {
    return position;
  }

  void moveTo(int offset) {
    position = offset;
  }

  void word(long value) {
    cell(Constant.word(value));
  }

  void int32(int value) {
    cell(new Constant.Int(Scalar.I32, value));
  }

  /** Writes two 16-bit numbers. */
  void pair(int first, int second) {
    int32(first | (second << Short.SIZE));
  }

  void cell(Constant value) {
    fields.add(new Field.Cell(position, value));
    position += value.type().size();
  }

  /** Writes a pointer to an offset within the descriptor; zero stands for nil. */
  void interior(int offset) {
    cell(offset == 0 ? Constant.NULL : new Constant.Address(symbol, offset));
  }

  void slice(int offset, int length) {
    interior(length == 0 ? 0 : offset);
    word(length);
    word(length);
  }

  void relative(Constant.Address target) {
    fields.add(new Field.Relative(position, target));
    position += Integer.BYTES;
  }

  /** Adds a name, and returns its offset. */
  int name(String text, boolean exported) {
    return encode(exported ? EXPORTED : 0, text);
  }

  /** Adds the name of a package unless it is there, and returns its offset, or zero for none. */
  int path(@Nullable String path) {
    return path == null ? 0 : paths.computeIfAbsent(path, text -> name(text, false));
  }

  int fieldName(Var field) {
    boolean tagged = !field.tag().isEmpty();
    int flags =
        (field.isExported() ? EXPORTED : 0)
            | (field.isEmbedded() ? EMBEDDED : 0)
            | (tagged ? HAS_TAG : 0);
    int offset = encode(flags, field.name());
    if (tagged) {
      appendCounted(field.tag());
    }
    return offset;
  }

  /** Adds the name of a method, which says its package if that matters and is not the type's. */
  int methodName(Symbol method, @Nullable String typePath) {
    String own = method.packagePath();
    if (method.isExported() || own == null || own.equals(typePath)) {
      return name(method.name(), method.isExported());
    }
    int path = path(own);
    int offset = encode(HAS_PATH, method.name());
    for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
      names.append((char) (((path - offset) >> shift) & 0xff));
    }
    return offset;
  }

  private int encode(int flags, String text) {
    int offset = tableSize + names.length();
    names.append((char) flags);
    appendCounted(Spelling.toBytes(text));
    return offset;
  }

  private void appendCounted(String bytes) {
    int length = bytes.length();
    for (; length >= 0x80; length >>= 7) {
      names.append((char) (0x80 | (length & 0x7f)));
    }
    names.append((char) length).append(bytes);
  }

  /** Decodes the name at an offset in a finished descriptor, with one char for each byte. */
  static String nameAt(byte[] descriptor, int offset) {
    int at = offset + 1;
    int length = 0;
    int shift = 0;
    do {
      length |= (descriptor[at] & 0x7f) << shift;
      shift += 7;
    } while (descriptor[at++] < 0);
    return new String(descriptor, at, length, ISO_8859_1);
  }

  Global toGlobal(Linkage linkage) {
    names.repeat(0, -names.length() & (WORD - 1));
    Layout layout = Layout.plain((long) tableSize + names.length(), WORD);
    Global global = new Global(symbol, linkage, layout, true);
    fields.sort(Comparator.comparingLong(Field::offset));
    global.fields.addAll(fields);
    if (!names.isEmpty()) {
      global.fields.add(new Field.Data(tableSize, names.toString()));
    }
    return global;
  }
}
