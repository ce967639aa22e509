package lathe.link.dwarf;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import lathe.ir.Location;
import lathe.ir.Scope;
import lathe.link.dwarf.LineTables.Line;
import lathe.link.dwarf.Subprograms.Activation;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Machine;
import lathe.link.elf.Section;
import lathe.link.elf.Symbol;

/** The positions and frame shapes of an object's code, from the DWARF that LLVM writes. */
public final class DebugInfo {
  /** {@code push %rbp; mov %rsp, %rbp}. */
  private static final byte[] PROLOGUE = {0x55, 0x48, (byte) 0x89, (byte) 0xe5};

  /** {@code stp x29, x30, [sp, -size]!; mov x29, sp} as one word, and the bits of the size. */
  private static final long ARM64_PROLOGUE = 0x910003fd_a9807bfdL;

  private static final long ARM64_FRAME_SIZE = 0x7f << 15;

  /**
   * The description of a function.
   *
   * @param compiled whether DWARF declares it, as it does not for assembly
   */
  public record Function(Scope scope, boolean compiled, List<CodeRow> rows) {}

  private final Machine machine;
  private final LineTables lineTables;
  private final Subprograms subprograms;
  private final Timeline<FrameShape> frames;

  /** Reads an object, which need not have any debug information. */
  public DebugInfo(ElfObject object) {
    machine = object.machine;
    lineTables = new LineTables(object);
    subprograms = new Subprograms(object, lineTables);
    frames = CallFrames.read(object);
  }

  /** Changes the object that was read, where tools would misread what LLVM wrote. */
  public void mend(ElfObject object) {
    PartialLocations.complete(object);
    if (object.findSection(".debug_line") instanceof Section lines) {
      lineTables.repeatFirstFile(lines);
    }
  }

  /** Describes a function of a section. One without lines is put at the start of {@code source}. */
  public Function describe(Section code, Symbol symbol, String source) {
    int start = Math.toIntExact(symbol.value);
    int end = Math.toIntExact(start + symbol.size);
    SortedMap<Integer, Line> lines = lineTables.lines.in(code).subMap(start, end);
    SortedMap<Integer, Activation> activations =
        subprograms.activations.in(code).subMap(start, end);
    SortedMap<Integer, FrameShape> shapes = frames.in(code).subMap(start, end);
    if (shapes.isEmpty()) {
      shapes = guessShapes(code.data, start, end);
    }
    Scope declared = subprograms.functions.get(new Place(code, start));
    Line first = lines.isEmpty() ? new Line(source, 1) : lines.firstEntry().getValue();
    Scope scope =
        declared != null ? declared : new Scope(symbol.name, first.file(), first.line(), true);

    SortedSet<Integer> changes = new TreeSet<>(lines.keySet());
    changes.add(start);
    changes.addAll(activations.keySet());
    changes.addAll(shapes.keySet());
    List<CodeRow> rows = new ArrayList<>();
    Activation activation = new Activation(scope, null);
    Line line = new Line(scope.file(), scope.line());
    FrameShape shape = FrameShape.EMPTY;
    // Code without a line takes the last one of its own function.
    Map<Activation, Line> latest = new IdentityHashMap<>();
    for (int offset : changes) {
      activation = activations.getOrDefault(offset, activation);
      line = lines.getOrDefault(offset, line);
      shape = shapes.getOrDefault(offset, shape);
      Scope inner = activation.scope();
      if (line.line() != 0) {
        latest.put(activation, line);
      }
      Line shown = latest.computeIfAbsent(activation, _ -> new Line(inner.file(), inner.line()));
      Location location =
          new Location(inner, shown.file(), shown.line(), 0, activation.inlinedAt());
      rows.add(new CodeRow(offset - start, location, shape));
    }
    return new Function(scope, declared != null, rows);
  }

  /** Assembly that says nothing of its frame begins with the usual prologue, or has no frame. */
  private SortedMap<Integer, FrameShape> guessShapes(byte[] code, int start, int end) {
    SortedMap<Integer, FrameShape> shapes = new TreeMap<>();
    if (machine == Machine.ARM64) {
      ByteBuffer words = ByteBuffer.wrap(code).order(ByteOrder.LITTLE_ENDIAN);
      if (start + Long.BYTES < end
          && (words.getLong(start) & ~ARM64_FRAME_SIZE) == ARM64_PROLOGUE) {
        shapes.put(start + Long.BYTES, FrameShape.LINKED);
      }
      return shapes;
    }
    int body = start + PROLOGUE.length;
    if (body < end && Arrays.equals(code, start, body, PROLOGUE, 0, PROLOGUE.length)) {
      shapes.put(start + 1, FrameShape.fixed(Long.BYTES, true));
      shapes.put(body, FrameShape.LINKED);
    }
    return shapes;
  }
}
