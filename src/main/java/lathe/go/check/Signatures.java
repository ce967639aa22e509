package lathe.go.check;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Field;
import lathe.go.syntax.Stmt;
import lathe.go.types.BasicType;
import lathe.go.types.Func;
import lathe.go.types.GenericBody;
import lathe.go.types.InterfaceType;
import lathe.go.types.NamedType;
import lathe.go.types.PointerType;
import lathe.go.types.Signature;
import lathe.go.types.SliceType;
import lathe.go.types.Substitution;
import lathe.go.types.Type;
import lathe.go.types.TypeParam;
import lathe.go.types.Types;
import lathe.go.types.Var;
import org.jspecify.annotations.Nullable;

/** Function types, function literals, and the declarations of functions and methods. */
final class Signatures {
  /** The parts of a receiver's type: {@code *base[typeParams]}. */
  record Receiver(boolean isPointer, Expr base, List<Expr> typeParams) {
    static Receiver of(Expr syntax) {
      Expr type = syntax.unparen();
      boolean isPointer = type instanceof Expr.Star;
      if (type instanceof Expr.Star star) {
        type = star.operand().unparen();
      }
      return type instanceof Expr.Index index
          ? new Receiver(isPointer, index.operand(), index.indices())
          : new Receiver(isPointer, type, List.of());
    }
  }

  private final Context c;
  private final Map<Expr, Expr> instanceAliases = new IdentityHashMap<>();

  Signatures(Context c) {
    this.c = c;
  }

  Signature functionType(Expr.FuncType syntax) {
    Scope outer = c.frame.scope;
    c.frame.scope = outer.child();
    Signature signature = signature(syntax, null, null, List.of(), List.of());
    c.frame.scope = outer;
    return signature;
  }

  Operand literal(Expr.FuncLit syntax) {
    Frame outer = c.frame;
    c.frame = outer.nested();
    c.frame.scope = outer.scope.child();
    Signature signature = signature(syntax.type(), null, null, List.of(), List.of());
    c.agenda.body(() -> c.statements.body(syntax, signature, syntax.body()));
    c.frame = outer;
    return Operand.ofValue(syntax, signature);
  }

  /** Works out a declaration in a frame of its own, whose block becomes that of the body. */
  void declareFunction(Func function, Decl.Func syntax) {
    Field receiverSyntax = syntax.receiver();
    List<TypeParam> receiverParams = new ArrayList<>();
    Var receiver = receiverSyntax == null ? null : receiver(receiverSyntax, receiverParams);
    List<TypeParam> typeParams =
        c.typeDeclarations.newTypeParams(TypeDeclarations.namesOf(syntax.typeParameters()));
    c.typeDeclarations.declareTypeParams(typeParams, syntax.typeParameters());
    Signature signature =
        signature(syntax.type(), receiverSyntax, receiver, List.copyOf(receiverParams), typeParams);
    function.setType(signature);

    c.frame.typeParams = Stream.concat(receiverParams.stream(), typeParams.stream()).toList();
    if (function.isGeneric()) {
      GenericBody generic = new GenericBody(syntax, signature, c.info);
      function.supplyGenericBody(() -> generic);
    }
    Stmt.Block body = syntax.body();
    if (body != null) {
      c.agenda.body(() -> c.statements.body(syntax, signature, body));
    } else if (!typeParams.isEmpty()) {
      c.error(syntax, "generic function is missing function body");
    }
  }

  /** Checks parameters and results, and only then declares their names in the current block. */
  private Signature signature(
      Expr.FuncType syntax,
      @Nullable Field receiverSyntax,
      @Nullable Var receiver,
      List<TypeParam> receiverParams,
      List<TypeParam> typeParams) {
    List<Field> fields = syntax.parameters();
    boolean variadic = !fields.isEmpty() && fields.getLast().type() instanceof Expr.DotsType;
    List<Var> params = variables(Var.Kind.PARAM, fields);
    List<Var> results = variables(Var.Kind.RESULT, syntax.results());
    if (receiverSyntax != null && receiver != null) {
      declare(List.of(receiverSyntax), List.of(receiver));
    }
    declare(fields, params);
    declare(syntax.results(), results);
    return new Signature(receiver, receiverParams, typeParams, params, results, variadic);
  }

  private List<Var> variables(Var.Kind kind, List<Field> fields) {
    List<Var> variables = new ArrayList<>();
    for (Field field : fields) {
      Type type =
          field.type() instanceof Expr.DotsType dots
              ? new SliceType(c.types.type(dots.element()))
              : c.types.type(field.type());
      variables.addAll(variables(kind, field, type));
    }
    return List.copyOf(variables);
  }

