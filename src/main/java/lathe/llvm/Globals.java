package lathe.llvm;

import java.util.List;
import java.util.StringJoiner;
import lathe.ir.Constant;
import lathe.ir.Global;

/** Writes one global as a packed struct of byte arrays and addresses, in a section of its own. */
final class Globals {
  /** A gap up to this size is spelled out, so that a table stays one array. */
  private static final int SMALL_GAP = 32;

  private final Symbols symbols;
  private final Global global;
  private final StringJoiner types = new StringJoiner(", ", "<{", "}>");
  private final StringJoiner values = new StringJoiner(", ", "<{", "}>");
  private final StringBuilder bytes = new StringBuilder();
  private long position;

  private Globals(Symbols symbols, Global global) {
    this.symbols = symbols;
    this.global = global;
  }

  /** Writes a definition; {@code number} tells its section from those of the module's others. */
  static void write(
      Symbols symbols, Global global, int number, String attachment, StringBuilder out) {
    new Globals(symbols, global).write(number, attachment, out);
  }

  private void write(int number, String attachment, StringBuilder out) {
    // Distinct globals have distinct addresses, even if they are empty.
    long size = Math.max(global.layout.size(), 1);
    List<Global.Field> fields = global.fields.stream().filter(field -> !isZero(field)).toList();
    out.append(symbols.name(global.symbol)).append(" = ").append(Symbols.linkage(global.linkage));
    out.append(global.readOnly ? " constant " : " global ");
    if (fields.isEmpty()) {
      out.append(Type.bytes(size)).append(" zeroinitializer");
    } else {
      fields.forEach(this::add);
      skipTo(size);
      flush();
      out.append(types).append(' ').append(values);
    }

    boolean merged = Symbols.isMerged(global.linkage);
    boolean reserved = fields.isEmpty() && !global.readOnly && global.section == null;
    String section =
        Quoting.text(
            global.section != null
                ? global.section
                : sectionKind(reserved) + (merged ? ".merged" : "." + number));
    if (!reserved) {
      out.append(", section ").append(section);
    }
    if (merged) {
      out.append(", ").append(symbols.group(global.symbol, global.linkage));
    }
    out.append(", align ").append(global.layout.alignment());
    out.append(attachment);
    if (reserved) {
      // Unlike a section clause, this attribute keeps the zeros out of the object.
      out.append(" \"bss-section\"=").append(section);
    }
    out.append('\n');
  }

  private String sectionKind(boolean reserved) {
    return global.readOnly
        ? ".rodata"
        : (global.layout.hasPointers() ? "." : ".noptr") + (reserved ? "bss" : "data");
  }

  private static boolean isZero(Global.Field field) {
    return field instanceof Global.Field.Cell(_, Constant value)
        && value.equals(Constant.zero(value.type()));
  }

  private void add(Global.Field field) {
    skipTo(field.offset());
    switch (field) {
      case Global.Field.Data data -> bytes.append(data.latin1());
      case Global.Field.Cell(_, Constant.Int number) -> addBytes(number.value(), field.size());
      case Global.Field.Cell(_, Constant.Real number) -> addBytes(number.bits(), field.size());
      case Global.Field.Cell(_, Constant address) -> addElement(symbols.constant(address));
      case Global.Field.Relative(_, Constant.Address target) ->
          addElement(
              new Operand(
                  Type.I32,
                  "trunc (i64 sub (%s, %s) to i32)"
                      .formatted(asInteger(target), asInteger(global.address()))));
    }
    position += field.size();
  }

  private String asInteger(Constant.Address address) {
    return "i64 ptrtoint (" + symbols.constant(address) + " to i64)";
  }

  private void addBytes(long value, long count) {
    for (int i = 0; i < count; i++) {
      bytes.append((char) (value >> (8 * i) & 0xff));
    }
  }

  private void skipTo(long offset) {
    long gap = offset - position;
    if (gap > SMALL_GAP) {
      addElement(new Operand(Type.bytes(gap), "zeroinitializer"));
    } else {
      bytes.repeat('\0', (int) gap);
    }
    position = offset;
  }

  private void addElement(Operand element) {
    flush();
    types.add(element.type().name());
    values.add(element.toString());
  }

  private void flush() {
    if (!bytes.isEmpty()) {
      Operand array = new Operand(Type.bytes(bytes.length()), "c" + Quoting.bytes(bytes));
      bytes.setLength(0);
      addElement(array);
    }
  }
}
