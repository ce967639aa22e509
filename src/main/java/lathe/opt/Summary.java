package lathe.opt;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What other modules may know of a function or global, opaque to all but the optimiser. The module
 * that made a summary keeps the symbol in its object.
 */
public final class Summary {
  /** Changes whenever the encoding does. */
  public static final int VERSION = 3;

  /** Finds the summaries of imported symbols. */
  @FunctionalInterface
  public interface Lookup {
    Lookup NONE = _ -> null;

    @Nullable Summary find(String symbol);
  }

  private final String symbol;
  private final byte[] bytes;
  private final List<String> references;

  /** Takes ownership of {@code bytes}. */
  public Summary(String symbol, byte[] bytes, List<String> references) {
    this.symbol = symbol;
    this.bytes = bytes;
    this.references = references;
  }

  public String symbol() {
    return symbol;
  }

  /** Returns the encoding, which the caller must not change. */
  public byte[] bytes() {
    return bytes;
  }

  /** Returns the symbols whose summaries, where they have any, should travel with this one. */
  public List<String> references() {
    return references;
  }
}
