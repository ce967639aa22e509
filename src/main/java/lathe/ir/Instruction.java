package lathe.ir;

/** An operation applied to operands. Passes may change it in place, arrays included. */
public final class Instruction {
  public Op op;
  public Value[] operands;
  public final Register[] results;

  /** The successors of a terminator; empty for anything else. */
  public Block[] targets;

  public Location location;

  public Instruction(
      Op op, Value[] operands, Register[] results, Block[] targets, Location location) {
    this.op = op;
    this.operands = operands;
    this.results = results;
    this.targets = targets;
    this.location = location;
    for (Register result : results) {
      result.definition = this;
    }
  }

  /** Returns the only result. */
  public Register result() {
    return results[0];
  }
}
