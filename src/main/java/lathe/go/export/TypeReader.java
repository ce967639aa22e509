package lathe.go.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import lathe.go.export.Tags.OfSymbol;
import lathe.go.export.Tags.OfType;
import lathe.go.types.ArrayType;
import lathe.go.types.BasicType;
import lathe.go.types.ChanType;
import lathe.go.types.Const;
import lathe.go.types.Func;
import lathe.go.types.GoPackage;
import lathe.go.types.InterfaceType;
import lathe.go.types.Label;
import lathe.go.types.MapType;
import lathe.go.types.NamedType;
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

/** Reads the types and symbols of a section that {@link TypeWriter} wrote. */
final class TypeReader {
  private static final OfType[] TYPE_TAGS = OfType.values();
  private static final OfSymbol[] SYMBOL_TAGS = OfSymbol.values();
  private static final BasicType[] BASIC_TYPES = BasicType.values();
  private static final Var.Kind[] VARIABLE_KINDS = Var.Kind.values();

  final Input in;
  private final ExportImporter importer;
  private final List<Type> types;
  private final List<Symbol> symbols = new ArrayList<>();
  private final List<GoPackage> packages = new ArrayList<>();
  private final Queue<Consumer<Type>> postponed = new ArrayDeque<>();

  TypeReader(Input in, ExportImporter importer, List<TypeParam> inScope) {
    this.in = in;
    this.importer = importer;
    this.types = new ArrayList<>(inScope);
  }

  /** Reads the constraints and definitions that the types read so far lack. */
  void finish() {
    while (!postponed.isEmpty()) {
      postponed.remove().accept(type());
    }
  }

  List<Type> types() {
    return in.list(this::type);
  }

  List<TypeParam> typeParams() {
    return in.list(() -> (TypeParam) type());
  }

  Type type() {
    OfType tag = in.tag(TYPE_TAGS);
    Type type =
        switch (tag) {
          case KNOWN -> types.get(in.count());
          case BASIC -> in.tag(BASIC_TYPES);
          case ANY -> Universe.ANY;
          case COMPARABLE -> Universe.COMPARABLE.underlying();
          case DECLARED -> symbol().type();
          case LOCAL -> local();
          case INSTANCE -> ((NamedType) type()).instantiate(types(), types());
          case PARAMETER -> parameter();
          case POINTER -> new PointerType(type());
          case SLICE -> new SliceType(type());
          case ARRAY -> new ArrayType(type(), in.unsigned());
          case MAP -> new MapType(type(), type());
          case CHAN -> new ChanType(in.tag(ChanType.Direction.values()), type());
          case STRUCT -> new StructType(variables());
          case SIGNATURE ->
              new Signature(
                  (Var) optionalSymbol(),
                  typeParams(),
                  typeParams(),
                  variables(),
                  variables(),
                  in.flag());
          case INTERFACE -> new InterfaceType(in.list(() -> (Func) symbol()), types());
          case IMPLICIT_INTERFACE -> InterfaceType.implicit(type());
          case TUPLE -> new Tuple(types());
          case UNION -> new Union(in.list(() -> new Term(in.flag(), type())));
        };
    if (tag != OfType.KNOWN && tag != OfType.BASIC) {
      types.add(type);
    }
    return type;
  }

  private List<Var> variables() {
    return in.list(() -> (Var) symbol());
  }

  private NamedType local() {
    NamedType named = new NamedType(typeName());
    named.setLocal(in.count(), typeParams());
    named.setTypeParams(typeParams());
    postponed.add(named::setDefinition);
    return named;
  }

  private TypeParam parameter() {
    TypeParam param = new TypeParam(typeName(), in.count());
    postponed.add(param::setConstraint);
    return param;
  }

  private TypeName typeName() {
    return new TypeName(in.string(), optionalPackage(), in.position());
  }

  Symbol symbol() {
    return requireNonNull(optionalSymbol());
  }

  @Nullable Symbol optionalSymbol() {
    OfSymbol tag = in.tag(SYMBOL_TAGS);
    Symbol symbol =
        switch (tag) {
          case NONE -> null;
          case KNOWN -> symbols.get(in.count());
          case PREDECLARED -> Universe.lookup(in.string());
          case PACKAGE_LEVEL -> packageLevel(pkg(), in.string());
          case METHOD -> ((NamedType) type()).methods().get(in.count());
          case INTERFACE_METHOD ->
              Func.of(in.string(), optionalPackage(), in.position(), (Signature) type());
          case VAR -> variable(in.tag(VARIABLE_KINDS));
          case CONST -> constant(new Const(in.string(), optionalPackage(), in.position()));
          case ALIAS -> alias(typeName());
          case NAME_OF_TYPE -> nameOf(type());
          case LABEL -> new Label(in.string(), pkg(), in.position());
          case PACKAGE_NAME -> new PackageName(in.string(), pkg(), in.position(), pkg());
        };
    if (symbol != null && tag != OfSymbol.KNOWN) {
      symbols.add(symbol);
    }
    return symbol;
  }

  private static Symbol packageLevel(GoPackage pkg, String name) {
    return requireNonNull(pkg.lookup(name), () -> "export data lacks " + pkg + "." + name);
  }

  private Var variable(Var.Kind kind) {
    return kind == Var.Kind.FIELD
        ? Var.field(in.string(), optionalPackage(), in.position(), type(), in.flag(), in.string())
        : Var.of(kind, in.string(), optionalPackage(), in.position(), type());
  }

  /** Reads the type and value of a constant. */
  Const constant(Const constant) {
    constant.setType(type());
    constant.setValue(requireNonNull(in.constant()));
    return constant;
  }

  /** Reads the type parameters and type of an alias. */
  TypeName alias(TypeName alias) {
    alias.setAliasTypeParams(typeParams());
    alias.setType(type());
    return alias;
  }

  private static TypeName nameOf(Type type) {
    return type instanceof TypeParam param ? param.symbol() : ((NamedType) type).symbol();
  }

  private GoPackage pkg() {
    return requireNonNull(optionalPackage());
  }

  private @Nullable GoPackage optionalPackage() {
    int number = in.count();
    if (number > packages.size()) {
      packages.add(importer.packageAt(in.string(), in.string()));
    }
    return number == 0 ? null : packages.get(number - 1);
  }
}
