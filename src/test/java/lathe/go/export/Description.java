package lathe.go.export;

import static lathe.go.types.Symbol.isExported;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import lathe.go.constant.Constant;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Node;
import lathe.go.syntax.Nodes;
import lathe.go.syntax.Stmt;
import lathe.go.syntax.TreeDump;
import lathe.go.types.Const;
import lathe.go.types.Func;
import lathe.go.types.GenericBody;
import lathe.go.types.GoPackage;
import lathe.go.types.Info;
import lathe.go.types.NamedType;
import lathe.go.types.Symbol;
import lathe.go.types.Type;
import lathe.go.types.TypeName;
import lathe.go.types.TypeParam;
import lathe.go.types.Typed;
import lathe.go.types.Var;

/** Spells out all that later stages can learn of a package's exported declarations. */
final class Description {
  private final StringBuilder text = new StringBuilder();

  /** Numbers symbols and type parameters, so that the text shows which are the same object. */
  private final IdentityHashMap<Object, Integer> identities = new IdentityHashMap<>();

  static String of(GoPackage pkg) {
    Description description = new Description();
    for (String name : pkg.names()) {
      if (isExported(name)) {
        description.declaration(pkg.lookup(name));
      }
    }
    return description.text.toString();
  }

  private void declaration(Symbol symbol) {
    line(symbol.getClass(), symbol, symbol.position(), symbol.directives(), symbol.type());
    switch (symbol) {
      case Const constant -> line(exactly(constant.value()));
      case TypeName alias when alias.isAlias() -> constraints(alias.aliasTypeParams());
      case TypeName name -> {
        NamedType named = (NamedType) name.type();
        constraints(named.typeParams());
        line(named.underlying());
        named.methods().forEach(this::declaration);
      }
      case Func function when function.isGeneric() -> body(function.genericBody());
      default -> {}
    }
  }

  private static Object exactly(Constant constant) {
    return constant == null ? "" : constant + " #" + constant.hashCode();
  }

  private void constraints(List<TypeParam> params) {
    params.forEach(param -> line(param, param.index(), param.constraint()));
  }

  private void body(GenericBody body) {
    identities.clear();
    constraints(body.signature().receiverTypeParams());
    constraints(body.signature().typeParams());
    line(TreeDump.of(body.declaration()), body.info().versionAt(body.declaration().position()));
    type(body.signature());
    Nodes.walk(body.declaration(), node -> facts(node, body.info()));
  }

  private boolean facts(Node node, Info info) {
    if (node instanceof Expr expr && info.find(expr) instanceof Typed typed) {
      line(typed.mode(), exactly(typed.value()));
      type(typed.type());
    }
    switch (node) {
      case Expr.Name name -> {
        symbol(info.definitionOf(name));
        symbol(info.useOf(name));
        line(info.instantiationOf(name));
      }
      case Expr.Selector selector -> line(info.selectionOf(selector));
      case Expr.KeyValue element -> line(info.fieldPathOf(element));
      case Expr.Call call -> line(call.close());
      case Stmt.Block block -> line(block.close());
      case Stmt.CaseClause clause -> symbol(info.variableOf(clause));
      case Decl.Const constant ->
          line(constant.inherited() == null ? null : constant.inherited().position());
      default -> {}
    }
    return true;
  }

  private void symbol(Symbol symbol) {
    if (symbol != null) {
      line(symbol.getClass(), symbol.packagePath(), symbol, symbol.position(), symbol.type());
      if (symbol instanceof Var variable && variable.kind() != Var.Kind.FIELD) {
        line(variable.kind(), identity(variable));
      } else if (symbol instanceof Func function) {
        line(function.receiverBase(), function.receiverTypeArgs());
      }
    }
  }

  private void type(Type type) {
    line(type);
    if (type instanceof TypeParam) {
      line(identity(type));
    } else if (type instanceof NamedType named && named.localOrdinal() > 0) {
      line(named.localOrdinal(), named.enclosingTypeArgs(), named.underlying());
    }
  }

  private int identity(Object object) {
    return identities.computeIfAbsent(object, _ -> identities.size());
  }

  private void line(Object... parts) {
    text.append(Arrays.toString(parts)).append('\n');
  }
}
