package lathe.link.stackmap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import lathe.link.elf.Bytes;
import lathe.link.stackmap.Frame.Span;
import lathe.link.stackmap.Liveness.Call;

/** Encodes the map of one function. runtime/stackmap.go describes the format, and reads it. */
final class MapEncoder {
  /** The runtime notes the objects that it has scanned in the bits of a word. */
  private static final int MOST_OBJECTS = 64;

  private final Frame frame;
  private final List<Call> calls;
  private final Bytes out = new Bytes();

  /** For each bit of a bitmap, the calls at which it is set. */
  private final List<BitSet> columns = new ArrayList<>();

  private final List<Span> cells = new ArrayList<>();

  private final List<Span> tails = new ArrayList<>();

  private MapEncoder(Frame frame, List<Call> calls) {
    this.frame = frame;
    this.calls = calls;
  }

  static byte[] encode(Frame frame, List<Call> calls, int entry) {
    MapEncoder encoder = new MapEncoder(frame, calls);
    encoder.chooseColumns();
    encoder.writeLayout();
    encoder.writeCalls(entry);
    return encoder.out.toArray();
  }

  /** Leaves out the cells that are never live, and joins neighbours that always agree. */
  private void chooseColumns() {
    BitSet[] byPlace = new BitSet[frame.size()];
    Arrays.setAll(byPlace, _ -> new BitSet());
    for (int i = 0; i < calls.size(); i++) {
      int call = i;
      calls.get(i).live().stream().forEach(place -> byPlace[place].set(call));
    }
    for (int register = frame.linkage.registers() - 1; register >= 0; register--) {
      if ((frame.linkage.saved() & (1 << register)) != 0) {
        columns.add(byPlace[register]);
      }
    }
    for (int place = frame.size() - 1; place >= frame.linkage.registers(); place--) {
      Span cell = frame.cell(place);
      if (!cells.isEmpty()
          && cells.getLast().low() == cell.high()
          && columns.getLast().equals(byPlace[place])) {
        cells.add(new Span(cell.low(), cells.removeLast().high()));
      } else if (!byPlace[place].isEmpty()) {
        cells.add(cell);
        columns.add(byPlace[place]);
      }
    }
    // Where objects have been joined, the end of one is not the end of all.
    if (frame.objects().size() <= MOST_OBJECTS) {
      tails.addAll(frame.tails().reversed());
    }
    for (Span tail : tails) {
      BitSet column = new BitSet();
      for (int i = 0; i < calls.size(); i++) {
        column.set(i, calls.get(i).occupied().get(frame.placeOf(tail)));
      }
      columns.add(column);
    }
  }

  private void writeLayout() {
    List<Span> objects = new ArrayList<>(frame.objects().reversed());
    while (objects.size() > MOST_OBJECTS) {
      objects.add(new Span(objects.removeLast().low(), objects.removeLast().high()));
    }
    int top = cells.isEmpty() ? 0 : Math.max(cells.getFirst().high(), 0);
    out.varint(((long) top << frame.linkage.headBits()) | frame.linkage.head());
    writeSpans(cells, top);
    writeSpans(objects, frame.linkage.objectsEnd());
    if (!objects.isEmpty()) {
      writeSpans(tails, frame.linkage.objectsEnd());
    }
  }

  private void writeSpans(List<Span> spans, int top) {
    out.varint(spans.size());
    int position = top;
    for (Span span : spans) {
      int gap = position - span.high();
      int words = span.high() - span.low();
      int shortLength = words < 4 ? words : 0;
      out.varint(((long) gap << 2) | shortLength);
      if (shortLength == 0) {
        out.varint(words);
      }
      position = span.low();
    }
  }

  private void writeCalls(int entry) {
    int position = entry;
    byte[] previous = null;
    for (int i = 0; i < calls.size(); i++) {
      byte[] bitmap = new byte[Math.ceilDiv(columns.size(), Byte.SIZE)];
      for (int bit = 0; bit < columns.size(); bit++) {
        if (columns.get(bit).get(i)) {
          bitmap[bit / Byte.SIZE] |= (byte) (1 << (bit % Byte.SIZE));
        }
      }
      boolean changes = !Arrays.equals(bitmap, previous);
      int returnAddress = calls.get(i).returnAddress();
      out.varint(((long) (returnAddress - position) << 1) | (changes ? 1 : 0));
      if (changes) {
        out.append(bitmap);
      }
      position = returnAddress;
      previous = bitmap;
    }
    out.u8(0);
  }
}
