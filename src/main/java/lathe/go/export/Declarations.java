package lathe.go.export;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import lathe.go.lower.meta.Symbols;
import lathe.go.types.Const;
import lathe.go.types.Func;
import lathe.go.types.NamedType;
import lathe.go.types.Symbol;
import lathe.go.types.TypeName;
import lathe.go.types.TypeParam;
import lathe.go.types.Var;

/** Encodes package-level declarations; {@link PackageLoader} decodes them. */
final class Declarations {
  private final UnaryOperator<String> fileName;
  private final Symbols symbols = new Symbols();

  Declarations(UnaryOperator<String> fileName) {
    this.fileName = fileName;
  }

  Entry encode(String key, Symbol symbol) {
    Output out = new Output(fileName);
    TypeWriter types = new TypeWriter(out, List.of());
    out.position(symbol.position());
    out.directives(symbol.directives());
    switch (symbol) {
      case Const constant -> {
        out.tag(Tags.Declaration.CONST);
        types.type(constant.type());
        out.constant(constant.value());
      }
      case Var variable -> {
        out.tag(Tags.Declaration.VAR);
        types.type(variable.type());
        out.need(symbols.variable(variable));
      }
      case Func function -> {
        out.tag(Tags.Declaration.FUNC);
        function(function, types);
      }
      case TypeName alias when alias.isAlias() -> {
        out.tag(Tags.Declaration.ALIAS);
        types.types(alias.aliasTypeParams());
        types.type(alias.type());
      }
      default -> {
        out.tag(Tags.Declaration.DEFINED_TYPE);
        definedType((NamedType) symbol.type(), types);
      }
    }
    types.finish();
    return out.toEntry(key);
  }

  private void definedType(NamedType named, TypeWriter header) {
    header.types(named.typeParams());
    section(header.out, named.typeParams(), types -> types.type(named.underlying()));
    section(
        header.out,
        List.of(),
        types -> types.out.list(named.methods(), (Func m) -> method(m, types)));
  }

  private void method(Func method, TypeWriter types) {
    types.out.string(method.name());
    types.out.position(method.position());
    types.out.directives(method.directives());
    function(method, types);
  }

  private void function(Func function, TypeWriter types) {
    types.type(function.signature());
    if (function.isGeneric()) {
      section(types.out, List.of(), body -> BodyWriter.write(function.genericBody(), body));
    } else {
      types.out.need(symbols.function(function).symbol());
    }
  }

  private static void section(Output out, List<TypeParam> inScope, Consumer<TypeWriter> content) {
    out.section(
        section -> {
          TypeWriter types = new TypeWriter(section, inScope);
          content.accept(types);
          types.finish();
        });
  }
}
