package lathe.go.lower;

import static java.util.Objects.requireNonNull;

import java.util.List;
import lathe.go.lower.meta.Symbols;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Stmt;
import lathe.go.types.Func;
import lathe.go.types.GenericBody;
import lathe.go.types.Info;
import lathe.go.types.Signature;
import lathe.go.types.Substitution;
import lathe.go.types.Type;
import lathe.ir.Constant;
import lathe.ir.Function;
import lathe.ir.Linkage;
import org.jspecify.annotations.Nullable;

/** Function and method declarations, and their instances. */
final class Declarations {
  private Declarations() {}

  /** Lowers a declaration unless it is generic, and notes it if it is an init function. */
  static void lower(Unit unit, Decl.Func declaration, List<Constant.Address> initFunctions) {
    Info info = unit.checked.info();
    Func function = (Func) requireNonNull(info.definitionOf(declaration.name()));
    if (function.isBlank() || function.isGeneric()) {
      return;
    }
    Symbols.Name name = unit.symbols.function(function);
    if (!function.hasReceiver() && function.name().equals("init")) {
      name = name.plus("." + initFunctions.size());
      initFunctions.add(Constant.address(name.symbol()));
    }
    // Another package that links to an intrinsic only refers to it.
    boolean ownName = name.symbol().equals(unit.qualify(function.name()));
    if (declaration.body() == null && !(ownName && Intrinsics.defines(name.symbol()))) {
      return;
    }
    if (!unit.module.defines(name.symbol())) {
      Body.Source source = Body.Source.of(info, Substitution.EMPTY);
      define(unit, name, Linkage.EXPORTED, declaration, function.signature(), source);
    } else if (declaration.body() != null) {
      unit.diagnostics.error(declaration.position(), "symbol " + name.symbol() + " redeclared");
    }
  }

  static void instantiate(Unit unit, Symbols.Name name, Func function, List<Type> typeArgs) {
    GenericBody generic = function.genericBody();
    Substitution substitution = generic.substitution(function.receiverTypeArgs(), typeArgs);
    Body.Source source = Body.Source.of(generic.info(), substitution);
    define(unit, name, Linkage.MERGED, generic.declaration(), generic.signature(), source);
  }

  private static void define(
      Unit unit,
      Symbols.Name name,
      Linkage linkage,
      Decl.Func declaration,
      Signature signature,
      Body.Source source) {
    Signature concrete = source.substitution().apply(signature);
    Function function =
        new Function(
            name.symbol(),
            unit.shapes.signature(concrete, receiverOf(concrete)),
            unit.scope(
                name.shown(), declaration.position(), declaration.hasDirective("lathe:wrapper")),
            linkage);
    applyDirectives(unit, declaration, function);
    Body b = new Body(unit, function, source, new Enclosing(function, false));
    Stmt.Block body = declaration.body();
    unit.functions.define(
        b,
        () -> {
          if (body == null) {
            Intrinsics.lowerBody(b, concrete);
          } else {
            source.captures().analyseFunction(signature, body);
            Frames.lowerBody(b, signature, body);
          }
        });
  }

  private static @Nullable Type receiverOf(Signature signature) {
    return signature.receiver() == null ? null : signature.receiver().type();
  }

  private static void applyDirectives(Unit unit, Decl.Func declaration, Function function) {
    if (declaration.hasDirective("go:noinline")) {
      function.attributes.add(Function.Attribute.NO_INLINE);
    }
    if (declaration.hasDirective("lathe:inline")) {
      function.attributes.add(Function.Attribute.ALWAYS_INLINE);
    }
    if (declaration.hasDirective("lathe:cold")) {
      function.attributes.add(Function.Attribute.COLD);
    }
    // Elsewhere it is only a wish for speed, and nothing bounds the depth of such calls.
    if (declaration.hasDirective("go:nosplit") && unit.options.standard()) {
      function.attributes.add(Function.Attribute.NO_STACK_CHECK);
    }
  }
}
