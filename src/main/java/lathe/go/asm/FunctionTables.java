package lathe.go.asm;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import lathe.go.asm.GoObject.Sym;
import lathe.ir.Location;
import lathe.ir.Scope;
import lathe.link.dwarf.CodeRow;
import lathe.link.dwarf.FrameShape;
import lathe.source.Origin;
import lathe.source.Position;

/** What the assembler records of a function: its frame, and the source line of each instruction. */
final class FunctionTables {
  private static final int ARGUMENT_SIZE_AT = 0;
  private static final int FRAME_SIZE_AT = 4;
  private static final int ROLE_AT = 8;
  private static final int FIRST_LINE_AT = 12;

  private final GoObject object;
  private final Sym function;
  private final Patches patches;
  private final UnaryOperator<String> fileName;
  private final ByteBuffer facts;
  private final NavigableMap<Integer, Integer> depths;
  private final NavigableMap<Integer, Integer> files;
  private final NavigableMap<Integer, Integer> lines;

  FunctionTables(GoObject object, Sym function, Patches patches, UnaryOperator<String> fileName) {
    this.object = object;
    this.function = function;
    this.patches = patches;
    this.fileName = fileName;
    facts =
        ByteBuffer.wrap(object.auxiliary(function, GoObject.AUX_FUNC_INFO))
            .order(ByteOrder.LITTLE_ENDIAN);
    depths = decode(GoObject.AUX_PC_SP);
    files = decode(GoObject.AUX_PC_FILE);
    lines = decode(GoObject.AUX_PC_LINE);
  }

  /** Returns the size of the arguments and results; it is negative if TEXT does not give it. */
  int argumentSize() {
    return facts.getInt(ARGUMENT_SIZE_AT);
  }

  /** Returns the size of the frame, with the saved frame pointer. */
  int frameSize() {
    return facts.getInt(FRAME_SIZE_AT) + Code.WORD;
  }

  Position positionAt(int offset) {
    return new Position(new Origin("", 0, 0, fileAt(offset), 0, 0), valueAt(lines, offset), 0);
  }

  Scope scope() {
    // Outside gc's runtime, the only special role is that of a WRAPPER.
    return new Scope(
        function.name(), fileAt(0), facts.getInt(FIRST_LINE_AT), facts.get(ROLE_AT) != 0);
  }

  List<CodeRow> rows(byte[] code) {
    NavigableMap<Integer, FrameShape> shapes = patches.shapes(code, depths);
    NavigableSet<Integer> offsets = new TreeSet<>(shapes.keySet());
    offsets.addAll(files.keySet());
    offsets.addAll(lines.keySet());
    Scope scope = scope();
    List<CodeRow> rows = new ArrayList<>();
    for (int offset : offsets) {
      Location location = new Location(scope, fileAt(offset), valueAt(lines, offset), 0, null);
      rows.add(new CodeRow(offset, location, shapes.floorEntry(offset).getValue()));
    }
    return rows;
  }

  private String fileAt(int offset) {
    return fileName.apply(object.file(Math.max(valueAt(files, offset), 0)));
  }

  private static int valueAt(NavigableMap<Integer, Integer> table, int offset) {
    Map.Entry<Integer, Integer> entry = table.floorEntry(offset);
    return entry == null ? 0 : entry.getValue();
  }

  /** Decodes pairs of a change of value, from -1, and of the length of code that has the value. */
  private NavigableMap<Integer, Integer> decode(int type) {
    ByteBuffer in = ByteBuffer.wrap(object.auxiliary(function, type));
    NavigableMap<Integer, Integer> table = new TreeMap<>(Map.of(0, 0));
    int value = -1;
    for (int offset = 0;
        offset < function.size() && in.remaining() > 1;
        offset += varint(in) * patches.instructionUnit()) {
      int zigzag = varint(in);
      value += (zigzag >>> 1) ^ -(zigzag & 1);
      table.put(offset, value);
    }
    return table;
  }

  private static int varint(ByteBuffer in) {
    byte low = in.get();
    return low >= 0 ? low : (low & 0x7f) | (varint(in) << 7);
  }
}
