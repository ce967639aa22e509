package lathe.go.lower;

import static lathe.ir.Constant.NULL;

import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.InterfaceType;
import lathe.go.types.Members;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Op;
import lathe.ir.Value;

/** Type assertions. */
final class Assertions {
  private Assertions() {}

  /** Evaluates an assertion that panics when it fails. */
  static Operand single(Body b, Expr.TypeAssert assertion) {
    Operand value = Expressions.value(b, assertion.operand());
    Type target = b.typeOf(assertion);
    b.at(assertion);
    Value type = Interfaces.dynamicType(b, value);
    if (Types.isInterface(target) && !Interfaces.isEmpty(target)) {
      Value itab = firstWordAs(b, assertion, type);
      b.check(
          b.ir.compare(Op.Compare.NE, itab, NULL),
          "panicMissingMethod",
          b.descriptor(target),
          type);
      return Operand.of(target, itab, value.part(1));
    }
    Value wanted = b.descriptor(target);
    boolean toEmpty = Types.isInterface(target);
    Value holds =
        toEmpty
            ? b.ir.compare(Op.Compare.NE, type, NULL)
            : b.ir.compare(Op.Compare.EQ, type, wanted);
    b.check(holds, "panicdottype", type, wanted, b.descriptor(value.type()));
    return toEmpty
        ? Operand.of(target, type, value.part(1))
        : Interfaces.unbox(b, target, value.part(1));
  }

  /** Evaluates an assertion to its value, or zero, and whether it held. */
  static List<Operand> checked(Body b, Expr.TypeAssert assertion) {
    Operand value = Expressions.value(b, assertion.operand());
    Type target = b.typeOf(assertion);
    b.at(assertion);
    Value result = Memory.slot(b, target);
    Memory.clear(b, target, result);
    Value holds;
    if (Types.isInterface(target)) {
      Value first = firstWordAs(b, assertion, Interfaces.dynamicType(b, value));
      holds = b.ir.compare(Op.Compare.NE, first, NULL);
      b.when(holds, () -> Memory.store(b, result, Operand.of(target, first, value.part(1))));
    } else {
      holds = hasType(b, value, target);
      b.when(holds, () -> Memory.store(b, result, Interfaces.unbox(b, target, value.part(1))));
    }
    Operand asserted = Memory.fetch(b, new Operand.Stored(target, result, true));
    return List.of(asserted, Operand.of(BasicType.BOOL, holds));
  }

  private static Value firstWordAs(Body b, Expr.TypeAssert assertion, Value type) {
    Type target = b.typeOf(assertion);
    Type likely = b.unit.dynamicTypes.guess(b, assertion.operand());
    if (likely == null
        || !Members.implementsInterface(likely, (InterfaceType) target.underlying())) {
      return firstWordAs(b, type, target);
    }
    return b.choose(
            b.ir.compare(Op.Compare.EQ, type, b.descriptor(likely)),
            Op.Expectation.TRUE,
            () -> List.of(Interfaces.typeWord(b.unit, likely, target)),
            () -> List.of(firstWordAs(b, type, target)))
        .getFirst();
  }

  /** Returns the first word of an interface that holds a dynamic type, or null if it cannot. */
  static Value firstWordAs(Body b, Value type, Type target) {
    return Interfaces.isEmpty(target) ? type : Interfaces.findItab(b, type, target);
  }

  static Value hasType(Body b, Operand value, Type concrete) {
    return b.ir.compare(Op.Compare.EQ, Interfaces.dynamicType(b, value), b.descriptor(concrete));
  }
}
