package lathe.go.export;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import lathe.go.syntax.Directive;
import lathe.go.types.Const;
import lathe.go.types.Func;
import lathe.go.types.GoPackage;
import lathe.go.types.NamedType;
import lathe.go.types.Signature;
import lathe.go.types.Symbol;
import lathe.go.types.TypeName;
import lathe.go.types.TypeParam;
import lathe.go.types.Var;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Decodes the declarations of one imported package, which {@link Declarations} encoded. */
final class PackageLoader implements GoPackage.Loader {
  private static final Tags.Declaration[] TAGS = Tags.Declaration.values();

  private final GoPackage pkg;
  private final ExportImporter importer;

  PackageLoader(GoPackage pkg, ExportImporter importer) {
    this.pkg = pkg;
    this.importer = importer;
  }

  @Override
  public Collection<String> names() {
    Entry entry = importer.entry(Entry.keyOfNames(pkg));
    return entry == null ? List.of() : entry.strings();
  }

  @Override
  public @Nullable Symbol load(String name) {
    Entry entry = importer.entry(Entry.keyOf(pkg, name));
    if (entry == null) {
      return null;
    }
    Input in = new Input(entry);
    TypeReader types = new TypeReader(in, importer, List.of());
    Position position = in.position();
    List<Directive> directives = in.directives();
    Symbol symbol =
        switch (in.tag(TAGS)) {
          case CONST -> types.constant(new Const(name, pkg, position));
          case VAR -> Var.of(Var.Kind.PACKAGE, name, pkg, position, types.type());
          case FUNC -> function(name, position, types);
          case ALIAS -> types.alias(new TypeName(name, pkg, position));
          case DEFINED_TYPE -> definedType(new TypeName(name, pkg, position), types);
        };
    symbol.setDirectives(directives);
    // The constraints come last, and may mention the type that they belong to.
    pkg.declare(symbol);
    types.finish();
    return symbol;
  }

  private TypeName definedType(TypeName name, TypeReader header) {
    NamedType named = new NamedType(name);
    named.setTypeParams(header.typeParams());
    named.supplyDefinition(section(header.in, named.typeParams(), TypeReader::type));
    named.supplyMethods(section(header.in, List.of(), types -> types.in.list(() -> method(types))));
    return name;
  }

  private Func method(TypeReader types) {
    String name = types.in.string();
    Position position = types.in.position();
    List<Directive> directives = types.in.directives();
    Func method = function(name, position, types);
    method.setDirectives(directives);
    return method;
  }

  private Func function(String name, Position position, TypeReader types) {
    Func function = Func.of(name, pkg, position, (Signature) types.type());
    if (function.isGeneric()) {
      function.supplyGenericBody(section(types.in, List.of(), BodyReader::read));
    }
    return function;
  }

  /** Steps over a section, and returns what will decode it. */
  private <T> Supplier<T> section(
      Input in, List<TypeParam> inScope, Function<TypeReader, T> content) {
    Input section = in.section();
    return () -> {
      TypeReader types = new TypeReader(section, importer, inScope);
      T result = content.apply(types);
      types.finish();
      return result;
    };
  }
}
