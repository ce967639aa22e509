package lathe.go.lower;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import lathe.go.lower.meta.Symbols;
import lathe.go.types.Var;
import lathe.ir.Function;
import lathe.ir.Linkage;
import org.jspecify.annotations.Nullable;

/**
 * A function as the source has it. The bodies of its range-over-function loops are IR functions of
 * their own, and share this.
 */
final class Enclosing {
  /** The kinds of function that are made within another. */
  enum Nested {
    LITERAL(".func"),
    LOOP_BODY("-range"),
    GO_WRAPPER(".gowrap"),
    DEFER_WRAPPER(".deferwrap");

    private final String word;

    Nested(String word) {
      this.word = word;
    }

    boolean isWrapper() {
      return this == GO_WRAPPER || this == DEFER_WRAPPER;
    }
  }

  /** The result variables, named or not. */
  List<Var> results = List.of();

  /** Null if the function has no defer statement. */
  @Nullable Defers defers;

  private final Symbols.Name name;
  private final boolean merged;
  private final boolean isLiteral;
  private final Map<Nested, Integer> counts = new EnumMap<>(Nested.class);

  Enclosing(Function function, boolean isLiteral) {
    this(
        new Symbols.Name(function.symbol, function.scope.name()),
        function.linkage == Linkage.MERGED,
        isLiteral);
  }

  Enclosing(Symbols.Name name, boolean merged, boolean isLiteral) {
    this.name = name;
    this.merged = merged;
    this.isLiteral = isLiteral;
  }

  /** Names the next function of a kind as gc does, since tracebacks show it. */
  Symbols.Name next(Nested kind) {
    int number = counts.merge(kind.isWrapper() ? Nested.GO_WRAPPER : kind, 1, Integer::sum);
    return name.plus((isLiteral && kind == Nested.LITERAL ? "." : kind.word) + number);
  }

  Linkage nestedLinkage() {
    return merged ? Linkage.MERGED : Linkage.PRIVATE;
  }
}
