package lathe.go.check;

import java.util.ArrayList;
import java.util.List;
import lathe.go.release.Change;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Stmt;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.MapType;
import lathe.go.types.PointerType;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Types;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/** For statements with a range clause. */
final class Ranges {
  private static final String PLACE = "range clause";

  private final Context c;

  Ranges(Context c) {
    this.c = c;
  }

  /** Checks a loop in a block of its own. */
  void loop(Stmt.Range loop) {
    Operand x = c.expressions.value(loop.operand());
    List<Expr> targets = loop.targets();
    List<Type> produced = x.isInvalid() ? null : iterationTypes(x);
    if (produced != null && targets.size() > produced.size()) {
      Expr extra = targets.get(produced.size());
      switch (produced.size()) {
        case 0 -> c.error(extra, "range over %s permits no iteration variables", x);
        case 1 -> c.error(extra, "range over %s permits only one iteration variable", x);
        default -> c.error(extra, "range clause permits at most two iteration variables");
      }
    }
    // An untyped count takes the type of the variable that it is assigned to.
    boolean counts = produced != null && Types.isInteger(x.type());
    List<Operand> values = new ArrayList<>();
    for (Expr target : targets) {
      int i = values.size();
      if (produced == null || i >= produced.size()) {
        values.add(Operand.invalid(target));
      } else {
        values.add(counts ? x : Operand.ofValue(target, produced.get(i)));
      }
    }
    if (loop.defines()) {
      define(loop, values);
    } else {
      assign(targets, values, counts);
    }
    if (produced != null && (!counts || targets.isEmpty())) {
      c.assignments.assign(x, null, PLACE);
    }
    if (x.type().underlying() instanceof ArrayType
        && targets.size() > 1
        && !Expressions.isBlank(targets.get(1))) {
      c.stackFrames.addTemporaries(List.of(x.type()));
    }
    c.statements.statement(loop.body());
  }

  private void define(Stmt.Range loop, List<Operand> values) {
    boolean declaresSome = false;
    for (int i = 0; i < values.size(); i++) {
      if (loop.targets().get(i) instanceof Expr.Name name) {
        Var variable = c.names.newLocal(name);
        c.assignments.initialize(variable, values.get(i), PLACE);
        c.names.declare(name, variable);
        if (values.get(i).isInvalid()) {
          c.names.markUsed(variable);
        }
        declaresSome |= !name.isBlank();
      } else {
        c.error(loop.targets().get(i), "non-name %s on left side of :=", loop.targets().get(i));
        declaresSome = true;
      }
    }
    if (!declaresSome) {
      c.error(loop.targets().getFirst(), "no new variables on left side of :=");
    }
  }

  private void assign(List<Expr> targets, List<Operand> values, boolean counts) {
    for (int i = 0; i < targets.size(); i++) {
      Operand result =
          c.assignments.assign(values.get(i), c.assignments.target(targets.get(i)), PLACE);
      boolean becameParam = values.get(i).isUntyped() && result.type() instanceof TypeParam;
      if (counts && !result.isInvalid() && (becameParam || !Types.isInteger(result.type()))) {
        c.error(targets.get(i), "cannot use iteration variable of type %s", result.type());
      }
    }
  }

  /** Returns the types of the values of one iteration, or null after an error. */
  private @Nullable List<Type> iterationTypes(Operand x) {
    Type core = Types.coreType(x.type());
    if (core instanceof PointerType pointer
        && pointer.element().underlying() instanceof ArrayType array) {
      core = array;
    }
    return switch (core) {
      case null -> reject(x, c.operators.whyNoCoreType(x.type()));
      case BasicType basic when basic.isString() -> List.of(BasicType.INT, BasicType.INT32);
      case BasicType basic when basic.isInteger() ->
          c.allows(22) ? List.of(x.type()) : reject(x, c.requirement(22));
      case ArrayType array -> List.of(BasicType.INT, array.element());
      case SliceType slice -> List.of(BasicType.INT, slice.element());
      case MapType map -> List.of(map.key(), map.element());
      case ChanType channel ->
          channel.direction() == ChanType.Direction.SEND
              ? reject(x, c.format("receive from send-only channel %s", x.type()))
              : List.of(channel.element());
      case Signature iterator ->
          c.allows(23) ? yieldedTypes(x, iterator) : reject(x, c.requirement(23));
      default -> reject(x, "");
    };
  }

  private @Nullable List<Type> yieldedTypes(Operand x, Signature iterator) {
    String problem;
    if (iterator.params().size() != 1) {
      problem = "wrong argument count";
    } else if (!iterator.results().isEmpty()) {
      problem = "unexpected results";
    } else if (!(Types.coreType(iterator.params().getFirst().type()) instanceof Signature body)) {
      problem = "argument is not func";
    } else if (body.params().size() > 2) {
      problem = "yield func has too many parameters";
    } else if (body.resultType() == BasicType.BOOL) {
      return body.variadic() && c.has(Change.NO_VARIADIC_YIELD)
          ? reject(x, c.format("yield func of type %s cannot be variadic", body))
          : body.paramTypes();
    } else if (Types.isBoolean(body.resultType())) {
      problem = "yield func returns user-defined boolean, not bool";
    } else {
      problem = "yield func does not return bool";
    }
    return reject(x, "func must be func(yield func(...) bool): " + problem);
  }

  private @Nullable List<Type> reject(Operand x, String reason) {
    c.error(x.expr(), "cannot range over %s%s", x, Assignability.suffix(reason));
    return null;
  }
}
