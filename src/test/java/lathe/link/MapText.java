package lathe.link;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import lathe.link.elf.ElfObject;
import lathe.link.elf.Symbol;
import lathe.link.stackmap.StackMaps;

/** Shows what a stack map has live at each call. Its objects must have no tails. */
final class MapText {
  /** What the map must say of the frame, with the saved registers from the highest. */
  record Frame(int head, int headBits, List<String> registers, int objectsEnd) {}

  private MapText() {}

  /** Describes the map of the function {@code f} in an object. */
  static String of(byte[] file, Frame frame) {
    ElfObject object = ElfObject.read(file);
    Symbol function = object.symbol("f");
    ByteBuffer map = ByteBuffer.wrap(new StackMaps(object, false).of(function.section, function));
    if (!map.hasRemaining()) {
      return "none";
    }
    int head = number(map);
    assertEquals(frame.head, head % (1 << frame.headBits));
    List<String> columns = new ArrayList<>(frame.registers);
    columns.addAll(spans(map, head >> frame.headBits));
    if (!spans(map, frame.objectsEnd).isEmpty()) {
      assertEquals(List.of(), spans(map, frame.objectsEnd));
    }
    StringJoiner calls = new StringJoiner(" ");
    BitSet live = new BitSet();
    for (int call = number(map); call != 0; call = number(map)) {
      if ((call & 1) != 0) {
        live = BitSet.valueOf(new byte[] {map.get()});
      }
      calls.add("[" + String.join(" ", live.stream().mapToObj(columns::get).toList()) + "]");
    }
    return calls.toString();
  }

  private static int number(ByteBuffer map) {
    int first = map.get();
    return first >= 0 ? first : (first & 0x7f) | (number(map) << 7);
  }

  private static List<String> spans(ByteBuffer map, int top) {
    List<String> spans = new ArrayList<>();
    int word = top;
    for (int count = number(map); count > 0; count--) {
      int head = number(map);
      word -= head >> 2;
      StringJoiner offsets = new StringJoiner(" ");
      for (int length = (head & 3) != 0 ? head & 3 : number(map); length > 0; length--) {
        word--;
        offsets.add(Integer.toString(8 * word));
      }
      spans.add(offsets.toString());
    }
    return spans;
  }
}
