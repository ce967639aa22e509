package lathe.opt;

import static lathe.ir.Constant.NULL;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import lathe.ir.Constant;
import lathe.ir.Layout;
import lathe.ir.Scalar;
import lathe.ir.Signature;

/** Reads what {@link Encoder} wrote. */
final class Decoder {
  static final int VALUE_TAGS = Encoder.ValueTag.values().length;
  private static final Scalar[] SCALARS = Scalar.values();

  private final byte[] bytes;
  private final List<String> strings = new ArrayList<>();
  private int position;

  Decoder(byte[] bytes) {
    this.bytes = bytes;
  }

  long unsigned() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[position++];
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  int count() {
    return (int) unsigned();
  }

  long signed() {
    long value = unsigned();
    return value >>> 1 ^ -(value & 1);
  }

  boolean flag() {
    return unsigned() != 0;
  }

  Scalar scalar() {
    return SCALARS[count()];
  }

  <T> List<T> list(Supplier<T> reader) {
    int size = count();
    List<T> items = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      items.add(reader.get());
    }
    return items;
  }

  <T> T shared(List<T> table, Supplier<T> reader) {
    int number = count();
    if (number > 0) {
      return table.get(number - 1);
    }
    T item = reader.get();
    table.add(item);
    return item;
  }

  String string() {
    return shared(
        strings,
        () -> {
          char[] text = new char[count()];
          for (int i = 0; i < text.length; i++) {
            text[i] = (char) count();
          }
          return new String(text);
        });
  }

  /** Reads the rest of a constant whose tag has been read. */
  Constant constant(int tag) {
    return switch (Encoder.ValueTag.values()[tag]) {
      case NULL -> Constant.NULL;
      case INT -> new Constant.Int(scalar(), signed());
      case REAL -> new Constant.Real(scalar(), unsigned());
      case ADDRESS -> new Constant.Address(string(), signed());
      case BYTES -> new Constant.Bytes(string());
    };
  }

  Signature signature() {
    return new Signature(list(this::parameter), list(this::scalar), flag());
  }

  private Signature.Parameter parameter() {
    Signature.Role role = Signature.Role.values()[count()];
    return role == Signature.Role.VALUE
        ? Signature.Parameter.of(scalar())
        : new Signature.Parameter(PTR, role, unsigned());
  }

  Layout layout() {
    return new Layout(
        unsigned(), count(), list(() -> new Layout.Run(unsigned(), unsigned(), unsigned())));
  }
}
