package lathe.ir;

/** An operand. Constants compare by value, registers by identity. */
public sealed interface Value permits Constant, Register {
  Scalar type();
}
