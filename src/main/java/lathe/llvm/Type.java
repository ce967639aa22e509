package lathe.llvm;

import static lathe.ir.Scalar.F32;
import static lathe.ir.Scalar.F64;

import java.util.List;
import java.util.StringJoiner;
import lathe.ir.Scalar;

/** An LLVM type. */
record Type(String name) {
  static final Type VOID = new Type("void");
  static final Type I1 = integer(1);
  static final Type I8 = integer(8);
  static final Type I16 = integer(16);
  static final Type I32 = integer(32);
  static final Type I64 = integer(64);
  static final Type FLOAT = new Type("float");
  static final Type DOUBLE = new Type("double");
  static final Type PTR = new Type("ptr");

  static Type of(Scalar scalar) {
    return switch (scalar) {
      case I1 -> I1;
      case I8 -> I8;
      case I16 -> I16;
      case I32 -> I32;
      case I64 -> I64;
      case F32 -> FLOAT;
      case F64 -> DOUBLE;
      case PTR -> PTR;
    };
  }

  /** Returns the type of a scalar in memory or on its way to or from a function. */
  static Type stored(Scalar scalar) {
    return scalar == Scalar.I1 ? I8 : of(scalar);
  }

  static Type integer(int bits) {
    return new Type("i" + bits);
  }

  static Type bytes(long count) {
    return new Type("[" + count + " x i8]");
  }

  static Type vector(int lanes, Type element) {
    return new Type("<" + lanes + " x " + element + ">");
  }

  static Type struct(List<Type> fields) {
    StringJoiner name = new StringJoiner(", ", "{", "}");
    fields.forEach(field -> name.add(field.name));
    return new Type(name.toString());
  }

  Operand constant(long value) {
    return new Operand(this, Long.toString(value));
  }

  Operand poison() {
    return new Operand(this, "poison");
  }

  @Override
  public String toString() {
    return name;
  }
}
