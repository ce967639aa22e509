package lathe.go.syntax;

import java.util.List;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/**
 * Names that share a type: struct fields, parameters, type parameters or an interface element.
 *
 * @param names empty for an embedded field or an unnamed parameter
 * @param tag the string literal after a struct field
 */
public record Field(
    Position position, List<Expr.Name> names, Expr type, Expr.@Nullable BasicLit tag)
    implements Node {}
