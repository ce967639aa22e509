package lathe.go.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.types.Builtin;
import lathe.go.types.Mode;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Types;
import lathe.go.types.Var;

/** Calls of functions: counts the arguments, infers type arguments and passes the values. */
final class Calls {
  private final Context c;

  Calls(Context c) {
    this.c = c;
  }

  /** Checks a call, a conversion or the use of a built-in function. */
  Operand call(Expr.Call call) {
    Operand callee = c.expressions.single(c.expressions.unchecked(call.function()));
    if (callee.mode() == Mode.TYPE) {
      callee = c.generics.requireTypeArguments(callee);
    } else if (callee.mode() == Mode.NO_VALUE) {
      callee = c.expressions.rejectNonValue(callee);
    }
    if (callee.mode() == Mode.TYPE) {
      return c.conversions.conversion(call, callee.type());
    } else if (callee.mode() == Mode.BUILTIN) {
      Builtin builtin = (Builtin) requireNonNull(c.names.symbolOf(call.function()));
      Operand result = c.builtins.call(call, builtin.kind());
      c.frame.sawCallOrReceive |= !result.isConstant();
      return result;
    }
    Type core = Types.coreType(callee.type());
    if (!(core instanceof Signature declared)) {
      if (!callee.isInvalid()) {
        String reason =
            core == null
                ? c.operators.whyNoCoreType(callee.type())
                : c.format(
                    "%s is not a function",
                    callee.type() instanceof TypeParam ? core : callee.type());
        c.error(callee.expr(), "invalid operation: cannot call %s: %s", callee, reason);
      }
      c.expressions.use(call.arguments());
      return callee.asInvalid();
    }
    c.frame.sawCallOrReceive = true;
    Signature signature = pass(call, callee, declared, arguments(call));
    c.stackFrames.addCall(call, signature);
    Type result = signature.resultType();
    if (!signature.typeParams().isEmpty()
        && Types.mentions(result, signature.typeParams()::contains)) {
      return callee.asInvalid();
    }
    return signature.results().isEmpty() ? Operand.noValue(call) : Operand.ofValue(call, result);
  }

  /** Checks the arguments, leaving generic functions for inference to instantiate. */
  private List<Operand> arguments(Expr.Call call) {
    List<Operand> operands = new ArrayList<>();
    for (Expr argument : call.arguments()) {
      Operand x = c.expressions.rejectNonValue(c.expressions.unchecked(argument));
      if (!c.allows(21) && argument instanceof Expr.Index) {
        x = c.generics.requireInstance(x, null);
      }
      if (call.arguments().size() == 1) {
        operands.addAll(Expressions.spread(x));
      } else {
        operands.add(c.expressions.single(x));
      }
    }
    return operands;
  }

  /** Passes the arguments, and returns the signature: instantiated, if all went well. */
  private Signature pass(
      Expr.Call call, Operand callee, Signature declared, List<Operand> arguments) {
    if (!checkCount(call, declared, arguments)) {
      return declared;
    }
    Signature signature = declared;
    if (callee.isGenericFunction() || arguments.stream().anyMatch(Operand::isGenericFunction)) {
      signature = c.generics.inferCall(call, callee.withType(declared), arguments);
      if (signature == null) {
        return declared;
      }
    }
    Supplier<String> place = () -> c.format("argument to %s", call.function());
    for (int i = 0; i < arguments.size(); i++) {
      c.assignments.assign(arguments.get(i), parameterType(call, signature, i), place);
    }
    return signature;
  }

  /** Returns the type that the argument at an index is passed as. */
  static Type parameterType(Expr.Call call, Signature signature, int index) {
    List<Var> params = signature.params();
    return signature.variadic() && !call.hasDots() && index >= params.size() - 1
        ? ((SliceType) params.getLast().type()).element()
        : params.get(index).type();
  }

  private boolean checkCount(Expr.Call call, Signature signature, List<Operand> arguments) {
    int given = arguments.size();
    int wanted = signature.params().size();
    if (call.hasDots() && !signature.variadic()) {
      c.error(call, "cannot use ... in call to non-variadic %s", call.function());
      return false;
    } else if (call.hasDots() && given > call.arguments().size()) {
      c.error(call, "cannot use ... with %s-valued %s", given, call.arguments().getFirst());
      return false;
    } else if ((signature.variadic() && !call.hasDots()) ? given >= wanted - 1 : given == wanted) {
      return true;
    } else {
      c.error(
          blameForCount(arguments, wanted, call),
          "%s arguments in call to %s%s",
          given > wanted ? "too many" : "not enough",
          call.function(),
          c.reporter.haveAndWant(
              arguments, call.hasDots(), signature.params(), signature.variadic()));
    }
    return false;
  }

  /** Returns the first operand too many, or else the last one, or else the whole construct. */
  static Node blameForCount(List<Operand> operands, int wanted, Node whole) {
    return operands.isEmpty() ? whole : operands.get(Math.min(wanted, operands.size() - 1)).expr();
  }
}
