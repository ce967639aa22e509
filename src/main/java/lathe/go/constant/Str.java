package lathe.go.constant;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import lathe.source.Utf8;

/**
 * A string constant: any sequence of bytes.
 *
 * <p>Concatenation is deferred until the bytes are needed, so that a long chain of {@code +} takes
 * linear time and space although every intermediate value is kept.
 */
public final class Str implements Constant, Comparable<Str> {
  public static final Str EMPTY = of(new byte[0]);

  private static final int MAX_SHOWN_CHARACTERS = 72;

  private sealed interface Content {}

  /** Holds one byte in each char. */
  private record Flat(String latin1) implements Content {}

  private record Joined(Str left, Str right) implements Content {}

  private final int length;
  private Content content;

  private Str(int length, Content content) {
    this.length = length;
    this.content = content;
  }

  public static Str of(byte[] bytes) {
    return new Str(bytes.length, new Flat(new String(bytes, StandardCharsets.ISO_8859_1)));
  }

  /** Returns the UTF-8 encoding of {@code text}. */
  public static Str of(String text) {
    return of(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Returns what {@code string(rune)} gives: U+FFFD for anything that is not a code point. */
  public static Str ofRune(Constant.Int rune) {
    int code = rune.fits(Integer.SIZE, true) ? rune.value().intValue() : -1;
    return of(Character.toString(Utf8.isScalar(code) ? code : 0xFFFD));
  }

  /** Returns the number of bytes. */
  public int length() {
    return length;
  }

  public byte[] bytes() {
    return latin1().getBytes(StandardCharsets.ISO_8859_1);
  }

  /** Decodes the bytes as UTF-8, with U+FFFD for those that are invalid. */
  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  /** Returns a Java string with one char for each byte. */
  public String latin1() {
    if (content instanceof Flat(String latin1)) {
      return latin1;
    }
    StringBuilder joined = new StringBuilder(length);
    Deque<Str> pending = new ArrayDeque<>();
    pending.push(this);
    while (!pending.isEmpty()) {
      switch (pending.pop().content) {
        case Flat(String latin1) -> joined.append(latin1);
        case Joined(Str left, Str right) -> {
          pending.push(right);
          pending.push(left);
        }
      }
    }
    String latin1 = joined.toString();
    content = new Flat(latin1);
    return latin1;
  }

  /** Returns the concatenation, or the unknown value if it is too long. */
  Constant concat(Str other) {
    if (length == 0 || other.length == 0) {
      return length == 0 ? other : this;
    }
    if ((long) length + other.length > Constants.MAX_STRING_BYTES) {
      return UNKNOWN;
    }
    return new Str(length + other.length, new Joined(this, other));
  }

  /** Returns the value as Go's {@code strconv.Quote} writes it. */
  public String quoted() {
    return Quoting.quote(bytes());
  }

  @Override
  public int compareTo(Str other) {
    return latin1().compareTo(other.latin1());
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Str that && length == that.length && latin1().equals(that.latin1());
  }

  @Override
  public int hashCode() {
    return latin1().hashCode();
  }

  @Override
  public String toString() {
    int enoughBytes = Math.min(length, 4 * MAX_SHOWN_CHARACTERS);
    String quoted = Quoting.quote(Arrays.copyOf(bytes(), enoughBytes));
    if (quoted.codePointCount(0, quoted.length()) <= MAX_SHOWN_CHARACTERS) {
      return quoted;
    }
    return quoted.substring(0, quoted.offsetByCodePoints(0, MAX_SHOWN_CHARACTERS - 3)) + "...";
  }
}
