package lathe.opt;

import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.List;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Scalar;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** A slot or an allocation, cut into the scalar cells that its accesses imply. */
final class Variable {
  private static final int MOST_CELLS = 32;

  /** A part that is always accessed whole. */
  static final class Cell {
    final long offset;
    Scalar type;

    /** The value at the point that {@link Promotion} has reached. */
    Value current = Constant.NULL;

    Cell(long offset, Scalar type) {
      this.offset = offset;
      this.type = type;
    }

    long end() {
      return offset + type.size();
    }

    boolean liesIn(long start, long size) {
      return offset >= start && offset < start + size;
    }
  }

  /** Bytes that a block writes. */
  record Write(Block block, long offset, long size) {}

  final Block home;
  final long size;

  /** In ascending order of offset. */
  final List<Cell> cells = new ArrayList<>(2);

  /** The writes outside {@link #home}. */
  final List<Write> writes = new ArrayList<>(0);

  /** Whether it must stay in memory. */
  boolean pinned;

  Variable(Block home, long size) {
    this.home = home;
    this.size = size;
  }

  /** Notes an access, and tells whether that changed a cell. */
  boolean touch(long offset, Scalar type) {
    int index = indexAfter(offset);
    Cell next = index < cells.size() ? cells.get(index) : null;
    if (next != null && next.offset < offset + type.size()) {
      Scalar before = next.type;
      Scalar common = next.offset == offset ? commonType(before, type) : null;
      pinned |= common == null;
      next.type = common == null ? before : common;
      return next.type != before;
    }
    pinned |= offset < 0 || offset > size - type.size() || cells.size() == MOST_CELLS;
    if (!pinned) {
      cells.add(index, new Cell(offset, type));
    }
    return !pinned;
  }

  /** Prefers a pointer, so that escape analysis and the collector keep seeing it. */
  private static @Nullable Scalar commonType(Scalar first, Scalar second) {
    if (first == second) {
      return first;
    }
    if (first.size() != second.size()) {
      return null;
    }
    if (first == PTR || second == PTR) {
      return first.isFloat() || second.isFloat() ? null : PTR;
    }
    return Scalar.integer(first.size());
  }

  /** Adds a cell at the first byte of a range that has none, and tells whether there was one. */
  boolean fillGap(long start, long length) {
    long offset = start;
    long limit = start + length;
    for (Cell cell : cells.subList(indexAfter(start), cells.size())) {
      if (cell.offset > offset) {
        limit = Math.min(limit, cell.offset);
        break;
      }
      offset = cell.end();
    }
    if (offset >= limit) {
      return false;
    }
    long width = Math.min(Long.lowestOneBit(offset | Long.BYTES), limit - offset);
    return touch(offset, Scalar.integer(Long.highestOneBit(width)));
  }

  /** Pins the variable unless a range lies inside it and cuts no cell. */
  void requireWhole(long start, long length) {
    pinned |= start < 0 || start > size - length || isCut(start) || isCut(start + length);
  }

  private boolean isCut(long offset) {
    int index = indexAfter(offset);
    return index < cells.size() && cells.get(index).offset < offset;
  }

  Cell cellAt(long offset) {
    return cells.get(indexAfter(offset));
  }

  List<Cell> cellsIn(long start, long length) {
    return cells.subList(indexAfter(start), indexAfter(start + length));
  }

  /** Returns the index of the first cell that ends after an offset. */
  private int indexAfter(long offset) {
    int index = 0;
    while (index < cells.size() && cells.get(index).end() <= offset) {
      index++;
    }
    return index;
  }
}
