package lathe.go.check;

import java.util.List;
import lathe.go.constant.Constant;
import lathe.go.types.Signature;
import lathe.go.types.TypeParam;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** Where the checker is: the file, the declaration, the function and the block. */
final class Frame {
  final FileScope file;

  /** The package-level declaration that collects the dependencies of this code. */
  final @Nullable Declaration declaration;

  Scope scope = new Scope();

  /** The signature of the innermost function, or null outside all bodies. */
  @Nullable Signature function;

  /** The type parameters of the outermost function, its receiver's first. */
  List<TypeParam> typeParams = List.of();

  StackFrames.@Nullable Usage usage;
  @Nullable Constant iota;

  /** Where errors go while a constant repeats the expression of an earlier one. */
  @Nullable Position blame;

  boolean inTypeParamList;

  /** Set by what makes the length of an array-valued expression non-constant. */
  boolean sawCallOrReceive;

  Frame(FileScope file, @Nullable Declaration declaration) {
    this.file = file;
    this.declaration = declaration;
  }

  /** Returns a frame for code that is nested here. */
  Frame nested() {
    Frame inner = new Frame(file, declaration);
    inner.scope = scope;
    inner.function = function;
    inner.typeParams = typeParams;
    inner.iota = iota;
    return inner;
  }
}
