package lathe.go.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import lathe.go.export.Tags.OfSymbol;
import lathe.go.export.Tags.OfType;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.Builtin;
import lathe.go.types.ChanType;
import lathe.go.types.Const;
import lathe.go.types.Func;
import lathe.go.types.GoPackage;
import lathe.go.types.InterfaceType;
import lathe.go.types.Label;
import lathe.go.types.MapType;
import lathe.go.types.NamedType;
import lathe.go.types.Nil;
import lathe.go.types.PackageName;
import lathe.go.types.PointerType;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.StructType;
import lathe.go.types.Symbol;
import lathe.go.types.Term;
import lathe.go.types.Tuple;
import lathe.go.types.Type;
import lathe.go.types.TypeName;
import lathe.go.types.TypeParam;
import lathe.go.types.Union;
import lathe.go.types.Universe;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/**
 * Writes the types and symbols of one section; {@link TypeReader} reads them.
 *
 * <p>What is declared at package level is written by name. Anything else is written in full once,
 * and then by number, which keeps the identity of variables and type parameters. Every cycle passes
 * through a constraint or the definition of a local type, so those wait until {@link #finish}.
 */
@SuppressWarnings("ReferenceEquality")
final class TypeWriter {
  final Output out;
  private final IdentityHashMap<Type, Integer> types = new IdentityHashMap<>();
  private final IdentityHashMap<Symbol, Integer> symbols = new IdentityHashMap<>();
  private final IdentityHashMap<GoPackage, Integer> packages = new IdentityHashMap<>(4);
  private final Queue<Type> postponed = new ArrayDeque<>();

  /** Starts a section whose reader is given the type parameters {@code inScope}. */
  TypeWriter(Output out, List<TypeParam> inScope) {
    this.out = out;
    inScope.forEach(param -> types.put(param, types.size()));
  }

  /** Writes what was postponed. */
  void finish() {
    while (!postponed.isEmpty()) {
      type(postponed.remove());
    }
  }

  void types(List<? extends Type> list) {
    out.list(list, this::type);
  }

  void type(Type type) {
    if (type instanceof BasicType basic) {
      out.tag(OfType.BASIC);
      out.tag(basic);
      return;
    }
    Integer known = types.get(type);
    if (known != null) {
      out.tag(OfType.KNOWN);
      out.unsigned(known);
      return;
    }
    newType(type);
    types.put(type, types.size());
  }

  private void newType(Type type) {
    switch (type) {
      case BasicType _ -> throw new IllegalArgumentException("basic types have no number");
      case NamedType named -> named(named);
      case TypeParam param -> {
        out.tag(OfType.PARAMETER);
        identity(param.symbol());
        out.unsigned(param.index());
        postponed.add(param.constraint());
      }
      case PointerType(Type element) -> {
        out.tag(OfType.POINTER);
        type(element);
      }
      case SliceType(Type element) -> {
        out.tag(OfType.SLICE);
        type(element);
      }
      case ArrayType(Type element, long length) -> {
        out.tag(OfType.ARRAY);
        type(element);
        out.unsigned(length);
      }
      case MapType(Type key, Type element) -> {
        out.tag(OfType.MAP);
        type(key);
        type(element);
      }
      case ChanType(ChanType.Direction direction, Type element) -> {
        out.tag(OfType.CHAN);
        out.tag(direction);
        type(element);
      }
      case StructType struct -> {
        out.tag(OfType.STRUCT);
        out.list(struct.fields(), this::symbol);
      }
      case Signature signature -> {
        out.tag(OfType.SIGNATURE);
        symbol(signature.receiver());
        types(signature.receiverTypeParams());
        types(signature.typeParams());
        out.list(signature.params(), this::symbol);
        out.list(signature.results(), this::symbol);
        out.flag(signature.variadic());
      }
      case InterfaceType literal -> interfaceType(literal);
      case Tuple(List<Type> elements) -> {
        out.tag(OfType.TUPLE);
        types(elements);
      }
      case Union(List<Term> terms) -> {
        out.tag(OfType.UNION);
        out.list(terms, this::term);
      }
    }
  }

  private void term(Term term) {
    out.flag(term.tilde());
    type(term.type());
  }

