package lathe.go.lower;

import static java.util.Objects.requireNonNull;

import java.util.List;
import lathe.go.syntax.Expr;
import lathe.go.types.Func;
import lathe.go.types.Info;
import lathe.go.types.Instantiation;
import lathe.go.types.Signature;
import lathe.go.types.Type;
import lathe.ir.Constant;
import org.jspecify.annotations.Nullable;

/** A declared function that an expression names, instantiated if it is generic. */
record Callee(Func function, Signature signature, Constant.Address code) {
  /** Returns the function that an expression names, or null if it is any other expression. */
  static @Nullable Callee ofDeclared(Unit unit, Body.Source source, Expr expr) {
    Expr.Name name = declaredName(source.info(), expr);
    if (name == null) {
      return null;
    }
    Func function = (Func) requireNonNull(source.info().useOf(name));
    Instantiation instance = source.info().instantiationOf(name);
    if (instance == null) {
      return new Callee(function, function.signature(), unit.functions.code(function, List.of()));
    }
    List<Type> typeArgs = source.substitution().apply(instance.typeArgs());
    Signature signature = (Signature) source.substitution().apply(instance.type());
    return new Callee(function, signature, unit.functions.code(function, typeArgs));
  }

  /** Returns the {@code F} of {@code F}, {@code p.F} or {@code p.F[T]} if it is a function. */
  static Expr.@Nullable Name declaredName(Info info, Expr expr) {
    return switch (expr.unparen()) {
      case Expr.Name name when info.useOf(name) instanceof Func -> name;
      case Expr.Selector selector when info.selectionOf(selector) == null ->
          declaredName(info, selector.name());
      case Expr.Index index -> declaredName(info, index.operand());
      default -> null;
    };
  }
}
