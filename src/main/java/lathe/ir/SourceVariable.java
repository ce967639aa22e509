package lathe.ir;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A parameter or local variable as a debugger shows it. Registers say where it is. */
public final class SourceVariable {
  /** The part of a function in which some variables are visible. */
  public static final class Extent {
    public final @Nullable Extent outer;
    public final int depth;

    public Extent(@Nullable Extent outer) {
      this.outer = outer;
      depth = outer == null ? 1 : outer.depth + 1;
    }
  }

  /** What a register has of a variable. */
  public enum Part {
    /** The bytes at the offset, which never change. */
    VALUE,
    /** The same, of a parameter that the function may change after its first line. */
    FIRST_VALUE,
    ADDRESS,
    /** The address of a slot that holds the variable's address. */
    ADDRESS_IN_SLOT;

    public boolean isAddress() {
      return this == ADDRESS || this == ADDRESS_IN_SLOT;
    }
  }

  /** A fact about a register, which is no use of it: it keeps nothing alive. */
  public record Holding(SourceVariable variable, Part part, long offset) {
    /** Records that a value is this part of the variable. */
    public void giveTo(Value value) {
      if (value instanceof Register register) {
        register.hold(this);
      } else if (part == Part.VALUE
          && (value instanceof Constant.Int
              || value instanceof Constant.Real
              || value instanceof Constant.Null)) {
        // An address would be a reference to a symbol that the module may no longer have.
        variable.constants.put(offset, (Constant) value);
      }
    }
  }

  public final String name;
  public final SourceType type;
  public final long size;

  /** Its place among the parameters, from 1; or 0 for a local variable. */
  public final int parameter;

  /** Null if it is visible in the whole function. */
  public final @Nullable Extent extent;

  /** The parts that are known numbers, by their offsets. */
  public final Map<Long, Constant> constants = new TreeMap<>();

  public SourceVariable(
      String name, SourceType type, long size, int parameter, @Nullable Extent extent) {
    this.name = name;
    this.type = type;
    this.size = size;
    this.parameter = parameter;
    this.extent = extent;
  }
}
