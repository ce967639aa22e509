package lathe.go.types;

import java.util.List;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** The name of a defined type, of a type parameter or, as an alias, of any type. */
public final class TypeName extends Symbol {
  private List<TypeParam> aliasTypeParams = List.of();

  /** Makes a name; a {@link NamedType} or {@link TypeParam} sets itself as its type. */
  public TypeName(String name, @Nullable GoPackage pkg, Position position) {
    super(name, pkg, position);
  }

  public boolean isAlias() {
    return switch (type()) {
      case NamedType named -> named.symbol() != this;
      case TypeParam param -> param.symbol() != this;
      default -> true;
    };
  }

  /** Returns the parameters of a generic alias, which its type mentions. */
  public List<TypeParam> aliasTypeParams() {
    return aliasTypeParams;
  }

  public void setAliasTypeParams(List<TypeParam> params) {
    aliasTypeParams = List.copyOf(params);
  }
}
