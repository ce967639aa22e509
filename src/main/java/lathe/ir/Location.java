package lathe.ir;

import org.jspecify.annotations.Nullable;

/**
 * A source position in a function, and the call that the function was inlined at, if any.
 *
 * @param extent tells which variables are visible, besides those of the whole function
 */
public record Location(
    Scope scope,
    String file,
    int line,
    int column,
    @Nullable Location inlinedAt,
    SourceVariable.@Nullable Extent extent) {
  public Location(Scope scope, String file, int line, int column, @Nullable Location inlinedAt) {
    this(scope, file, line, column, inlinedAt, null);
  }

  @Override
  public String toString() {
    return file + ":" + line + ":" + column;
  }
}
