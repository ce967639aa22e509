package lathe.go.check;

import static java.util.Objects.requireNonNull;

import lathe.go.constant.Constant;
import lathe.go.syntax.Expr;
import lathe.go.types.BasicType;
import lathe.go.types.Mode;
import lathe.go.types.Signature;
import lathe.go.types.Tuple;
import lathe.go.types.Type;
import lathe.go.types.Types;
import org.jspecify.annotations.Nullable;

/** A checked expression: what it denotes, its type and, if it is constant, its value. */
record Operand(Expr expr, Mode mode, Type type, @Nullable Constant value) {
  static Operand invalid(Expr expr) {
    return new Operand(expr, Mode.INVALID, BasicType.INVALID, null);
  }

  static Operand of(Expr expr, Mode mode, Type type) {
    return new Operand(expr, mode, type, null);
  }

  static Operand ofValue(Expr expr, Type type) {
    return of(expr, Mode.VALUE, type);
  }

  static Operand ofConstant(Expr expr, Type type, Constant value) {
    return new Operand(expr, Mode.CONSTANT, type, value);
  }

  static Operand noValue(Expr expr) {
    return of(expr, Mode.NO_VALUE, Tuple.EMPTY);
  }

  static Operand ofType(Expr expr, Type type) {
    return type == BasicType.INVALID ? invalid(expr) : of(expr, Mode.TYPE, type);
  }

  boolean isInvalid() {
    return mode == Mode.INVALID;
  }

  boolean isConstant() {
    return mode == Mode.CONSTANT;
  }

  boolean isNil() {
    return mode == Mode.NIL;
  }

  boolean isUntyped() {
    return Types.isUntyped(type);
  }

  boolean isGenericFunction() {
    return type instanceof Signature signature && !signature.typeParams().isEmpty();
  }

  Constant constant() {
    return requireNonNull(value);
  }

  Operand at(Expr other) {
    return new Operand(other, mode, type, value);
  }

  Operand withType(Type other) {
    return new Operand(expr, mode, other, value);
  }

  Operand asInvalid() {
    return invalid(expr);
  }
}
