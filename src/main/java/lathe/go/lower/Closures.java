package lathe.go.lower;

import static lathe.ir.Constant.word;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import lathe.go.lower.meta.Symbols;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Signature;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.Var;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Op;
import lathe.ir.Value;
import lathe.source.Position;

/** Function literals. A func value points to a record of the code address and what it captured. */
final class Closures {
  /** A func value and the code that it starts. */
  record Closure(Value value, Constant.Address code) {}

  private Closures() {}

  /** Returns a struct type with the given fields, for laying out what the compiler stores. */
  static StructType record(List<Type> fields) {
    List<Var> variables = new ArrayList<>();
    for (Type field : fields) {
      variables.add(Var.field("X" + variables.size(), null, Position.NONE, field, false, ""));
    }
    return new StructType(variables);
  }

  static Operand literal(Body b, Expr.FuncLit literal) {
    return Operand.of(b.typeOf(literal), lower(b, literal).value);
  }

  static Closure lower(Body b, Expr.FuncLit literal) {
    Signature signature = (Signature) b.info().typeOf(literal);
    return capturing(
        b,
        Enclosing.Nested.LITERAL,
        literal.position(),
        (Signature) b.concrete(signature),
        b.source.captures().of(literal.body()).free(),
        inner -> Frames.lowerBody(inner, signature, literal.body()));
  }

  /** Makes a closure in which some variables of {@code b} are visible. */
  static Closure capturing(
      Body b,
      Enclosing.Nested kind,
      Position position,
      Signature signature,
      List<Var> free,
      Consumer<Body> lowerBody) {
    List<Operand> operands = new ArrayList<>();
    for (Var variable : free) {
      Operand.Stored place = b.variables.place(variable);
      operands.add(
          b.variables.isShared(variable)
              ? Operand.of(BasicType.UNSAFE_POINTER, place.address())
              : place);
    }
    return holding(
        b,
        kind,
        position,
        signature,
        operands,
        (inner, values) -> {
          for (int i = 0; i < free.size(); i++) {
            if (b.variables.isShared(free.get(i))) {
              inner.variables.bind(free.get(i), values.get(i).scalar());
            } else {
              inner.variables.declare(free.get(i), values.get(i));
            }
          }
          lowerBody.accept(inner);
        });
  }

  /** Makes a closure whose body gets copies of some values. */
  static Closure holding(
      Body b,
      Enclosing.Nested kind,
      Position position,
      Signature signature,
      List<Operand> operands,
      BiConsumer<Body, List<Operand>> lowerBody) {
    Unit unit = b.unit;
    Symbols.Name name = b.enclosing.next(kind);
    Function function =
        new Function(
            name.symbol(),
            unit.shapes.signature(signature, null).withContext(!operands.isEmpty()),
            unit.scope(name.shown(), position, kind.isWrapper()),
            b.enclosing.nestedLinkage());
    Enclosing enclosing =
        kind == Enclosing.Nested.LOOP_BODY ? b.enclosing : new Enclosing(function, true);
    Body inner = new Body(unit, function, b.source, enclosing);
    List<Type> types = operands.stream().map(Operand::type).toList();
    unit.functions.define(inner, () -> lowerBody.accept(inner, captured(inner, types)));
    Constant.Address code = Constant.address(name.symbol());
    b.at(position);
    return new Closure(bind(b, code, operands), code);
  }

  /** Makes the func value that calls code with the operands in its context. */
  static Value bind(Body b, Constant.Address code, List<Operand> operands) {
    if (operands.isEmpty()) {
      return b.unit.functions.valueOf(code);
    }
    StructType type = contextType(operands.stream().map(Operand::type).toList());
    List<Operand> values = operands.stream().map(operand -> Memory.fetch(b, operand)).toList();
    Value context = Memory.allocate(b, type, word(1), false);
    b.ir.store(context, code);
    for (int i = 0; i < values.size(); i++) {
      Memory.store(b, b.ir.offset(context, b.unit.shapes.offsetOf(type, i + 1)), values.get(i));
    }
    b.ir.effect(Op.Hint.BIND, context, code);
    return context;
  }

  /** Reads the operands that {@link #bind} stored. */
  static List<Operand> captured(Body b, List<Type> types) {
    List<Operand> values = new ArrayList<>();
    if (!types.isEmpty()) {
      Operand context = new Operand.Stored(contextType(types), Frames.context(b), false);
      for (int i = 0; i < types.size(); i++) {
        values.add(Memory.fetch(b, Memory.field(b, context, i + 1)));
      }
    }
    return values;
  }

  private static StructType contextType(List<Type> captured) {
    List<Type> fields = new ArrayList<>(captured);
    fields.addFirst(BasicType.UINTPTR);
    return record(fields);
  }
}
