package lathe.go.lower.meta;

import lathe.go.types.Func;
import lathe.go.types.PointerType;
import lathe.go.types.Type;
import lathe.ir.Constant;

/** Supplies the code that method tables point to. */
public interface MethodCode {
  /**
   * Returns the code for a method in the method set of {@code receiver} that takes exactly that
   * type, arranging for a wrapper or an instance if need be. The method may be a promoted one.
   */
  Constant.Address entry(Type receiver, Func method);

  /** Like {@link #entry}, but the code takes the address of a pointer that is the receiver. */
  Constant.Address boxedEntry(PointerType receiver, Func method);
}
