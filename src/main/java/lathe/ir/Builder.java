package lathe.ir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Appends instructions to a function. Code after a terminator goes to an unreachable block. */
public final class Builder {
  private static final Register[] NO_RESULTS = {};
  private static final Block[] NO_TARGETS = {};

  public final Function function;

  /** Where the instructions that follow come from. */
  public Location location;

  private Block block;

  /** Starts at the end of the function's entry block. */
  public Builder(Function function) {
    this.function = function;
    this.block = function.entry();
    this.location = function.scope.start();
  }

  public Block block() {
    return block;
  }

  public void moveTo(Block target) {
    block = target;
  }

  /** Adds a block with parameters of the given types, without moving to it. */
  public Block newBlock(Scalar... parameters) {
    Block added = function.addBlock();
    for (Scalar type : parameters) {
      added.parameters.add(function.newRegister(type));
    }
    return added;
  }

  /** Emits an operation that has one result. */
  public Register value(Op op, Scalar type, Value... operands) {
    Register result = function.newRegister(type);
    append(op, operands, new Register[] {result}, NO_TARGETS);
    return result;
  }

  /** Emits an operation that has any number of results. */
  public List<Value> values(Op op, List<Scalar> types, Value... operands) {
    Register[] results = new Register[types.size()];
    Arrays.setAll(results, i -> function.newRegister(types.get(i)));
    append(op, operands, results, NO_TARGETS);
    return List.<Value>of(results);
  }

  /** Emits an operation that has no result. */
  public void effect(Op op, Value... operands) {
    append(op, operands, NO_RESULTS, NO_TARGETS);
  }

  public Value binary(Op.Binary op, Value left, Value right) {
    return value(op, left.type(), left, right);
  }

  public Value compare(Op.Compare op, Value left, Value right) {
    return value(op, Scalar.I1, left, right);
  }

  public Value not(Value truth) {
    return binary(Op.Binary.XOR, truth, Constant.TRUE);
  }

  public Value select(Value condition, Value ifTrue, Value ifFalse) {
    return value(new Op.Select(), ifTrue.type(), condition, ifTrue, ifFalse);
  }

  /** Truncates or extends an integer. */
  public Value resize(Value integer, Scalar type, boolean signed) {
    if (integer.type() == type) {
      return integer;
    }
    if (integer instanceof Constant.Int constant) {
      return new Constant.Int(type, signed ? constant.value() : constant.unsigned());
    }
    Op.Convert extend = signed ? Op.Convert.SIGN_EXTEND : Op.Convert.ZERO_EXTEND;
    return value(type.bits() < integer.type().bits() ? Op.Convert.TRUNCATE : extend, type, integer);
  }

  /** Moves a pointer within its object. */
  public Value offset(Value pointer, long bytes) {
    if (bytes == 0) {
      return pointer;
    }
    if (pointer instanceof Constant.Address(String symbol, long offset)) {
      return new Constant.Address(symbol, offset + bytes);
    }
    return offset(pointer, Constant.word(bytes));
  }

  /** Moves a pointer within its object. */
  public Value offset(Value pointer, Value bytes) {
    return value(new Op.Offset(true), Scalar.PTR, pointer, bytes);
  }

  public Value load(Scalar type, Value pointer) {
    return load(type, pointer, Op.Access.PLAIN);
  }

  public Value load(Scalar type, Value pointer, Op.Access access) {
    return value(new Op.Load(access), type, pointer);
  }

  public void store(Value pointer, Value value) {
    effect(new Op.Store(false), pointer, value);
  }

  public Value slot(Layout layout) {
    return value(new Op.Slot(layout), Scalar.PTR);
  }

  /** Calls a function; the arguments end with the context if the signature has one. */
  public List<Value> call(Op.Call call, Value callee, List<? extends Value> arguments) {
    List<Value> operands = new ArrayList<>(arguments.size() + 1);
    operands.add(callee);
    operands.addAll(arguments);
    return values(call, call.signature().results(), operands.toArray(Value[]::new));
  }

  /** Calls, by name, a function of plain values that retains none of them. */
  public List<Value> callBorrowing(String symbol, List<Scalar> results, Value... arguments) {
    Signature signature = Signature.of(Arrays.stream(arguments).map(Value::type).toList(), results);
    return call(new Op.Call(signature, true), Constant.address(symbol), List.of(arguments));
  }

  /** Calls {@code failure}, which never returns, unless the condition holds. */
  public void check(Value condition, String failure, Value... arguments) {
    Value[] operands = new Value[arguments.length + 2];
    operands[0] = condition;
    operands[1] = Constant.address(failure);
    System.arraycopy(arguments, 0, operands, 2, arguments.length);
    effect(new Op.Check(), operands);
  }

  public void jump(Block target, Value... arguments) {
    append(new Op.Jump(), arguments, NO_RESULTS, new Block[] {target});
  }

  public void branch(Value condition, Block ifTrue, Block ifFalse) {
    branch(condition, ifTrue, ifFalse, Op.Expectation.NONE);
  }

  public void branch(Value condition, Block ifTrue, Block ifFalse, Op.Expectation expectation) {
    Block[] targets = {ifTrue, ifFalse};
    append(new Op.Branch(expectation), new Value[] {condition}, NO_RESULTS, targets);
  }

  public void switchOn(Value integer, Block otherwise, List<Long> cases, List<Block> targets) {
    List<Block> all = new ArrayList<>(targets);
    all.addFirst(otherwise);
    append(new Op.Switch(cases), new Value[] {integer}, NO_RESULTS, all.toArray(Block[]::new));
  }

  public void returnValues(List<? extends Value> results) {
    effect(new Op.Return(), results.toArray(Value[]::new));
  }

  public void unreachable() {
    effect(new Op.Unreachable());
  }

  private void append(Op op, Value[] operands, Register[] results, Block[] targets) {
    if (block.isTerminated()) {
      block = function.addBlock();
    }
    // A copy, because passes write any kind of value into it, and callers reuse theirs.
    Value[] own = Arrays.copyOf(operands, operands.length, Value[].class);
    block.instructions.add(new Instruction(op, own, results, targets, location));
  }
}
