package lathe.go.check;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lathe.go.constant.Constants;
import lathe.go.syntax.Expr;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.MapType;
import lathe.go.types.Mode;
import lathe.go.types.PointerType;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Typed;
import lathe.go.types.Types;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/** Struct, array, slice and map literals. */
final class CompositeLiterals {
  private static final String MIXTURE =
      "mixture of field:value and value elements in struct literal";

  private final Context c;

  CompositeLiterals(Context c) {
    this.c = c;
  }

  /**
   * Checks a literal.
   *
   * @param implied the type that an enclosing literal supplies if this one has none
   */
  Operand literal(Expr.CompositeLit expr, @Nullable Type implied) {
    if (expr.type() instanceof Expr.ArrayType open && open.length() == null) {
      Type element = c.types.type(open.element());
      Type type =
          c.limits.watch(open, new ArrayType(element, sequence(expr, element, Indexing.UNKNOWN)));
      c.info.record(open, new Typed(Mode.TYPE, type, null));
      return Operand.ofValue(expr, type);
    }
    Type type = expr.type() != null ? c.types.typeOrConstraint(expr.type()) : implied;
    if (type == null) {
      c.error(expr, "missing type in composite literal");
      return abandon(expr);
    }
    Type base =
        expr.type() == null && Types.coreType(type) instanceof PointerType pointer
            ? pointer.element()
            : type;
    if (!c.agenda.isSettled() && !c.finiteness.admitsValues(base)) {
      return abandon(expr);
    }
    Type core = Types.coreType(base);
    switch (core) {
      case StructType struct -> struct(expr, base, struct);
      case ArrayType array -> sequence(expr, array.element(), array.length());
      case SliceType(Type element) -> {
        long length = sequence(expr, element, Indexing.UNKNOWN);
        if (length > expr.elements().size()) {
          c.stackFrames.noteSparseLiteral(expr, new ArrayType(element, length));
        }
      }
      case MapType map -> map(expr, map);
      case null, default -> {
        if (core != BasicType.INVALID) {
          String role = expr.type() == null ? " element" : "";
          String reason = core == null ? " (no common underlying type)" : "";
          c.error(expr, "invalid composite literal%s type %s%s", role, type, reason);
          return abandon(expr);
        }
        abandon(expr);
      }
    }
    return Operand.ofValue(expr, type);
  }

  /** Lets the values count as used; a key may name a field, and a literal may lack its type. */
  private Operand abandon(Expr.CompositeLit expr) {
    for (Expr element : expr.elements()) {
      Expr value = element instanceof Expr.KeyValue pair ? pair.value() : element;
      if (value instanceof Expr.CompositeLit inner && inner.type() == null) {
        abandon(inner);
      } else {
        c.expressions.use(List.of(value));
      }
    }
    return Operand.invalid(expr);
  }

  private void struct(Expr.CompositeLit expr, Type type, StructType struct) {
    if (expr.elements().isEmpty()) {
      return;
    } else if (expr.elements().getFirst() instanceof Expr.KeyValue) {
      KeyedFields fields = new KeyedFields(c, type, struct);
      for (Expr element : expr.elements()) {
        if (element instanceof Expr.KeyValue pair) {
          fields.check(pair);
        } else {
          c.error(element, MIXTURE);
        }
      }
      return;
    }
    for (int i = 0; i < expr.elements().size(); i++) {
      Expr element = expr.elements().get(i);
      if (element instanceof Expr.KeyValue) {
        c.error(element, MIXTURE);
        continue;
      }
      if (i >= struct.fields().size()) {
        c.expressions.value(element);
        c.error(element, "too many values in struct literal of type %s", type);
        return;
      }
      Var field = struct.field(i);
      Operand x = c.expressions.valueWithin(element, field.type());
      if (c.selectors.isAccessible(field)) {
        c.assignments.assign(x, field.type(), "struct literal");
      } else {
        c.error(
            element,
            "implicit assignment to unexported field %s in struct literal of type %s",
            field,
            type);
      }
    }
    if (expr.elements().size() < struct.fields().size()) {
      c.error(expr.close(), "too few values in struct literal of type %s", type);
    }
  }

  /** Checks the elements of an array or slice, and returns the length that they need. */
  private long sequence(Expr.CompositeLit expr, Type elementType, long limit) {
    // Long tables seldom have keys: the indices before the first gap are only counted.
    long prefix = 0;
    Set<Long> scattered = new HashSet<>();
    long next = 0;
    long length = 0;
    for (Expr element : expr.elements()) {
      long index = next;
      Expr value = element;
      if (element instanceof Expr.KeyValue pair) {
        index = keyedIndex(pair, limit);
        value = pair.value();
      } else if (limit >= 0 && index >= limit) {
        c.error(element, "index %s is out of bounds (>= %s)", index, limit);
        index = Indexing.UNKNOWN;
      }
      if (index != Indexing.UNKNOWN) {
        if (index == prefix && scattered.isEmpty()) {
          prefix++;
        } else if (index < prefix || !scattered.add(index)) {
          c.error(element, "duplicate index %s in array or slice literal", index);
        }
        next = index;
      }
      next++;
      length = Math.max(length, next);
      c.assignments.assign(
          c.expressions.element(value, elementType), elementType, "array or slice literal");
    }
    return length;
  }

  private long keyedIndex(Expr.KeyValue pair, long limit) {
    Operand key = c.untyped.convert(c.expressions.value(pair.key()), BasicType.INT);
    if (!key.isConstant() && Types.isInteger(key.type())) {
      c.error(pair, "index %s must be integer constant", pair.key());
    }
    return c.indexing.bounded(key, limit);
  }

  private void map(Expr.CompositeLit expr, MapType map) {
    Set<Typed> seen = new HashSet<>();
    for (Expr element : expr.elements()) {
      if (!(element instanceof Expr.KeyValue pair)) {
        c.error(element, "missing key in map literal");
        continue;
      }
      Operand key =
          c.assignments.assign(
              c.expressions.element(pair.key(), map.key()), map.key(), "map literal");
      if (key.isConstant() && !seen.add(identityOf(key))) {
        c.error(pair.key(), "duplicate key %s in map literal", key.constant());
      }
      c.assignments.assign(
          c.expressions.element(pair.value(), map.element()), map.element(), "map literal");
    }
  }

  /** A number that is given a type parameter keeps its kind, which must not tell keys apart. */
  private static Typed identityOf(Operand key) {
    boolean keepsKind = key.type() instanceof TypeParam && Types.isNumeric(key.type());
    return new Typed(
        key.mode(), key.type(), keepsKind ? Constants.toComplex(key.constant()) : key.value());
  }
}