  private List<Var> variables(Var.Kind kind, Field field, Type type) {
    if (field.names().isEmpty()) {
      return List.of(Var.of(kind, "", c.pkg, field.position(), type));
    }
    List<Var> variables = new ArrayList<>();
    for (Expr.Name name : field.names()) {
      variables.add(Var.of(kind, name.value(), c.pkg, name.position(), type));
    }
    return variables;
  }

  private void declare(List<Field> fields, List<Var> variables) {
    int next = 0;
    for (Field field : fields) {
      for (Expr.Name name : field.names()) {
        c.names.declare(name, variables.get(next++));
      }
      next += field.names().isEmpty() ? 1 : 0;
    }
  }

  /** Notes that the base of a receiver is an alias that leads to an instantiation. */
  void noteInstanceAlias(Expr base, Expr aliased) {
    instanceAliases.put(
        base, aliased.unparen() instanceof Expr.Star star ? star.operand() : aliased);
  }

  /** Checks a receiver, and adds the type parameters that it declares to a list. */
  private Var receiver(Field syntax, List<TypeParam> typeParams) {
    Receiver parts = Receiver.of(syntax.type());
    Type type;
    if (parts.typeParams().isEmpty()) {
      type = c.types.type(syntax.type());
      Expr instance = instanceAliases.get(parts.base());
      if (instance != null && type != BasicType.INVALID) {
        c.error(parts.base(), "cannot define new methods on instantiated type %s", instance);
        type = BasicType.INVALID;
      }
    } else {
      Type instance = genericReceiver(parts, typeParams);
      type =
          parts.isPointer() && instance != BasicType.INVALID ? new PointerType(instance) : instance;
    }
    Var receiver = variables(Var.Kind.RECEIVER, syntax, type).getFirst();
    c.agenda.whenSettled(() -> checkReceiverType(parts.base(), receiver.type()));
    return receiver;
  }

  private Type genericReceiver(Receiver parts, List<TypeParam> typeParams) {
    NamedType base = genericBase(parts.base());
    List<Expr.Name> names = new ArrayList<>();
    for (Expr param : parts.typeParams()) {
      if (param instanceof Expr.Name name) {
        names.add(name);
      } else {
        c.error(param, "receiver type parameter %s must be an identifier", param);
        names.add(new Expr.Name(param.position(), "_"));
      }
    }
    typeParams.addAll(c.typeDeclarations.newTypeParams(names));
    for (int i = 0; i < names.size(); i++) {
      c.names.declare(names.get(i), typeParams.get(i).symbol());
    }
    if (base == null) {
      return BasicType.INVALID;
    }
    // The constraints of the base type are worked out along with its definition.
    base.definition();
    List<TypeParam> declared = base.typeParams();
    if (declared.size() == typeParams.size()) {
      Substitution renaming = Substitution.of(declared, typeParams);
      for (int i = 0; i < declared.size(); i++) {
        typeParams.get(i).setConstraint(renaming.apply(declared.get(i).constraint()));
        c.instantiationCycles.identify(typeParams.get(i), declared.get(i));
      }
    } else {
      c.error(
          parts.base(),
          "receiver declares %s, but receiver base type declares %s",
          Reporter.count(typeParams.size(), "type parameter"),
          declared.size());
    }
    c.require(18, parts.base(), "type instantiation");
    return base.instantiate(List.copyOf(typeParams));
  }

  private @Nullable NamedType genericBase(Expr syntax) {
    Type type = c.types.possiblyGeneric(syntax);
    if (type == BasicType.INVALID) {
      return null;
    } else if (c.generics.isGenericAlias(syntax)) {
      c.error(syntax, "cannot define new methods on generic alias type %s", syntax);
    } else if (type instanceof NamedType named && named.isGeneric()) {
      return named;
    } else {
      c.error(syntax, "%s is not a generic type", type);
    }
    return null;
  }

  private void checkReceiverType(Expr at, Type type) {
    Type base = Types.withoutPointer(type);
    if (base instanceof NamedType named && named.symbol().pkg() == c.pkg && !isFromC(named)) {
      Type underlying = base.underlying();
      if (underlying == BasicType.UNSAFE_POINTER) {
        c.error(at, "invalid receiver type %s (unsafe.Pointer)", base);
      } else if (underlying instanceof PointerType || underlying instanceof InterfaceType) {
        c.error(at, "invalid receiver type %s (pointer or interface type)", base);
      }
    } else if (base instanceof NamedType || base instanceof BasicType) {
      if (base != BasicType.INVALID) {
        c.error(at, "cannot define new methods on non-local type %s", base);
      }
    } else {
      c.error(at, "invalid receiver type %s", type);
    }
  }

  /** Tells whether cgo declared the type in this package on behalf of package C. */
  private static boolean isFromC(NamedType type) {
    return type.name().startsWith("_Ctype_");
  }
}