  private void named(NamedType named) {
    if (named.isInstance()) {
      out.tag(OfType.INSTANCE);
      type(named.origin());
      types(named.enclosingTypeArgs());
      types(named.typeArgs());
    } else if (named.localOrdinal() == 0) {
      out.tag(OfType.DECLARED);
      symbol(named.symbol());
    } else {
      out.tag(OfType.LOCAL);
      identity(named.symbol());
      out.unsigned(named.localOrdinal());
      types(named.enclosingTypeParams());
      types(named.typeParams());
      postponed.add(named.underlying());
    }
  }

  private void interfaceType(InterfaceType type) {
    if (type == Universe.ANY) {
      out.tag(OfType.ANY);
    } else if (type == Universe.COMPARABLE.underlying()) {
      out.tag(OfType.COMPARABLE);
    } else if (type.isImplicit()) {
      out.tag(OfType.IMPLICIT_INTERFACE);
      type(type.embedded().getFirst());
    } else {
      out.tag(OfType.INTERFACE);
      out.list(type.declaredMethods(), this::symbol);
      types(type.embedded());
    }
  }

  void symbol(@Nullable Symbol symbol) {
    if (symbol == null) {
      out.tag(OfSymbol.NONE);
      return;
    }
    Integer known = symbols.get(symbol);
    if (known != null) {
      out.tag(OfSymbol.KNOWN);
      out.unsigned(known);
      return;
    }
    GoPackage pkg = symbol.pkg();
    if (pkg == null && Universe.lookup(symbol.name()) == symbol) {
      out.tag(OfSymbol.PREDECLARED);
      out.string(symbol.name());
    } else if (pkg != null && pkg.declares(symbol)) {
      out.tag(OfSymbol.PACKAGE_LEVEL);
      pkg(pkg);
      out.string(symbol.name());
      out.need(Entry.keyOf(pkg, symbol.name()));
    } else {
      nested(symbol);
    }
    symbols.put(symbol, symbols.size());
  }

  /** Writes a symbol that no package's scope holds. */
  private void nested(Symbol symbol) {
    switch (symbol) {
      case Var variable -> {
        out.tag(OfSymbol.VAR);
        out.tag(variable.kind());
        identity(variable);
        type(variable.type());
        if (variable.kind() == Var.Kind.FIELD) {
          out.flag(variable.isEmbedded());
          out.string(variable.tag());
        }
      }
      case Func method when method.hasReceiver() -> {
        NamedType base = requireNonNull(method.receiverBase());
        out.tag(OfSymbol.METHOD);
        type(method.origin() == method ? base.origin() : base);
        out.unsigned(base.indexOfMethod(method.pkg(), method.name()));
      }
      case Func method -> {
        out.tag(OfSymbol.INTERFACE_METHOD);
        identity(method);
        type(method.signature());
      }
      case Const constant -> {
        out.tag(OfSymbol.CONST);
        identity(constant);
        type(constant.type());
        out.constant(constant.value());
      }
      case TypeName alias when alias.isAlias() -> {
        out.tag(OfSymbol.ALIAS);
        identity(alias);
        types(alias.aliasTypeParams());
        type(alias.type());
      }
      case TypeName name -> {
        out.tag(OfSymbol.NAME_OF_TYPE);
        type(name.type());
      }
      case Label label -> {
        out.tag(OfSymbol.LABEL);
        identity(label);
      }
      case PackageName name -> {
        out.tag(OfSymbol.PACKAGE_NAME);
        identity(name);
        pkg(name.imported());
      }
      case Builtin _, Nil _ -> throw new IllegalArgumentException(symbol + " is predeclared");
    }
  }

  private void identity(Symbol symbol) {
    out.string(symbol.name());
    pkg(symbol.pkg());
    out.position(symbol.position());
  }

  private void pkg(@Nullable GoPackage pkg) {
    if (pkg == null) {
      out.unsigned(0);
      return;
    }
    Integer known = packages.putIfAbsent(pkg, packages.size() + 1);
    out.unsigned(known == null ? packages.size() : known);
    if (known == null) {
      out.string(pkg.path());
      out.string(pkg.name());
    }
  }
}
