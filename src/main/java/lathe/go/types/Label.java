package lathe.go.types;

import lathe.source.Position;

/** The label of a statement. */
public final class Label extends Symbol {
  public Label(String name, GoPackage pkg, Position position) {
    super(name, pkg, position);
  }
}
