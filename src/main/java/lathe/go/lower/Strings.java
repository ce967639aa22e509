package lathe.go.lower;

import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.PTR;

import java.util.ArrayList;
import java.util.List;
import lathe.go.constant.Str;
import lathe.go.lower.meta.Shapes;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.SliceType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Constant;
import lathe.ir.Layout;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.ir.Value;

/** Operations on strings. */
final class Strings {
  /** The number of elements that a result may have and still stay in the frame. */
  private static final int BUFFER_LENGTH = 32;

  private static final int MOST_DIRECT_OPERANDS = 5;

  private Strings() {}

  /**
   * Evaluates an operand that is used before any effect, so that a conversion from bytes need not
   * copy them.
   */
  static Operand borrowed(Body b, Expr expr) {
    Expr bytes = Conversions.operandOf(b, expr);
    if (bytes != null && Types.isString(b.typeOf(expr)) && isByteSlice(b.typeOf(bytes))) {
      Operand slice = Expressions.value(b, bytes);
      return Operand.of(b.typeOf(expr), slice.part(0), slice.part(1));
    }
    return Expressions.value(b, expr);
  }

  static boolean isByteSlice(Type type) {
    return type.underlying() instanceof SliceType(Type element)
        && element.underlying() == BasicType.UINT8;
  }

  static Value equal(Body b, Operand left, Operand right) {
    Value length = left.part(1) instanceof Constant ? left.part(1) : right.part(1);
    Value sameLength = b.ir.compare(Op.Compare.EQ, left.part(1), right.part(1));
    if (length.equals(word(0))) {
      return sameLength;
    }
    return b.orElse(
        sameLength,
        () -> b.ir.value(new Op.MemoryEqual(), I1, left.part(0), right.part(0), length),
        Constant.FALSE);
  }

  static Operand concatenate(Body b, Expr.Binary sum) {
    return concatenate(b, List.of(), sum, sum);
  }

  /** Joins values, and then the terms of an expression. */
  static Operand concatenate(Body b, List<Operand> leading, Expr sum, Node where) {
    List<Expr> terms = new ArrayList<>();
    collectTerms(b, sum, terms);
    // With a constant that is not empty, the result is never one of the operands.
    boolean copies =
        terms.stream().anyMatch(t -> b.info().constantOf(t) instanceof Str s && s.length() > 0);
    List<Operand> operands = new ArrayList<>(leading);
    for (Expr term : terms) {
      operands.add(copies ? borrowed(b, term) : Expressions.value(b, term));
    }
    b.at(where);
    List<Value> arguments = new ArrayList<>();
    String function = "concatstrings";
    if (operands.size() <= MOST_DIRECT_OPERANDS) {
      function = "concatstring" + operands.size();
      operands.forEach(operand -> arguments.addAll(operand.parts()));
    } else {
      Value array = Memory.slot(b, new ArrayType(BasicType.STRING, operands.size()));
      for (int i = 0; i < operands.size(); i++) {
        Memory.store(b, Memory.element(b, array, BasicType.STRING, word(i)), operands.get(i));
      }
      arguments.addAll(List.of(array, word(operands.size()), word(operands.size())));
    }
    return callBuffered(b, function, b.typeOf(sum), BUFFER_LENGTH, arguments);
  }

  private static void collectTerms(Body b, Expr expr, List<Expr> terms) {
    if (expr.unparen() instanceof Expr.Binary sum && b.info().constantOf(expr) == null) {
      collectTerms(b, sum.left(), terms);
      collectTerms(b, sum.right(), terms);
    } else {
      terms.add(expr);
    }
  }

  /** Converts an integer, or a slice of bytes or runes, to a string. */
  static Operand from(Body b, Operand value) {
    Type type = BasicType.STRING;
    if (Types.isInteger(value.type())) {
      Value code = b.ir.resize(value.scalar(), I64, !Types.isUnsigned(value.type()));
      return callBuffered(b, "intstring", type, 4, List.of(code));
    }
    return isByteSlice(value.type())
        ? callBuffered(b, "slicebytetostring", type, BUFFER_LENGTH, value.parts().subList(0, 2))
        : callBuffered(b, "slicerunetostring", type, BUFFER_LENGTH, value.parts());
  }

  /** Converts a string to a slice of bytes or runes. */
  static Operand toSlice(Body b, Operand text, Type type) {
    if (!isByteSlice(type)) {
      return callBuffered(b, "stringtoslicerune", type, 4 * BUFFER_LENGTH, text.parts());
    }
    if (text.part(1) instanceof Constant.Int length) {
      Value bytes = Memory.allocate(b, BasicType.UINT8, length, false);
      b.ir.effect(new Op.Copy(Layout.BYTE), bytes, text.part(0), length);
      return Operand.of(type, bytes, length, length);
    }
    List<Value> view = b.ir.values(new Op.View(), List.of(PTR, I1), text.part(0));
    return new Operand.Scalars(
        type,
        b.choose(
            view.get(1),
            Op.Expectation.NONE,
            () -> {
              Value missing = b.ir.compare(Op.Compare.EQ, view.getFirst(), NULL);
              Value bytes = b.ir.select(missing, Memory.ZERO_BASE, view.getFirst());
              return List.of(bytes, text.part(1), text.part(1));
            },
            () -> callBuffered(b, "stringtoslicebyte", type, BUFFER_LENGTH, text.parts()).parts()));
  }

  /** Calls a function that builds its result in a buffer if it gets one and the result fits. */
  private static Operand callBuffered(
      Body b, String function, Type type, int bufferSize, List<Value> arguments) {
    Value buffer = b.ir.value(new Op.Scratch(Layout.plain(bufferSize, 4)), PTR);
    List<Value> all = new ArrayList<>(arguments);
    all.addFirst(buffer);
    List<Scalar> scalars = b.shape(type).parts().stream().map(Shapes.Part::scalar).toList();
    List<Value> parts = new ArrayList<>(b.runtime(function, scalars, all.toArray(Value[]::new)));
    parts.set(0, b.ir.value(Op.Hint.ALIAS, PTR, parts.getFirst(), buffer));
    return new Operand.Scalars(type, parts);
  }
}
