package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I32;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.I8;

import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Nodes;
import lathe.go.syntax.Stmt;
import lathe.go.syntax.UnaryOp;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.MapType;
import lathe.go.types.PointerType;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** For statements with a range clause. */
final class Ranges {
  private static final int FIRST_MULTIBYTE = 0x80;

  private final Body b;
  private final Stmt.Range loop;
  private final @Nullable String label;
  private final Block after;

  private Ranges(Body b, Stmt.Range loop, @Nullable String label) {
    this.b = b;
    this.loop = loop;
    this.label = label;
    after = b.ir.newBlock();
  }

  static void lower(Body b, Stmt.Range loop, @Nullable String label) {
    if (loop.defines() && !b.info().versionAt(loop.position()).hasPerIterationVariables()) {
      for (Expr target : loop.targets()) {
        if (b.info().definitionOf((Expr.Name) target) instanceof Var variable) {
          b.variables.declareEarly(variable);
        }
      }
    }
    Type type = b.typeOf(loop.operand()).underlying();
    if (type instanceof Signature) {
      FunctionRanges.lower(b, loop, label);
      return;
    }
    Ranges ranges = new Ranges(b, loop, label);
    switch (Types.withoutPointer(type).underlying()) {
      case ArrayType array -> ranges.overArray(array);
      case SliceType slice -> ranges.overSlice(slice);
      case MapType _ -> ranges.overMap();
      case ChanType _ -> ranges.overChannel();
      case BasicType basic when basic.isString() -> ranges.overString();
      default -> ranges.overInteger();
    }
    b.ir.moveTo(ranges.after);
  }

  /** An array whose length alone is needed is evaluated only for its calls and receives. */
  static void evaluateIfEffectful(Body b, Expr array) {
    boolean[] effectful = {false};
    Nodes.walk(
        array,
        node -> {
          effectful[0] |=
              (node instanceof Expr.Call call
                      && !Conversions.isConversion(b, call)
                      && b.info().constantOf(call) == null)
                  || (node instanceof Expr.Unary unary && unary.op() == UnaryOp.RECEIVE);
          return !(node instanceof Expr.FuncLit);
        });
    if (effectful[0]) {
      Expressions.evaluate(b, array);
    }
  }

  private boolean wantsValue() {
    return loop.targets().size() > 1
        && !(loop.targets().get(1).unparen() instanceof Expr.Name name && name.isBlank());
  }

  private Operand evaluate() {
    Operand operand = Expressions.evaluate(b, loop.operand());
    b.at(loop.rangePosition());
    return operand;
  }

  private void overArray(ArrayType array) {
    Operand length = Operand.of(BasicType.INT, word(array.length()));
    if (!wantsValue()) {
      evaluateIfEffectful(b, loop.operand());
      count(length, null);
      return;
    }
    Operand operand = evaluate();
    boolean indirect = operand.type().underlying() instanceof PointerType;
    Value base = indirect ? operand.scalar() : Memory.addressOf(b, Memory.snapshot(b, operand));
    count(length, index -> element(indirect ? b.nonNil(base) : base, array.element(), index));
  }

  private void overSlice(SliceType slice) {
    // Nothing can change the bytes of a string, so they need no copy.
    Expr text = Conversions.operandOf(b, loop.operand());
    boolean ofString = text != null && Types.isString(b.typeOf(text)) && Strings.isByteSlice(slice);
    Operand operand = ofString ? Expressions.evaluate(b, requireNonNull(text)) : evaluate();
    count(
        Operand.of(BasicType.INT, operand.part(1)),
        wantsValue() ? index -> element(operand.part(0), slice.element(), index) : null);
  }

  private Operand element(Value base, Type type, Value index) {
    return Memory.load(b, type, Memory.element(b, base, type, index));
  }

  private void overInteger() {
    count(evaluate(), null);
  }

  private void count(Operand limit, java.util.function.@Nullable Function<Value, Operand> element) {
    Scalar type = limit.scalar().type();
    Block head = b.ir.newBlock(type);
    b.ir.jump(head, Constant.zero(type));
    b.ir.moveTo(head);
    Operand index = Operand.of(limit.type(), head.parameters.getFirst());
    proceedIf(Comparisons.less(b, index, limit, false));
    iterate(index, element == null ? index : element.apply(index.scalar()));
    b.ir.jump(head, b.ir.binary(Op.Binary.ADD, index.scalar(), new Constant.Int(type, 1)));
  }

  private void overString() {
    Operand text = evaluate();
    Block head = b.ir.newBlock(I64);
    b.ir.jump(head, word(0));
    b.ir.moveTo(head);
    Value index = head.parameters.getFirst();
    proceedIf(b.ir.compare(Op.Compare.SLT, index, text.part(1)));
    Value first = b.ir.resize(b.ir.load(I8, b.ir.offset(text.part(0), index)), I32, false);
    List<Value> decoded =
        b.choose(
            b.ir.compare(Op.Compare.ULT, first, new Constant.Int(I32, FIRST_MULTIBYTE)),
            Op.Expectation.TRUE,
            () -> List.of(first, b.ir.binary(Op.Binary.ADD, index, word(1))),
            () -> b.runtime("decoderune", List.of(I32, I64), text.part(0), text.part(1), index));
    iterate(Operand.of(BasicType.INT, index), Operand.of(BasicType.INT32, decoded.get(0)));
    b.ir.jump(head, decoded.get(1));
  }

  private void overMap() {
    Operand map = evaluate();
    Value iterator = Maps.startIteration(b, map);
    Block head = enterHead();
    Value slot = Maps.nextSlot(b, map, iterator);
    proceedIf(b.ir.compare(Op.Compare.NE, slot, NULL));
    iterate(Maps.keyIn(b, map, slot), Maps.elementIn(b, map, slot));
    b.ir.jump(head);
  }

  private void overChannel() {
    Operand channel = evaluate();
    Block head = enterHead();
    List<Operand> received = Channels.receiveChecked(b, channel);
    proceedIf(received.get(1).scalar());
    iterate(received.get(0), received.get(1));
    b.ir.jump(head);
  }

  private Block enterHead() {
    Block head = b.ir.newBlock();
    b.ir.jump(head);
    b.ir.moveTo(head);
    return head;
  }

  private void proceedIf(Value condition) {
    Block inside = b.ir.newBlock();
    b.ir.branch(condition, inside, after);
    b.ir.moveTo(inside);
  }

  private void iterate(Operand key, Operand value) {
    Assignments.assignOperands(b, loop.targets(), List.of(key, value));
    Loops.runBody(b, loop, loop.body(), label, after);
  }
}
