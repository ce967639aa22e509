package lathe.go.syntax;

import java.util.List;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/** One declaration. A parenthesised group gives one node for each of its specifications. */
public sealed interface Decl extends Node {

  /** {@code import name path}, where the name may be {@code .} or {@code _}. */
  record Import(Position position, Expr.@Nullable Name name, Expr.BasicLit path) implements Decl {}

  /**
   * {@code const names type = values}, with the type and values as they were written.
   *
   * @param iota the index of this specification in its group
   * @param inherited if neither type nor values were written, the latest specification of the group
   *     that has either
   */
  record Const(
      Position position,
      List<Expr.Name> names,
      @Nullable Expr type,
      List<Expr> values,
      int iota,
      @Nullable Const inherited)
      implements Decl {}

  /** {@code var names type = values}. */
  record Var(
      Position position,
      List<Directive> directives,
      List<Expr.Name> names,
      @Nullable Expr type,
      List<Expr> values)
      implements Decl {}

  /** {@code type name[typeParameters] type}, with {@code =} before the type for an alias. */
  record TypeDecl(
      Position position,
      List<Directive> directives,
      Expr.Name name,
      List<Field> typeParameters,
      boolean isAlias,
      Expr type)
      implements Decl {}

  /**
   * A function or method, positioned at the token after {@code func}.
   *
   * @param receiver has at most one name
   * @param typeParameters the function's own; those of a receiver are indices in its type
   */
  record Func(
      Position position,
      List<Directive> directives,
      @Nullable Field receiver,
      Expr.Name name,
      List<Field> typeParameters,
      Expr.FuncType type,
      Stmt.@Nullable Block body)
      implements Decl {

    /** Says whether a directive such as {@code go:noinline} precedes the function. */
    public boolean hasDirective(String directiveName) {
      return Directive.contains(directives, directiveName);
    }
  }
}
