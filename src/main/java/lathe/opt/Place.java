package lathe.opt;

import lathe.ir.Constant;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Value;

/** An address as a base and a constant distance. The simplifier leaves no longer chains. */
record Place(Value base, long offset) {
  static Place of(Value address) {
    Instruction definition = Instructions.definition(address);
    return definition != null
            && definition.op instanceof Op.Offset
            && definition.operands[1] instanceof Constant.Int distance
        ? new Place(definition.operands[0], distance.value())
        : new Place(address, 0);
  }
}
