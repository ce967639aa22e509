package lathe.go.lower;

import static lathe.ir.Scalar.I64;

import java.util.List;
import lathe.go.types.BasicType;
import lathe.go.types.InterfaceType;
import lathe.go.types.NamedType;
import lathe.go.types.SliceType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Value;

/** The built-in functions print and println. */
final class Printing {
  private Printing() {}

  static void print(Body b, List<Operand> values, boolean asLine) {
    b.runtime("printlock");
    for (int i = 0; i < values.size(); i++) {
      if (asLine && i > 0) {
        b.runtime("printsp");
      }
      print(b, values.get(i));
    }
    if (asLine) {
      b.runtime("printnl");
    }
    b.runtime("printunlock");
  }

  private static void print(Body b, Operand value) {
    Type type = value.type();
    if (Types.isInteger(type)) {
      boolean signed = !Types.isUnsigned(type);
      boolean hex = type instanceof NamedType named && named.is("runtime", "hex");
      String function = hex ? "printhex" : signed ? "printint" : "printuint";
      b.runtime(function, b.ir.resize(value.scalar(), I64, signed));
      return;
    }
    long bits = b.shape(type).size() * Byte.SIZE;
    String kind =
        switch (type.underlying()) {
          case SliceType _ -> "slice";
          case InterfaceType _ -> Interfaces.isEmpty(type) ? "eface" : "iface";
          case BasicType basic when basic.isBoolean() -> "bool";
          case BasicType basic when basic.isString() -> "string";
          case BasicType basic when basic.isFloat() -> "float" + bits;
          case BasicType basic when basic.isComplex() -> "complex" + bits;
          default -> "pointer";
        };
    b.runtime("print" + kind, value.parts().toArray(Value[]::new));
  }
}
