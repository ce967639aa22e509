package lathe.go.lower;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static lathe.ir.Constant.NULL;
import static lathe.ir.Scalar.I1;
import static lathe.ir.Scalar.I64;
import static lathe.ir.Scalar.I8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lathe.go.constant.Str;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Stmt;
import lathe.go.types.BasicType;
import lathe.go.types.Types;
import lathe.ir.Block;
import lathe.ir.Constant;
import lathe.ir.Op;
import lathe.ir.Value;
import org.jspecify.annotations.Nullable;

/** Expression switches. Runs of constant integers or strings are searched, not tried in turn. */
final class Switches {
  /** Up to this many strings of one length are compared in turn. */
  private static final int MOST_COMPARED_STRINGS = 2;

  private final Body b;
  private final @Nullable Operand tag;
  private final Map<Long, Block> integers = new LinkedHashMap<>();
  private final Map<String, Block> strings = new LinkedHashMap<>();

  private Switches(Body b, @Nullable Operand tag) {
    this.b = b;
    this.tag = tag;
  }

  static void lower(Body b, Stmt.Switch choice, @Nullable String label) {
    Statements.lower(b, choice.init());
    Switches search = new Switches(b, evaluateTag(b, choice));
    Block after = b.ir.newBlock();
    Block otherwise = after;
    List<Block> bodies = new ArrayList<>();
    for (Stmt.CaseClause clause : choice.clauses()) {
      Block body = b.ir.newBlock();
      bodies.add(body);
      otherwise = clause.isDefault() ? body : otherwise;
      clause.values().forEach(value -> search.add(value, body));
    }
    search.flush();
    b.ir.jump(otherwise);
    for (int i = 0; i < bodies.size(); i++) {
      List<Stmt> statements = choice.clauses().get(i).body();
      b.ir.moveTo(bodies.get(i));
      b.descriptions.inBlock(
          () -> b.jumps.within(label, after, null, () -> Statements.lower(b, statements)));
      b.ir.jump(fallsThrough(statements) ? bodies.get(i + 1) : after);
    }
    b.ir.moveTo(after);
  }

  private static @Nullable Operand evaluateTag(Body b, Stmt.Switch choice) {
    Expr tag = choice.tag();
    if (tag == null) {
      return null;
    }
    EvaluationOrder.hoist(b, tag);
    boolean effectFree =
        choice.clauses().stream()
            .flatMap(clause -> clause.values().stream())
            .allMatch(value -> b.info().constantOf(value) != null);
    Operand value = effectFree ? Strings.borrowed(b, tag) : Expressions.value(b, tag);
    b.at(choice);
    return Memory.snapshot(b, value);
  }

  private static boolean fallsThrough(List<Stmt> statements) {
    for (Stmt statement : statements.reversed()) {
      Stmt last = statement;
      while (last instanceof Stmt.Labeled labeled) {
        last = labeled.statement();
      }
      if (!(statement instanceof Stmt.Empty)) {
        return last instanceof Stmt.Fallthrough;
      }
    }
    return false;
  }

  private void add(Expr value, Block body) {
    var constant = b.info().constantOf(value);
    if (tag != null && constant != null && Types.isInteger(tag.type())) {
      Value number = ConstantValues.of(b.unit, constant, tag.type()).scalar();
      integers.putIfAbsent(((Constant.Int) number).value(), body);
      return;
    }
    if (tag != null && constant instanceof Str text && Types.isString(tag.type())) {
      strings.putIfAbsent(text.latin1(), body);
      return;
    }
    flush();
    Block next = b.ir.newBlock();
    if (tag == null && Types.isBoolean(b.typeOf(value))) {
      Conditions.branch(b, value, body, next);
    } else {
      Operand subject = requireNonNullElse(tag, Operand.of(BasicType.BOOL, Constant.TRUE));
      b.ir.branch(matches(subject, value), body, next);
    }
    b.ir.moveTo(next);
  }

  private Value matches(Operand subject, Expr value) {
    if (Expressions.isNil(b, value)) {
      return b.ir.compare(Op.Compare.EQ, subject.scalar(), NULL);
    }
    Operand other = Expressions.evaluate(b, value);
    b.at(value);
    return Comparisons.equal(b, subject, other);
  }

  /** Emits the search for the constants that have been gathered. */
  private void flush() {
    if (tag == null || (integers.isEmpty() && strings.isEmpty())) {
      return;
    }
    Block next = b.ir.newBlock();
    if (strings.isEmpty()) {
      b.ir.switchOn(
          tag.scalar(), next, List.copyOf(integers.keySet()), List.copyOf(integers.values()));
    } else {
      Operand text = tag;
      partition(
          b,
          text.part(1),
          strings.keySet(),
          String::length,
          next,
          same -> search(text, same, next));
    }
    integers.clear();
    strings.clear();
    b.ir.moveTo(next);
  }

  /** Finds a string among some of its length, by the byte that tells most of them apart. */
  private void search(Operand text, List<String> candidates, Block otherwise) {
    if (candidates.size() > MOST_COMPARED_STRINGS) {
      int position =
          IntStream.range(0, candidates.getFirst().length())
              .boxed()
              .max(
                  Comparator.comparingLong(
                      i -> candidates.stream().map(c -> c.charAt(i)).distinct().count()))
              .orElseThrow();
      Value found = b.ir.resize(b.ir.load(I8, b.ir.offset(text.part(0), position)), I64, false);
      partition(
          b,
          found,
          candidates,
          c -> c.charAt(position),
          otherwise,
          same -> search(text, same, otherwise));
      return;
    }
    for (String candidate : candidates) {
      Operand wanted = ConstantValues.string(candidate);
      Value equal =
          candidate.isEmpty()
              ? Constant.TRUE
              : b.ir.value(new Op.MemoryEqual(), I1, text.part(0), wanted.part(0), wanted.part(1));
      Block next = b.ir.newBlock();
      b.ir.branch(equal, requireNonNull(strings.get(candidate)), next);
      b.ir.moveTo(next);
    }
    b.ir.jump(otherwise);
  }

  /** Switches on a value, and lowers a search among the candidates that have it as their key. */
  static <T> void partition(
      Body b,
      Value value,
      Collection<T> candidates,
      ToIntFunction<T> key,
      Block otherwise,
      Consumer<List<T>> search) {
    Map<Long, List<T>> groups = new TreeMap<>();
    for (T candidate : candidates) {
      groups
          .computeIfAbsent((long) key.applyAsInt(candidate), _ -> new ArrayList<>())
          .add(candidate);
    }
    List<Block> targets = Stream.generate(b.ir::newBlock).limit(groups.size()).toList();
    b.ir.switchOn(value, otherwise, List.copyOf(groups.keySet()), targets);
    Iterator<Block> target = targets.iterator();
    for (List<T> group : groups.values()) {
      b.ir.moveTo(target.next());
      search.accept(group);
    }
  }
}
