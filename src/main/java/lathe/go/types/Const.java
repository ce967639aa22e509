package lathe.go.types;

import static java.util.Objects.requireNonNull;

import lathe.go.constant.Constant;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** A declared constant. */
public final class Const extends Symbol {
  private @Nullable Constant value;

  /** Makes a constant whose type and value are set later. */
  public Const(String name, @Nullable GoPackage pkg, Position position) {
    super(name, pkg, position);
  }

  /** Returns the value, which only an erroneous declaration lacks. */
  public Constant value() {
    return requireNonNull(value);
  }

  public boolean hasValue() {
    return value != null;
  }

  public void setValue(Constant value) {
    this.value = value;
  }
}
