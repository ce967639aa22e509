package lathe.go.lower;

import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.List;
import java.util.function.Supplier;
import lathe.go.syntax.BinaryOp;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Value;

/** The comparison operators. */
final class Comparisons {
  private Comparisons() {}

  static Value evaluate(Body b, Expr.Binary expr) {
    BinaryOp op = expr.op();
    if (Expressions.isNil(b, expr.left()) || Expressions.isNil(b, expr.right())) {
      Expr other = Expressions.isNil(b, expr.left()) ? expr.right() : expr.left();
      Value first = Expressions.value(b, other).scalar();
      return b.ir.compare(op == BinaryOp.EQ ? Op.Compare.EQ : Op.Compare.NE, first, NULL);
    }
    Operand left = Strings.borrowed(b, expr.left());
    Operand right = Strings.borrowed(b, expr.right());
    b.at(expr);
    return switch (op) {
      case EQ -> equal(b, left, right);
      case NE -> b.ir.not(equal(b, left, right));
      case LT -> less(b, left, right, false);
      case LE -> less(b, left, right, true);
      case GT -> less(b, right, left, false);
      case GE -> less(b, right, left, true);
      default -> throw new IllegalArgumentException(op.toString());
    };
  }

  static Value less(Body b, Operand left, Operand right, boolean orEqual) {
    Op.Compare signed = orEqual ? Op.Compare.SLE : Op.Compare.SLT;
    if (Types.isString(left.type())) {
      Value order =
          b.runtime("cmpstring", I64, left.part(0), left.part(1), right.part(0), right.part(1));
      return b.ir.compare(signed, order, word(0));
    }
    Op.Compare op = signed;
    if (Types.isFloat(left.type())) {
      op = orEqual ? Op.Compare.FLE : Op.Compare.FLT;
    } else if (Types.isUnsigned(left.type())) {
      op = orEqual ? Op.Compare.ULE : Op.Compare.ULT;
    }
    return b.ir.compare(op, left.scalar(), right.scalar());
  }

  /** Compares fetched values, one of which is assignable to the other's type. */
  static Value equal(Body b, Operand left, Operand right) {
    if (Types.isInterface(left.type()) || Types.isInterface(right.type())) {
      return Types.isInterface(left.type())
          ? interfaceEqual(b, left, right)
          : interfaceEqual(b, right, left);
    }
    if (left instanceof Operand.Stored stored) {
      var signature = lathe.ir.Signature.of(List.of(PTR, PTR), List.of(I1));
      List<Value> addresses = List.of(stored.address(), Memory.addressOf(b, right));
      Value function = b.unit.descriptors.equalFunction(left.type());
      return b.ir.call(new Op.Call(signature, true), function, addresses).getFirst();
    }
    return switch (left.type().underlying()) {
      case StructType struct -> fieldsEqual(b, struct, left, right);
      case ArrayType(Type element, long length) when length > 0 ->
          equal(b, left.as(element), right.as(element));
      case BasicType basic when basic.isString() -> Strings.equal(b, left, right);
      default -> scalarsEqual(b, left.parts(), right.parts());
    };
  }

  private static Value scalarsEqual(Body b, List<Value> left, List<Value> right) {
    Value all = Constant.TRUE;
    for (int i = 0; i < left.size(); i++) {
      Op.Compare op = left.get(i).type().isFloat() ? Op.Compare.FEQ : Op.Compare.EQ;
      Value same = b.ir.compare(op, left.get(i), right.get(i));
      all = i == 0 ? same : b.ir.binary(Op.Binary.AND, all, same);
    }
    return all;
  }

  private static Value fieldsEqual(Body b, StructType struct, Operand left, Operand right) {
    Value all = Constant.TRUE;
    for (int i = 0; i < struct.fields().size(); i++) {
      if (!struct.field(i).isBlank()) {
        Operand x = Memory.field(b, left, i);
        Operand y = Memory.field(b, right, i);
        // A later field may be costly to compare, or may panic.
        all =
            x.parts().size() > 1
                ? b.orElse(all, () -> equal(b, x, y), Constant.FALSE)
                : b.ir.binary(Op.Binary.AND, all, equal(b, x, y));
      }
    }
    return all;
  }

  private static Value interfaceEqual(Body b, Operand left, Operand right) {
    if (!Types.isInterface(right.type())) {
      Value sameType = Assertions.hasType(b, left, right.type());
      return b.orElse(
          sameType,
          () -> equal(b, Interfaces.unbox(b, right.type(), left.part(1)), right),
          Constant.FALSE);
    }
    Value type = Interfaces.dynamicType(b, left);
    Value sameType = b.ir.compare(Op.Compare.EQ, type, Interfaces.dynamicType(b, right));
    // Two nil values are the common case of equal types, and need no call.
    Supplier<Value> sameData =
        () ->
            b.orElse(
                b.ir.compare(Op.Compare.NE, type, NULL),
                () -> b.runtime("efaceeq", I1, type, left.part(1), right.part(1)),
                Constant.TRUE);
    return b.orElse(sameType, sameData, Constant.FALSE);
  }
}
