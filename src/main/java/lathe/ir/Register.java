package lathe.ir;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value defined once, by an instruction or as a parameter of a block. */
public final class Register implements Value {
  /** Generated code may copy one value to thousands of variables. */
  private static final int MOST_HOLDINGS = 8;

  private final Scalar type;
  private final int id;
  @Nullable Instruction definition;
  private List<SourceVariable.Holding> holdings = List.of();

  Register(Scalar type, int id) {
    this.type = type;
    this.id = id;
  }

  @Override
  public Scalar type() {
    return type;
  }

  /** Returns a number below {@link Function#registerCount}, for side tables. */
  public int id() {
    return id;
  }

  /** Returns the instruction that yields this value, or null for a block parameter. */
  public @Nullable Instruction definition() {
    return definition;
  }

  /** Returns what it has of source variables. */
  public List<SourceVariable.Holding> holdings() {
    return holdings;
  }

  void hold(SourceVariable.Holding holding) {
    if (holdings.size() < MOST_HOLDINGS && !holdings.contains(holding)) {
      holdings = new ArrayList<>(holdings);
      holdings.add(holding);
    }
  }

  @Override
  public int hashCode() {
    return id;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public String toString() {
    return "%" + id;
  }
}
