package lathe.opt;

import static lathe.ir.Scalar.I1;

import java.util.HashMap;
import java.util.Map;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Dominators;
import lathe.ir.Function;
import lathe.ir.Instruction;
import lathe.ir.Op;
import lathe.ir.Register;
import lathe.ir.Scalar;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * The values and conditions that hold at the point that a walk of the dominator tree has reached.
 * Each fact remembers its block, and lapses when the walk leaves what that block dominates.
 */
final class Knowledge {
  /** An operation on operands; for a load, {@code memory} tells one state from another. */
  record Key(Op op, Scalar type, Value left, Value right, int memory) {
    // By hand, because the methods that a record gets are slow until they are compiled.
    @Override
    public int hashCode() {
      return ((hash(left) * 31 + hash(right)) * 31 + memory) * 31
          + (op instanceof Enum<?> named ? named.ordinal() : 0);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key
          && (left == key.left || left.equals(key.left))
          && (right == key.right || right.equals(key.right))
          && memory == key.memory
          && type == key.type
          && (op == key.op || op.equals(key.op));
    }

    private static int hash(Value value) {
      return value instanceof Constant.Int constant
          ? Long.hashCode(constant.value() * 0x9e3779b97f4a7c15L)
          : value.hashCode();
    }
  }

  private record Fact(Block block, Value value) {}

  private final Dominators dominators;
  private final Map<Key, Fact> values = new HashMap<>();
  private final @Nullable Fact[] conditions;
  private Block block;

  Knowledge(Function function, Dominators dominators) {
    this.dominators = dominators;
    conditions = new Fact[function.registerCount()];
    block = function.entry();
  }

  void moveTo(Block next) {
    block = next;
  }

  @Nullable Value find(Key key) {
    return valid(values.get(key));
  }

  void remember(Key key, Value value) {
    values.put(key, new Fact(block, value));
  }

  void forgetValues() {
    values.clear();
  }

  /** Returns the constant that a condition is known to be, or else the value itself. */
  Value resolve(Value value) {
    Value known = value instanceof Register register ? valid(conditions[register.id()]) : null;
    return known == null ? value : known;
  }

  private @Nullable Value valid(@Nullable Fact fact) {
    return fact != null && dominators.dominates(fact.block, block) ? fact.value : null;
  }

  /** Learns the outcome of a condition, and so of the comparisons that follow from it. */
  void assume(Value condition, boolean holds) {
    if (!(condition instanceof Register register)) {
      return;
    }
    conditions[register.id()] = new Fact(block, Constant.of(holds));
    Instruction definition = register.definition();
    if (definition == null || !(definition.op instanceof Op.Compare op)) {
      return;
    }
    Value left = definition.operands[0];
    Value right = definition.operands[1];
    switch (op) {
      case EQ, NE -> {
        compared(Op.Compare.EQ, left, right, holds == (op == Op.Compare.EQ));
        compared(Op.Compare.NE, left, right, holds == (op == Op.Compare.NE));
      }
      case SLT, SLE -> ordered(Op.Compare.SLT, Op.Compare.SLE, op, left, right, holds);
      case ULT, ULE -> ordered(Op.Compare.ULT, Op.Compare.ULE, op, left, right, holds);
      default -> {}
    }
  }

  private void ordered(
      Op.Compare below, Op.Compare atMost, Op.Compare op, Value left, Value right, boolean holds) {
    Value lesser = holds ? left : right;
    Value greater = holds ? right : left;
    compared(atMost, lesser, greater, true);
    compared(below, greater, lesser, false);
    if (holds == (op == below)) {
      compared(below, lesser, greater, true);
      compared(atMost, greater, lesser, false);
    }
  }

  private void compared(Op.Compare op, Value left, Value right, boolean holds) {
    remember(new Key(op, I1, left, right, 0), Constant.of(holds));
  }
}
