package lathe.go.lower;

import static lathe.ir.Constant.NULL;
import static lathe.ir.Constant.word;
import static lathe.ir.Scalar.I64;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.types.Info;
import lathe.go.types.Substitution;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.ir.Block;
import lathe.ir.Builder;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Layout;
import lathe.ir.Location;
import lathe.ir.Op;
import lathe.ir.Scalar;
import lathe.ir.Scope;
import lathe.ir.Value;
import lathe.source.Position;

/** The state of one IR function while it is lowered. */
final class Body {
  final Unit unit;
  final Builder ir;
  final Source source;
  final Variables variables;
  final Jumps jumps;
  final Descriptions descriptions;

  /** The values of subexpressions that {@link EvaluationOrder} has evaluated early. */
  final Map<Expr, List<Operand>> evaluated = new IdentityHashMap<>();

  /** The function that names closures, and that a return statement leaves. */
  final Enclosing enclosing;

  /** Whether the statements being lowered are those of a {@linkplain BenchmarkLoops benchmark}. */
  boolean keepsValues;

  private final Builder prologue;
  private final Block start;

  /**
   * A declaration with its facts, as one instance sees it.
   *
   * @param captures what is known of the declaration's variables
   */
  record Source(Info info, Substitution substitution, Captures captures) {
    static Source of(Info info, Substitution substitution) {
      return new Source(info, substitution, new Captures(info, substitution));
    }
  }

  Body(Unit unit, Function function, Source source, Enclosing enclosing) {
    this.unit = unit;
    this.source = source;
    this.enclosing = enclosing;
    prologue = new Builder(function);
    ir = new Builder(function);
    start = ir.newBlock();
    ir.moveTo(start);
    variables = new Variables(this);
    jumps = new Jumps(this);
    descriptions = new Descriptions(this);
  }

  /** Starts a function that the compiler makes up, which has no syntax. */
  static Body synthetic(Unit unit, Function function) {
    Source source = Source.of(unit.checked.info(), Substitution.EMPTY);
    return new Body(unit, function, source, new Enclosing(function, false));
  }

  /** Returns a slot that every part of the function can use. */
  Value frameSlot(Layout layout) {
    return prologue.slot(layout);
  }

  /** Completes the function. Blocks that were left open are those that nothing reaches. */
  void finish() {
    descriptions.finish();
    prologue.jump(start);
    for (Block block : ir.function.blocks) {
      if (!block.isTerminated()) {
        ir.moveTo(block);
        ir.unreachable();
      }
    }
  }

  Info info() {
    return source.info;
  }

  Type concrete(Type type) {
    return Types.defaultType(source.substitution.apply(type));
  }

  Type typeOf(Expr expr) {
    return concrete(source.info.typeOf(expr));
  }

  Shape shape(Type type) {
    return new Shape(unit.shapes, type);
  }

  Constant descriptor(Type type) {
    return unit.descriptors.type(type);
  }

  /** Attributes the following instructions to a node. */
  void at(Node node) {
    at(node.position());
  }

  void at(Position position) {
    if (position.isKnown()) {
      unit.latest = position;
      Scope scope = ir.function.scope;
      ir.location =
          new Location(
              scope,
              unit.fileOf(position),
              position.line(),
              position.column(),
              null,
              descriptions.extent());
    }
  }

  /** Calls a function of package runtime that retains no argument. */
  List<Value> runtime(String name, List<Scalar> results, Value... arguments) {
    return ir.callBorrowing("runtime." + name, results, arguments);
  }

  Value runtime(String name, Scalar result, Value... arguments) {
    return runtime(name, List.of(result), arguments).getFirst();
  }

  void runtime(String name, Value... arguments) {
    runtime(name, List.of(), arguments);
  }

  /** Calls a panicking function of package runtime unless a condition holds. */
  void check(Value condition, String failure, Value... arguments) {
    ir.check(condition, "runtime." + failure, arguments);
  }

  /** Returns a pointer, after a panic if it is nil. */
  Value nonNil(Value pointer) {
    if (!(pointer instanceof Constant.Address)) {
      check(ir.compare(Op.Compare.NE, pointer, NULL), "panicnil");
    }
    return pointer;
  }

  /**
   * Returns a pointer that is about to be followed. The runtime does without the check: its
   * pointers are not nil, and those of a program that misuses it fault.
   */
  Value followed(Value pointer) {
    return unit.isRuntime() ? pointer : nonNil(pointer);
  }

  /** Evaluates one of two lists of like values, according to a condition. */
  List<Value> choose(
      Value condition,
      Op.Expectation expectation,
      Supplier<List<Value>> ifTrue,
      Supplier<List<Value>> ifFalse) {
    Block yes = ir.newBlock();
    Block no = ir.newBlock();
    ir.branch(condition, yes, no, expectation);
    ir.moveTo(yes);
    List<Value> values = ifTrue.get();
    Block join = ir.newBlock(values.stream().map(Value::type).toArray(Scalar[]::new));
    ir.jump(join, values.toArray(Value[]::new));
    ir.moveTo(no);
    ir.jump(join, ifFalse.get().toArray(Value[]::new));
    ir.moveTo(join);
    return List.copyOf(join.parameters);
  }

  /** Evaluates a value only if a condition holds, and gives a constant otherwise. */
  Value orElse(Value condition, Supplier<Value> ifTrue, Constant ifFalse) {
    return choose(
            condition, Op.Expectation.NONE, () -> List.of(ifTrue.get()), () -> List.of(ifFalse))
        .getFirst();
  }

  /** Emits code that runs only if a condition holds. */
  void when(Value condition, Runnable then) {
    Block yes = ir.newBlock();
    Block after = ir.newBlock();
    ir.branch(condition, yes, after);
    ir.moveTo(yes);
    then.run();
    ir.jump(after);
    ir.moveTo(after);
  }

  /** Emits a loop over the indices below {@code count}. */
  void repeat(Value count, Consumer<Value> step) {
    Block head = ir.newBlock(I64);
    Block inside = ir.newBlock();
    Block after = ir.newBlock();
    ir.jump(head, word(0));
    ir.moveTo(head);
    Value index = head.parameters.getFirst();
    ir.branch(ir.compare(Op.Compare.SLT, index, count), inside, after);
    ir.moveTo(inside);
    step.accept(index);
    ir.jump(head, ir.binary(Op.Binary.ADD, index, word(1)));
    ir.moveTo(after);
  }
}
