package lathe.go.lower.meta;

import lathe.go.types.Func;
import lathe.go.types.Type;
import lathe.ir.Constant;

/** Supplies the code that method tables point to. */
@FunctionalInterface
public interface MethodCode {
  /**
   * Returns the code for a method in the method set of {@code receiver} that takes exactly that
   * type, arranging for a wrapper or an instance if need be. The method may be a promoted one.
   */
  Constant.Address entry(Type receiver, Func method);
}
