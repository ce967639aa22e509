package lathe.opt;

import java.io.ByteArrayOutputStream;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import lathe.ir.Constant;
import lathe.ir.Layout;
import lathe.ir.Scalar;
import lathe.ir.Signature;

/** Writes the pieces that summaries are made of, for {@link Decoder}. */
final class Encoder {
  /** What follows in the encoding of a value; greater numbers stand for registers. */
  enum ValueTag {
    NULL,
    INT,
    REAL,
    ADDRESS,
    BYTES
  }

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final Map<String, Integer> strings = new HashMap<>();

  byte[] bytes() {
    return out.toByteArray();
  }

  /** Writes seven bits a byte, low bits first. */
  void unsigned(long value) {
    long rest = value;
    for (; (rest & ~0x7f) != 0; rest >>>= 7) {
      out.write((int) rest | 0x80);
    }
    out.write((int) rest);
  }

  void signed(long value) {
    unsigned(value << 1 ^ value >> 63);
  }

  void flag(boolean value) {
    unsigned(value ? 1 : 0);
  }

  void choice(Enum<?> value) {
    unsigned(value.ordinal());
  }

  <T> void list(Collection<T> items, Consumer<T> writer) {
    unsigned(items.size());
    items.forEach(writer);
  }

  /** Writes an item the first time that it occurs, and its number afterwards. */
  <T> void shared(Map<T, Integer> table, T item, Consumer<T> writer) {
    Integer number = table.get(item);
    unsigned(number == null ? 0 : number);
    if (number == null) {
      writer.accept(item);
      table.put(item, table.size() + 1);
    }
  }

  void string(String text) {
    shared(
        strings,
        text,
        _ -> {
          unsigned(text.length());
          text.chars().forEach(this::unsigned);
        });
  }

  void constant(Constant constant) {
    switch (constant) {
      case Constant.Null _ -> choice(ValueTag.NULL);
      case Constant.Int(Scalar type, long value) -> {
        choice(ValueTag.INT);
        choice(type);
        signed(value);
      }
      case Constant.Real(Scalar type, long bits) -> {
        choice(ValueTag.REAL);
        choice(type);
        unsigned(bits);
      }
      case Constant.Address(String symbol, long offset) -> {
        choice(ValueTag.ADDRESS);
        string(symbol);
        signed(offset);
      }
      case Constant.Bytes(String latin1) -> {
        choice(ValueTag.BYTES);
        string(latin1);
      }
    }
  }

  void signature(Signature signature) {
    list(
        signature.parameters(),
        parameter -> {
          choice(parameter.role());
          unsigned(
              parameter.role() == Signature.Role.VALUE
                  ? parameter.type().ordinal()
                  : parameter.size());
        });
    list(signature.results(), this::choice);
    flag(signature.hasContext());
  }

  void layout(Layout layout) {
    unsigned(layout.size());
    unsigned(layout.alignment());
    list(
        layout.pointers(),
        run -> {
          unsigned(run.offset());
          unsigned(run.count());
          unsigned(run.stride());
        });
  }
}
