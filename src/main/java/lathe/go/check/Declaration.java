package lathe.go.check;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import lathe.go.syntax.Decl;
import lathe.go.types.Symbol;

/** A package-level symbol or a method, with its syntax and what is known of it so far. */
final class Declaration {
  final Symbol symbol;
  final Decl syntax;
  final FileScope file;

  /** The place of the symbol among the names of its specification. */
  final int index;

  /** The place of the symbol in the source of the package. */
  final int order;

  /** The constants, variables and functions that the value or body mentions. */
  final Set<Declaration> dependencies = new LinkedHashSet<>();

  /** The variables that one multi-valued expression initialises together with this one. */
  List<Declaration> group = List.of(this);

  boolean started;

  Declaration(Symbol symbol, Decl syntax, FileScope file, int index, int order) {
    this.symbol = symbol;
    this.syntax = syntax;
    this.file = file;
    this.index = index;
    this.order = order;
  }
}
