package lathe.ir;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Statically allocated memory. Bytes that no field covers are zero. */
public final class Global {
  /** Initial contents at an offset. */
  public sealed interface Field {
    long offset();

    /** Returns the number of bytes that the field covers. */
    default long size() {
      return switch (this) {
        case Cell cell -> cell.value().type().size();
        case Data data -> data.latin1().length();
        case Relative _ -> Integer.BYTES;
      };
    }

    /** A scalar of the constant's own size. */
    record Cell(long offset, Constant value) implements Field {}

    /** Plain bytes, one for each char. */
    record Data(long offset, String latin1) implements Field {}

    /** Four bytes: the distance from the start of this global to {@code target}. */
    record Relative(long offset, Constant.Address target) implements Field {}
  }

  public final String symbol;
  public Linkage linkage;
  public Layout layout;

  /** Whether it never changes, so that loads from it may be folded. */
  public final boolean readOnly;

  /** The section that gathers globals of one kind into a table, or null for the usual place. */
  public @Nullable String section;

  /** Its type, if a debugger should show it as a variable. */
  public @Nullable SourceType sourceType;

  /** In ascending order of offset, without overlap. */
  public final List<Field> fields = new ArrayList<>();

  public Global(String symbol, Linkage linkage, Layout layout, boolean readOnly) {
    this.symbol = symbol;
    this.linkage = linkage;
    this.layout = layout;
    this.readOnly = readOnly;
  }

  public Constant.Address address() {
    return Constant.address(symbol);
  }
}
