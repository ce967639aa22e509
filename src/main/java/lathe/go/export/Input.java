package lathe.go.export;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import lathe.go.constant.Constant;
import lathe.go.constant.Real;
import lathe.go.constant.Str;
import lathe.go.syntax.Directive;
import lathe.source.Origin;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Reads the plain values of a section that {@link Output} wrote. */
final class Input extends Varints {
  private static final Tags.Value[] VALUE_TAGS = Tags.Value.values();

  private final List<String> strings;
  private final List<Origin> origins = new ArrayList<>();
  private int line;

  Input(Entry entry) {
    this(entry.bytes(), entry.strings());
  }

  private Input(byte[] bytes, List<String> strings) {
    super(bytes, 0);
    this.strings = strings;
  }

  /** Steps over a nested section, and returns a reader of it. */
  Input section() {
    return new Input(blob(), strings);
  }

  <E extends Enum<E>> E tag(E[] values) {
    return values[count()];
  }

  String string() {
    return strings.get(count());
  }

  <T> List<T> list(Supplier<T> element) {
    int size = count();
    if (size <= 1) {
      return size == 0 ? List.of() : List.of(element.get());
    }
    List<T> list = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      list.add(element.get());
    }
    return Collections.unmodifiableList(list);
  }

  Position position() {
    int origin = count();
    if (origin == 0) {
      return Position.NONE;
    }
    if (origin > origins.size()) {
      origins.add(new Origin(string(), count(), count(), string(), count(), count()));
    }
    line += (int) signed();
    return new Position(origins.get(origin - 1), line, count());
  }

  List<Directive> directives() {
    return list(() -> new Directive(position(), string(), list(this::string)));
  }

  @Nullable Constant constant() {
    return switch (tag(VALUE_TAGS)) {
      case NONE -> null;
      case UNKNOWN -> Constant.UNKNOWN;
      case BOOL -> Constant.of(flag());
      case SMALL_INT -> Constant.of(signed());
      case INT -> Constant.of(new BigInteger(blob()));
      case REAL -> real();
      case COMPLEX -> new Constant.Complex(real(), real());
      case STRING -> Str.of(blob());
    };
  }

  private Real real() {
    return Real.of(new BigInteger(blob()), new BigInteger(blob()), signed(), flag());
  }
}
