package lathe.llvm;

/** An LLVM value with its type. */
record Operand(Type type, String text) {
  static final Operand NULL = new Operand(Type.PTR, "null");
  static final Operand FALSE = Type.I1.constant(0);

  /** Returns this value as an argument or parameter with attributes. */
  Operand with(String attributes) {
    return attributes.isEmpty() ? this : new Operand(type, attributes + " " + text);
  }

  @Override
  public String toString() {
    return type + " " + text;
  }
}
