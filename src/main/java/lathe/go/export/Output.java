package lathe.go.export;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import lathe.go.constant.Constant;
import lathe.go.constant.Real;
import lathe.go.constant.Str;
import lathe.go.syntax.Directive;
import lathe.source.Origin;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/**
 * Writes the plain values of one section of an entry; {@link Input} reads them. A section is the
 * unit of decoding: sections of an entry share nothing but its strings.
 */
final class Output extends Buffer {
  private final Pool strings;
  private final Pool needs;
  private final UnaryOperator<String> fileName;
  private final Map<Origin, Integer> origins = new HashMap<>();
  private int line;

  /** Starts an entry, whose positions will have the file names that {@code fileName} gives. */
  Output(UnaryOperator<String> fileName) {
    this(new Pool(), new Pool(), fileName);
  }

  private Output(Pool strings, Pool needs, UnaryOperator<String> fileName) {
    this.strings = strings;
    this.needs = needs;
    this.fileName = fileName;
  }

  Entry toEntry(String key) {
    return new Entry(key, needs.strings(), strings.strings(), toArray());
  }

  /** Makes another entry travel with this one. */
  void need(String key) {
    needs.add(key);
  }

  /** Writes a nested section, which a reader may leave for later. */
  void section(Consumer<Output> content) {
    Output section = new Output(strings, needs, fileName);
    content.accept(section);
    blob(section.toArray());
  }

  void tag(Enum<?> tag) {
    @SuppressWarnings("EnumOrdinal") // The data is versioned.
    int ordinal = tag.ordinal();
    unsigned(ordinal);
  }

  void string(String string) {
    unsigned(strings.add(string));
  }

  <T> void list(List<? extends T> list, Consumer<T> element) {
    unsigned(list.size());
    list.forEach(element);
  }

  void position(Position position) {
    if (!position.isKnown()) {
      unsigned(0);
      return;
    }
    Origin origin = position.origin();
    Integer known = origins.putIfAbsent(origin, origins.size() + 1);
    unsigned(known == null ? origins.size() : known);
    if (known == null) {
      string(fileName.apply(origin.physicalFile()));
      unsigned(origin.physicalLine());
      unsigned(origin.physicalColumn());
      string(fileName.apply(origin.file()));
      unsigned(origin.line());
      unsigned(origin.column());
    }
    signed((long) position.physicalLine() - line);
    unsigned(position.physicalColumn());
    line = position.physicalLine();
  }

  void directives(List<Directive> directives) {
    unsigned(directives.size());
    for (Directive directive : directives) {
      position(directive.position());
      string(directive.name());
      list(directive.arguments(), this::string);
    }
  }

  void constant(@Nullable Constant constant) {
    switch (constant) {
      case null -> tag(Tags.Value.NONE);
      case Constant.Unknown _ -> tag(Tags.Value.UNKNOWN);
      case Constant.Bool(boolean value) -> {
        tag(Tags.Value.BOOL);
        flag(value);
      }
      case Constant.Int integer when integer.fits(Long.SIZE, true) -> {
        tag(Tags.Value.SMALL_INT);
        signed(integer.longValue());
      }
      case Constant.Int(BigInteger value) -> {
        tag(Tags.Value.INT);
        blob(value.toByteArray());
      }
      case Real real -> {
        tag(Tags.Value.REAL);
        real(real);
      }
      case Constant.Complex(Real real, Real imaginary) -> {
        tag(Tags.Value.COMPLEX);
        real(real);
        real(imaginary);
      }
      case Str string -> {
        tag(Tags.Value.STRING);
        blob(string.bytes());
      }
    }
  }

  private void real(Real real) {
    blob(real.numerator().toByteArray());
    blob(real.denominator().toByteArray());
    signed(real.exponent());
    flag(real.isRounded());
  }
}
