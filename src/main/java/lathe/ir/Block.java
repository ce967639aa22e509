package lathe.ir;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A straight run of instructions that ends in one terminator. Only {@link Op.Jump} passes
 * arguments, so the target of a branch or switch has no parameters.
 */
public final class Block {
  public final List<Register> parameters = new ArrayList<>();
  public List<Instruction> instructions = new ArrayList<>();
  private final int id;

  Block(int id) {
    this.id = id;
  }

  /** Returns a number below {@link Function#blockCount}, for side tables. */
  public int id() {
    return id;
  }

  public boolean isTerminated() {
    return !instructions.isEmpty() && instructions.getLast().op instanceof Op.Terminator;
  }

  public Instruction terminator() {
    return instructions.getLast();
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
    return "b" + id;
  }
}
