package lathe.go.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import lathe.go.release.Change;
import lathe.go.syntax.Expr;
import lathe.go.types.Func;
import lathe.go.types.Member;
import lathe.go.types.Members;
import lathe.go.types.StructType;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/** The elements of one struct literal with keys. No part of the struct may be given twice. */
final class KeyedFields {
  private final Context c;
  private final Type type;
  private final StructType struct;

  /** The fields that have a value, by path. */
  private final Map<List<Integer>, Symbol> given = new HashMap<>();

  /** For the path of an embedded field, one of the given fields that lie inside it. */
  private final Map<List<Integer>, Symbol> enclosed = new HashMap<>();

  KeyedFields(Context c, Type type, StructType struct) {
    this.c = c;
    this.type = type;
    this.struct = struct;
  }

  void check(Expr.KeyValue pair) {
    Member field = fieldOf(pair);
    if (field == null) {
      c.expressions.value(pair.value());
      return;
    }
    c.info.recordUse((Expr.Name) pair.key(), field.symbol());
    c.info.recordFieldPath(pair, field.path());
    Type wanted = field.symbol().type();
    c.assignments.assign(c.expressions.valueWithin(pair.value(), wanted), wanted, "struct literal");
    rejectOverlap(pair, field.symbol(), field.path());
  }

  /** Returns the field that a key names, or null after an error. */
  private @Nullable Member fieldOf(Expr.KeyValue pair) {
    if (!(pair.key() instanceof Expr.Name key)) {
      c.error(pair, "invalid field name %s in struct literal", pair.key());
      return null;
    }
    int index = key.isBlank() ? -1 : struct.indexOf(c.pkg, key.value());
    if (index >= 0) {
      return new Member(struct.field(index), List.of(index), false);
    }
    Member promoted =
        c.has(Change.PROMOTED_KEYS) ? Members.lookup(struct, c.pkg, key.value()) : null;
    if (promoted == null) {
      reportUnknown(key);
    } else if (promoted.symbol() instanceof Func) {
      c.error(key, "%s is not a field", key);
    } else if (!c.allows(27)) {
      c.require(
          27, key, "use of promoted field %s in struct literal of type %s", spell(promoted), type);
    } else if (promoted.indirect()) {
      c.error(key, "invalid implicit pointer indirection to reach %s", key);
    } else {
      return promoted;
    }
    return null;
  }

  /** Returns the names of the embedded fields on the way to a field, and its own. */
  private String spell(Member field) {
    StringJoiner names = new StringJoiner(".");
    Type owner = struct;
    for (int index : field.path()) {
      Var next = ((StructType) Types.withoutPointer(owner).underlying()).field(index);
      names.add(next.name());
      owner = next.type();
    }
    return names.toString();
  }

  private void rejectOverlap(Expr.KeyValue pair, Symbol field, List<Integer> path) {
    for (int depth = 1; depth < path.size(); depth++) {
      Symbol outer = given.get(path.subList(0, depth));
      if (outer != null) {
        c.error(
            pair, "cannot specify promoted field %s and enclosing embedded field %s", field, outer);
        return;
      }
      enclosed.putIfAbsent(path.subList(0, depth), field);
    }
    Symbol inner = enclosed.get(path);
    if (inner != null) {
      c.error(
          pair, "cannot specify embedded field %s and enclosed promoted field %s", field, inner);
    } else if (given.put(path, field) != null) {
      c.error(pair, "duplicate field name %s in struct literal", field);
    }
  }

  private void reportUnknown(Expr.Name key) {
    Symbol alike = Selectors.lookalike(struct, key.value());
    String hint = "";
    if (alike instanceof Var field
        && (struct.fields().contains(field)
            || (c.has(Change.PROMOTED_KEYS) && !Members.isAmbiguous(struct, c.pkg, key.value())))) {
      if (field.name().equals(key.value())) {
        c.error(key, "cannot refer to unexported field %s in struct literal of type %s", key, type);
        return;
      }
      hint = ", but does have " + (c.selectors.isAccessible(field) ? "" : "unexported ") + field;
    }
    c.error(key, "unknown field %s in struct literal of type %s%s", key, type, hint);
  }
}
