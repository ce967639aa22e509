package lathe.go.cgo;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lathe.clang.CType;
import lathe.clang.Cursor;
import lathe.clang.TranslationUnit;
import lathe.source.Diagnostic;

/**
 * Finds out what names mean after some C text. Each name is tried as a type, as an expression and
 * as something with a fixed address, in functions of one line each; an error rules that reading
 * out.
 */
final class Probes implements AutoCloseable {
  private static final String FILE = "cgo-probes";
  private static final String FUNCTION = "__cgo_probe_";
  private static final String SIZEOF = "sizeof_";
  private static final Pattern TAGGED = Pattern.compile("(struct|union|enum)_(.*)");
  private static final List<String> READINGS =
      List.of(
          "typedef %s __cgo_type;",
          "(void)(%s);",
          "static const volatile void *const __cgo_address = (void *)&(%s);",
          "(void)((double)(%s));");

  private final TranslationUnit unit;
  private final Map<String, Integer> firstLines = new HashMap<>();
  private final Map<Integer, Cursor> accepted = new HashMap<>();
  private final List<Diagnostic> errors = new ArrayList<>();

  /** Takes a map from each name to its spelling in C. */
  Probes(Path file, String text, Map<String, String> names, Path folder, List<String> options) {
    var source = new StringBuilder(text).append("\n#line 1 \"" + FILE + "\"\n");
    int line = 1;
    for (var entry : names.entrySet()) {
      firstLines.put(entry.getKey(), line);
      for (String reading : READINGS) {
        String body = reading.formatted(entry.getValue());
        source.append("void %s%d(void) { %s }\n".formatted(FUNCTION, line++, body));
      }
    }
    unit = new TranslationUnit(file, source.toString(), folder, options, false);
    for (Cursor declaration : unit.declarations().reversed()) {
      if (!declaration.position().file().equals(FILE)) {
        break;
      }
      if (declaration.spelling().startsWith(FUNCTION)) {
        accepted.put(declaration.position().line(), declaration);
      }
    }
    for (Diagnostic error : unit.errors()) {
      if (error.position().file().equals(FILE)) {
        accepted.remove(error.position().line());
      } else {
        errors.add(error);
      }
    }
  }

  /** Returns the C for what Go code calls {@code C.name}. */
  static String spelling(String name) {
    Matcher tagged = TAGGED.matcher(name);
    if (tagged.matches()) {
      return tagged.group(1) + " " + tagged.group(2);
    }
    return name.startsWith(SIZEOF)
        ? "sizeof(" + spelling(name.substring(SIZEOF.length())) + ")"
        : CgoTypes.SHORT_NAMES.getOrDefault(name, name);
  }

  /** Returns the errors in the text before the probes. */
  List<Diagnostic> errors() {
    return errors;
  }

  TranslationUnit unit() {
    return unit;
  }

  Optional<Meaning> meaningOf(String name) {
    int line = requireNonNull(firstLines.get(name));
    Optional<Meaning> value =
        find(line + 1, Cursor.Kind.PARENTHESES)
            .map(e -> valueOf(e, accepted.containsKey(line + 2)));
    // As with gc's cgo, a complex constant stands for its real part.
    if (value.orElse(null) instanceof Meaning.Expression(CType type)
        && type.resolved().kind() == CType.Kind.COMPLEX) {
      return find(line + 3, Cursor.Kind.PARENTHESES)
          .map(real -> valueOf(real, false))
          .filter(Meaning.Constant.class::isInstance)
          .or(() -> value);
    }
    return value.or(
        () -> find(line, Cursor.Kind.TYPEDEF).map(t -> new Meaning.Type(t.type().aliased())));
  }

  private Optional<Cursor> find(int line, Cursor.Kind kind) {
    return Optional.ofNullable(accepted.get(line)).flatMap(function -> function.find(kind));
  }

  private static Meaning valueOf(Cursor expression, boolean hasAddress) {
    CType type = expression.type();
    Cursor inner = expression.withoutParentheses();
    if (type.resolved().kind() == CType.Kind.FUNCTION) {
      return new Meaning.Function(type.resolved(), inner.namesInlineFunction());
    }
    // libclang escapes a plain string just as Go would.
    if (inner.kind() == Cursor.Kind.STRING && inner.spelling().startsWith("\"")) {
      return new Meaning.Constant(inner.spelling());
    }
    if (hasAddress) {
      return new Meaning.Variable(type);
    }
    return switch (expression.evaluate().orElse(null)) {
      case BigInteger n when type.size() <= Long.BYTES ->
          new Meaning.Constant(inner.kind() == Cursor.Kind.CHARACTER ? rune(n) : hexadecimal(n));
      case Double d when Double.isFinite(d) -> new Meaning.Constant(d.toString());
      case null, default -> new Meaning.Expression(type);
    };
  }

  private static String rune(BigInteger value) {
    int c = value.intValue();
    if (c < 0 || c > Byte.MAX_VALUE) {
      return hexadecimal(value);
    }
    return (Character.isLetterOrDigit(c) ? "'%c'" : "'\\x%02x'").formatted(c);
  }

  private static String hexadecimal(BigInteger value) {
    return (value.signum() < 0 ? "-0x" : "0x") + value.abs().toString(16);
  }

  @Override
  public void close() {
    unit.close();
  }
}
