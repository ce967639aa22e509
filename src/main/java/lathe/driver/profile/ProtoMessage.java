package lathe.driver.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The fields of a protocol buffer. Damage gives one of the exceptions of {@link ByteBuffer}. */
final class ProtoMessage {
  private static final int VARINT = 0;
  private static final int FIXED64 = 1;
  private static final int COUNTED = 2;
  private static final int FIXED32 = 5;

  /** By field, each a Long or a ByteBuffer. */
  private final Map<Integer, List<Object>> fields = new HashMap<>();

  ProtoMessage(ByteBuffer content) {
    ByteBuffer in = content.slice();
    while (in.hasRemaining()) {
      long tag = varint(in);
      Object value =
          switch ((int) tag & 7) {
            case VARINT -> varint(in);
            case FIXED64 -> take(in, Long.BYTES);
            case COUNTED -> take(in, (int) varint(in));
            case FIXED32 -> take(in, Integer.BYTES);
            default -> throw new IllegalArgumentException("unknown wire type");
          };
      fields.computeIfAbsent((int) (tag >>> 3), _ -> new ArrayList<>()).add(value);
    }
  }

  /** Returns zero for a field that is absent. */
  long number(int field) {
    List<Long> all = numbers(field);
    return all.isEmpty() ? 0 : all.getLast();
  }

  List<Long> numbers(int field) {
    var numbers = new ArrayList<Long>();
    for (Object value : fields.getOrDefault(field, List.of())) {
      if (value instanceof ByteBuffer packed) {
        for (ByteBuffer in = packed.slice(); in.hasRemaining(); ) {
          numbers.add(varint(in));
        }
      } else {
        numbers.add((Long) value);
      }
    }
    return numbers;
  }

  List<ProtoMessage> messages(int field) {
    return counted(field).map(ProtoMessage::new).toList();
  }

  List<String> strings(int field) {
    return counted(field).map(bytes -> UTF_8.decode(bytes.slice()).toString()).toList();
  }

  private Stream<ByteBuffer> counted(int field) {
    return fields.getOrDefault(field, List.of()).stream()
        .filter(ByteBuffer.class::isInstance)
        .map(ByteBuffer.class::cast);
  }

  private static ByteBuffer take(ByteBuffer in, int size) {
    ByteBuffer part = in.slice(in.position(), size);
    in.position(in.position() + size);
    return part;
  }

  private static long varint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }
}
