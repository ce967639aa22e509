package lathe.go.asm;

import java.util.ArrayList;
import java.util.List;
import lathe.go.lower.meta.Symbols;
import lathe.go.syntax.Decl;
import lathe.go.syntax.GoFile;
import lathe.go.types.CheckedPackage;
import lathe.go.types.Func;

/** A function or method that assembly could name: one that is neither generic nor nameless. */
record DeclaredFunction(String symbol, Func function) {

  /** Lists those of a package, in source order. */
  static List<DeclaredFunction> all(CheckedPackage checked) {
    Symbols symbols = new Symbols();
    List<DeclaredFunction> all = new ArrayList<>();
    for (GoFile file : checked.files()) {
      for (Decl declaration : file.decls()) {
        if (declaration instanceof Decl.Func syntax
            && checked.info().definitionOf(syntax.name()) instanceof Func function
            && !function.isGeneric()
            && (function.hasReceiver() ? !function.isBlank() : checked.pkg().declares(function))) {
          all.add(new DeclaredFunction(symbols.function(function).symbol(), function));
        }
      }
    }
    return all;
  }
}
