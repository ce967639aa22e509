package lathe.go.lower;

import java.util.HashMap;
import java.util.Map;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.GoFile;
import lathe.go.syntax.Stmt;
import lathe.go.types.CheckedPackage;
import lathe.go.types.Func;
import lathe.go.types.Info;
import lathe.go.types.Mode;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.Types;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/**
 * Guesses the type in an interface from where the value comes from. The optimiser cannot make a
 * method table, so an assertion offers it the one for this type, behind a test that it can fold.
 */
final class DynamicTypes {
  private final Map<Symbol, Type> results = new HashMap<>();

  /** Notes the type that each function of the package returns in its last statement. */
  DynamicTypes(CheckedPackage checked) {
    Info info = checked.info();
    for (GoFile file : checked.files()) {
      for (Decl decl : file.decls()) {
        if (decl instanceof Decl.Func declaration
            && info.definitionOf(declaration.name()) instanceof Func function
            && !function.isGeneric()
            && declaration.body() instanceof Stmt.Block body
            && !body.statements().isEmpty()
            && body.statements().getLast() instanceof Stmt.Return last
            && last.results().size() == 1
            && info.modeOf(last.results().getFirst()) != Mode.NIL) {
          results.put(function, info.typeOf(last.results().getFirst()));
        }
      }
    }
  }

  /** Returns the concrete type that an expression probably holds, or null. */
  @Nullable Type guess(Body b, Expr expr) {
    if (Expressions.isNil(b, expr)) {
      return null;
    }
    Type type = b.typeOf(expr);
    if (!Types.isInterface(type)) {
      return type;
    }
    Expr origin = Conversions.operandOf(b, expr);
    if (expr.unparen() instanceof Expr.Name name && b.info().useOf(name) instanceof Var variable) {
      origin = b.source.captures().onlyValueOf(variable);
    }
    if (origin != null) {
      return guess(b, origin);
    }
    return expr.unparen() instanceof Expr.Call call
            && Callee.declaredName(b.info(), call.function()) instanceof Expr.Name callee
            && results.get(b.info().useOf(callee)) instanceof Type result
            && !Types.isInterface(result)
        ? Types.defaultType(result)
        : null;
  }
}
