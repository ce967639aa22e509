package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static lathe.ir.Constant.NULL;
import static lathe.ir.Scalar.I32;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Stmt;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Type switches. A long run of concrete types is searched by some bits of the type's hash. */
final class TypeSwitches {
  private static final long TYPE_HASH = 16;
  private static final int MOST_COMPARED_TYPES = 4;

  private final Body b;
  private final Operand subject;
  private final Value type;
  private final Map<Type, Block> concrete = new LinkedHashMap<>();

  private TypeSwitches(Body b, Operand subject) {
    this.b = b;
    this.subject = subject;
    type = Interfaces.dynamicType(b, subject);
  }

  static void lower(Body b, Stmt.TypeSwitch choice, @Nullable String label) {
    Statements.lower(b, choice.init());
    Operand subject = Expressions.evaluate(b, choice.operand());
    b.at(choice);
    new TypeSwitches(b, subject).lowerClauses(choice.clauses(), label);
  }

  private void lowerClauses(List<Stmt.CaseClause> clauses, @Nullable String label) {
    Block after = b.ir.newBlock();
    Block otherwise = after;
    List<Block> bodies = new ArrayList<>();
    List<Value> firstWords = new ArrayList<>();
    for (Stmt.CaseClause clause : clauses) {
      Block body = b.ir.newBlock();
      otherwise = clause.isDefault() ? body : otherwise;
      Value firstWord = type;
      for (Expr value : clause.values()) {
        firstWord = add(value, body);
      }
      bodies.add(body);
      firstWords.add(firstWord);
    }
    flush();
    b.ir.jump(otherwise);
    for (int i = 0; i < clauses.size(); i++) {
      Stmt.CaseClause clause = clauses.get(i);
      b.ir.moveTo(bodies.get(i));
      b.at(clause);
      Value firstWord = firstWords.get(i);
      b.descriptions.inBlock(
          () -> {
            bind(clause, firstWord);
            b.jumps.within(label, after, null, () -> Statements.lower(b, clause.body()));
          });
      b.ir.jump(after);
    }
    b.ir.moveTo(after);
  }

  /** Adds a case, and returns the first word of the subject as an interface of that type. */
  private Value add(Expr value, Block body) {
    boolean isNil = Expressions.isNil(b, value);
    if (!isNil && !Types.isInterface(b.typeOf(value))) {
      concrete.putIfAbsent(b.typeOf(value), body);
      return type;
    }
    if (!isNil) {
      flush();
    }
    Value firstWord = isNil ? type : Assertions.firstWordAs(b, type, b.typeOf(value));
    leaveIf(b.ir.compare(isNil ? Op.Compare.EQ : Op.Compare.NE, firstWord, NULL), body);
    return firstWord;
  }

  private void leaveIf(Value condition, Block target) {
    Block next = b.ir.newBlock();
    b.ir.branch(condition, target, next);
    b.ir.moveTo(next);
  }

  private void flush() {
    Block next = b.ir.newBlock();
    if (concrete.size() <= MOST_COMPARED_TYPES) {
      compareEach(concrete.keySet(), next);
    } else {
      leaveIf(b.ir.compare(Op.Compare.EQ, type, NULL), next);
      // Up to four slots for each type, which is dense enough for a jump table.
      int mask = 4 * Integer.highestOneBit(concrete.size()) - 1;
      Map<Type, Integer> hashes = new HashMap<>();
      concrete.keySet().forEach(each -> hashes.put(each, b.unit.descriptors.typeHash(each)));
      int shift = bestShift(hashes.values(), mask);
      Value hash = b.ir.load(I32, b.ir.offset(type, TYPE_HASH), Op.Access.INVARIANT);
      Value shifted = b.ir.binary(Op.Binary.LSHR, hash, new Constant.Int(I32, shift));
      Switches.partition(
          b,
          b.ir.binary(Op.Binary.AND, shifted, new Constant.Int(I32, mask)),
          concrete.keySet(),
          each -> (requireNonNull(hashes.get(each)) >>> shift) & mask,
          next,
          same -> compareEach(same, next));
    }
    concrete.clear();
    b.ir.moveTo(next);
  }

  private static int bestShift(Collection<Integer> hashes, int mask) {
    return IntStream.rangeClosed(0, Integer.numberOfLeadingZeros(mask))
        .boxed()
        .max(
            Comparator.comparingLong(
                s -> hashes.stream().map(h -> (h >>> s) & mask).distinct().count()))
        .orElseThrow();
  }

  private void compareEach(Collection<Type> candidates, Block otherwise) {
    for (Type candidate : candidates) {
      Value same = b.ir.compare(Op.Compare.EQ, type, b.descriptor(candidate));
      leaveIf(same, requireNonNull(concrete.get(candidate)));
    }
    b.ir.jump(otherwise);
  }

  private void bind(Stmt.CaseClause clause, Value firstWord) {
    Var variable = b.info().variableOf(clause);
    if (variable == null || variable.isBlank()) {
      return;
    }
    Type wanted = b.variables.typeOf(variable);
    Operand value;
    if (clause.values().size() != 1 || Expressions.isNil(b, clause.values().getFirst())) {
      value = subject;
    } else if (Types.isInterface(wanted)) {
      value = Operand.of(wanted, firstWord, subject.part(1));
    } else {
      value = Interfaces.unbox(b, wanted, subject.part(1));
    }
    b.variables.declare(variable, value);
  }
}
