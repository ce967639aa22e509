package lathe.go.types;

import lathe.source.Position;

/** The name by which a file refers to a package that it imports. */
public final class PackageName extends Symbol {
  private final GoPackage imported;

  public PackageName(String name, GoPackage pkg, Position position, GoPackage imported) {
    super(name, pkg, position);
    this.imported = imported;
  }

  public GoPackage imported() {
    return imported;
  }
}
