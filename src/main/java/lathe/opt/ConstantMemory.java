package lathe.opt;

import static lathe.ir.Scalar.PTR;

import java.util.List;
import lathe.ir.Constant;
import lathe.ir.Global;
import lathe.ir.Scalar;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Reads memory that never changes. Every target is little-endian. */
final class ConstantMemory {
  private ConstantMemory() {}

  /** Returns what a load gives, or null if that is not known. */
  static @Nullable Constant load(Program program, Value base, long offset, Scalar type) {
    if (base instanceof Constant.Bytes bytes) {
      return read(bytes.latin1(), offset, type);
    }
    if (!(base instanceof Constant.Address address)) {
      return null;
    }
    Global global = program.readOnlyGlobal(address.symbol());
    long start = address.offset() + offset;
    if (global == null || start < 0 || start > global.layout.size() - type.size()) {
      return null;
    }
    Global.Field field = firstEndingAfter(global.fields, start);
    if (field == null || field.offset() >= start + type.size()) {
      // A summary has only some of the fields.
      return program.module.defines(global.symbol) ? Constant.zero(type) : null;
    }
    return switch (field) {
      case Global.Field.Cell(long at, Constant value) ->
          at == start && value.type() == type ? value : null;
      case Global.Field.Data data -> read(data.latin1(), start - data.offset(), type);
      case Global.Field.Relative _ -> null;
    };
  }

  private static Global.@Nullable Field firstEndingAfter(List<Global.Field> fields, long offset) {
    int low = 0;
    int high = fields.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (fields.get(middle).offset() + fields.get(middle).size() > offset) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low < fields.size() ? fields.get(low) : null;
  }

  private static @Nullable Constant read(String bytes, long offset, Scalar type) {
    if (type == PTR || offset < 0 || offset > bytes.length() - type.size()) {
      return null;
    }
    long bits = 0;
    for (int i = type.size() - 1; i >= 0; i--) {
      bits = bits << Byte.SIZE | bytes.charAt((int) offset + i);
    }
    return type.isFloat() ? new Constant.Real(type, bits) : new Constant.Int(type, bits);
  }
}
