package lathe.link;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import lathe.ir.Location;
import lathe.ir.Scope;
import lathe.link.dwarf.CodeRow;
import lathe.link.dwarf.FrameShape;
import lathe.link.elf.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the scopes and rows of one function. runtime/symtab.go describes the format, and reads
 * it.
 */
final class FunctionRecord {
  private static final int HEADER_SIZE = 16;
  private static final int SCOPE_SIZE = 20;
  private static final int SCOPE_INLINED = 1;
  private static final int SCOPE_WRAPPER = 2;
  private static final int ROW_SETS_SCOPE = 1;
  private static final int ROW_SETS_FRAME = 2;
  private static final int ROW_FLAG_BITS = 2;
  private static final int STACK_MAP_SHIFT = 8;

  /** The part of one activation of a function that lies in one file. */
  private record Activation(Scope scope, String file, @Nullable Location inlinedAt) {}

  private final ObjIntConsumer<String> nameAt;
  private final Map<Activation, Integer> indices = new HashMap<>();
  private final Bytes scopes = new Bytes();
  private final Bytes rows = new Bytes();

  /**
   * Encodes a function of {@code size} bytes, whose first row has offset zero.
   *
   * @param nameAt is told each string that the record refers to, and the offset of the reference
   */
  FunctionRecord(Scope scope, List<CodeRow> code, int size, ObjIntConsumer<String> nameAt) {
    this.nameAt = nameAt;
    int current = indexOf(scope.start());
    int line = scope.line();
    FrameShape frame = FrameShape.LINKED;
    for (int i = 0; i < code.size(); ) {
      CodeRow row = code.get(i);
      do {
        i++;
      } while (i < code.size() && continues(row, code.get(i)));
      long length = (i < code.size() ? code.get(i).offset() : size) - (long) row.offset();
      int index = indexOf(row.location());
      boolean setsScope = index != current;
      boolean setsFrame = !row.frame().equals(frame);
      int flags = (setsScope ? ROW_SETS_SCOPE : 0) | (setsFrame ? ROW_SETS_FRAME : 0);
      rows.varint((length << ROW_FLAG_BITS) | flags);
      long step = (long) row.location().line() - line;
      rows.varint((step << 1) ^ (step >> 63));
      if (setsScope) {
        rows.varint(index);
      }
      if (setsFrame) {
        rows.varint(encode(row.frame()));
      }
      current = index;
      line = row.location().line();
      frame = row.frame();
    }
  }

  /** Appends the record, whose first field is left for a relocation to the code. */
  void appendTo(Bytes out, int size, int flags, byte[] stackMap) {
    int distance = HEADER_SIZE + scopes.size() + rows.size();
    boolean mapped = stackMap.length > 0 && distance < 1 << (Integer.SIZE - STACK_MAP_SHIFT);
    out.u32(0);
    out.u32(size);
    out.u32(indices.size());
    out.u32(mapped ? flags | (distance << STACK_MAP_SHIFT) : flags);
    out.append(scopes.toArray());
    out.append(rows.toArray());
    if (mapped) {
      out.append(stackMap);
    }
    out.align(Integer.BYTES);
  }

  private static boolean continues(CodeRow row, CodeRow next) {
    return row.location().equals(next.location()) && row.frame().equals(next.frame());
  }

  private static long encode(FrameShape frame) {
    return frame.equals(FrameShape.LINKED)
        ? 0
        : ((frame.returnAddress() + 1L) << 1) | (frame.savesFramePointer() ? 1 : 0);
  }

  private int indexOf(Location location) {
    Location call = location.inlinedAt();
    Activation activation = new Activation(location.scope(), location.file(), call);
    Integer known = indices.get(activation);
    if (known != null) {
      return known;
    }
    int outer = call == null ? 0 : HEADER_SIZE + SCOPE_SIZE * indexOf(call);
    int at = HEADER_SIZE + scopes.size();
    nameAt.accept(location.scope().name(), at);
    scopes.u32(0);
    nameAt.accept(location.file(), at + Integer.BYTES);
    scopes.u32(0);
    scopes.u32(location.scope().line());
    scopes.u32(call == null ? 0 : call.line());
    scopes.u32(
        (at - outer)
            | (call == null ? 0 : SCOPE_INLINED)
            | (location.scope().wrapper() ? SCOPE_WRAPPER : 0));
    int index = indices.size();
    indices.put(activation, index);
    return index;
  }
}
