package lathe.llvm.codegen;

/**
 * Where an instruction writes.
 *
 * @param base the address, less its constant displacements
 * @param size in bytes, or {@link #UNKNOWN}
 */
record Write(long instruction, long address, long base, long offset, long size) {
  static final long UNKNOWN = -1;

  static Write of(long dataLayout, long instruction, long address, long size) {
    long base = address;
    long offset = 0;
    while (Views.opcode(base) == Views.ELEMENT_ADDRESS
        && Views.operandCount(base) == 2
        && Api.IsAConstantInt.call(Views.operand(base, 1)) != 0) {
      long stride = Api.ABISizeOfType.call(dataLayout, Api.GetGEPSourceElementType.call(base));
      offset += stride * Api.ConstIntGetSExtValue.call(Views.operand(base, 1));
      base = Views.operand(base, 0);
    }
    return new Write(instruction, address, base, offset, size);
  }

  long end() {
    return offset + size;
  }

  /** Tells whether both certainly write different parts of one object. */
  boolean isBeside(Write other) {
    return base == other.base && (end() <= other.offset || other.end() <= offset);
  }
}
