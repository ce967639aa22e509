package lathe.ir;

import org.jspecify.annotations.Nullable;

/** A source position in a function, and the call that the function was inlined at, if any. */
public record Location(
    Scope scope, String file, int line, int column, @Nullable Location inlinedAt) {
  @Override
  public String toString() {
    return file + ":" + line + ":" + column;
  }
}
