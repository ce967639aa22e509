package lathe.go.check;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import lathe.go.syntax.Decl;
import lathe.go.syntax.Expr;
import lathe.go.syntax.Field;
import lathe.go.types.BasicType;
import lathe.go.types.NamedType;
import lathe.go.types.StructType;
import lathe.go.types.Type;
import lathe.go.types.TypeName;
import lathe.go.types.TypeParam;
import lathe.go.types.Var;

/** Type definitions, alias declarations and type parameter lists. */
final class TypeDeclarations {
  private final Context c;
  private final List<NamedType> localTypes = new ArrayList<>();

  /** The defined types whose chain of definitions is known to end in a literal. */
  private final Set<Type> grounded = new HashSet<>();

  TypeDeclarations(Context c) {
    this.c = c;
  }

  List<NamedType> localTypes() {
    return List.copyOf(localTypes);
  }

  /** Makes the symbol, and all that others need before the right side is worked out. */
  TypeName newSymbol(Decl.TypeDecl syntax) {
    TypeName symbol = newTypeName(syntax.name());
    symbol.setDirectives(syntax.directives());
    List<TypeParam> params = newTypeParams(namesOf(syntax.typeParameters()));
    if (syntax.isAlias()) {
      symbol.setAliasTypeParams(params);
    } else {
      new NamedType(symbol).setTypeParams(params);
    }
    return symbol;
  }

  private TypeName newTypeName(Expr.Name name) {
    return new TypeName(name.value(), c.pkg, name.position());
  }

  void declareLocal(Decl.TypeDecl syntax) {
    TypeName symbol = newSymbol(syntax);
    if (symbol.type() instanceof NamedType named) {
      localTypes.add(named);
      named.setLocal(localTypes.size(), c.frame.typeParams);
    }
    c.names.declare(syntax.name(), symbol);
    c.resolver.track(symbol, () -> define(symbol, syntax));
    c.agenda.flush();
  }

  /** Works out the right side of a declaration. */
  void define(TypeName symbol, Decl.TypeDecl syntax) {
    checkVersion(syntax);
    NamedType named = syntax.isAlias() ? null : (NamedType) symbol.type();
    List<TypeParam> params = named == null ? symbol.aliasTypeParams() : named.typeParams();
    c.inBlock(
        () -> {
          declareTypeParams(params, syntax.typeParameters());
          Type right = c.types.typeOrConstraint(syntax.type());
          if (named == null) {
            defineAlias(symbol, syntax, right);
          } else {
            defineNamed(named, syntax, right);
          }
          if (!c.allows(18) && params.isEmpty() && c.interfaces.isImportedConstraint(right)) {
            c.require(18, syntax.type(), "using type constraint %s", right);
          }
        });
  }

  private void checkVersion(Decl.TypeDecl syntax) {
    if (!syntax.typeParameters().isEmpty()) {
      Field first = syntax.typeParameters().getFirst();
      if (syntax.isAlias()) {
        c.require(23, first, "generic type alias");
      } else {
        c.require(18, first, "type parameter");
      }
    } else if (syntax.isAlias()) {
      c.require(9, syntax, "type alias");
    }
  }

  private void defineAlias(TypeName symbol, Decl.TypeDecl syntax, Type right) {
    boolean isOwnParam =
        right instanceof TypeParam param && symbol.aliasTypeParams().contains(param);
    if (isOwnParam) {
      c.error(syntax.type(), "cannot use type parameter declared in alias declaration as RHS");
    }
    symbol.setType(isOwnParam || symbol.hasType() ? BasicType.INVALID : right);
  }

  private void defineNamed(NamedType named, Decl.TypeDecl syntax, Type right) {
    if (right instanceof TypeParam) {
      c.error(syntax.type(), "cannot use a type parameter as RHS in type declaration");
    }
    boolean sound = !(right instanceof TypeParam) && !leadsBack(right, named);
    named.setDefinition(sound ? right : BasicType.INVALID);
    if (sound && !named.methods().isEmpty()) {
      c.agenda.whenSettled(() -> checkMethodsAgainstFields(named));
    }
  }

  /** Reports a chain of definitions that returns to its start without meeting a type literal. */
  private boolean leadsBack(Type right, NamedType start) {
    List<TypeName> chain = new ArrayList<>(List.of(start.symbol()));
    Type next = right;
    while (next instanceof NamedType link
        && c.resolver.hasStarted(link.symbol())
        && !grounded.contains(link)) {
      if (link.origin().equals(start)) {
        c.resolver.reportCycle(chain);
        return true;
      }
      chain.add(link.symbol());
      next = link.definition();
    }
    if (next != null && (!(next instanceof NamedType) || grounded.contains(next))) {
      grounded.add(start);
    }
    return false;
  }

  private void checkMethodsAgainstFields(NamedType named) {
    if (named.underlying() instanceof StructType struct) {
      for (Var field : struct.fields()) {
        int index = named.indexOfMethod(field.pkg(), field.name());
        if (index >= 0) {
          c.error(
              named.methods().get(index).position(),
              "field and method with the same name %s%s",
              field,
              Names.otherDeclaration(field));
        }
      }
    }
  }

  static List<Expr.Name> namesOf(List<Field> fields) {
    return fields.isEmpty()
        ? List.of()
        : fields.stream().flatMap(field -> field.names().stream()).toList();
  }

  List<TypeParam> newTypeParams(List<Expr.Name> names) {
    List<TypeParam> params = new ArrayList<>();
    for (Expr.Name name : names) {
      params.add(new TypeParam(newTypeName(name), params.size()));
    }
    return List.copyOf(params);
  }

  /** Brings type parameters into the current block, and then works out their constraints. */
  void declareTypeParams(List<TypeParam> params, List<Field> fields) {
    List<Expr.Name> names = namesOf(fields);
    for (int i = 0; i < names.size(); i++) {
      c.names.declare(names.get(i), params.get(i).symbol());
    }
    c.frame.inTypeParamList = true;
    Iterator<TypeParam> next = params.iterator();
    for (Field field : fields) {
      Type constraint = c.interfaces.constraint(field.type());
      field.names().forEach(_ -> next.next().setConstraint(constraint));
    }
    c.frame.inTypeParamList = false;
  }
}
