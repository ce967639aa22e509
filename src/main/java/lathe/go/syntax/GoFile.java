package lathe.go.syntax;

import java.util.List;
import lathe.source.Position;
import org.jspecify.annotations.Nullable;

/**
 * A parsed source file, positioned at the keyword {@code package}.
 *
 * @param goVersion the least Go version that the {@code //go:build} line implies, as {@code go1.21}
 * @param decls the declarations other than imports, in source order
 * @param directives those that may stand anywhere in the file: {@code go:linkname}, with one or two
 *     arguments, and {@code go:cgo_*}
 */
public record GoFile(
    Position position,
    Expr.Name packageName,
    @Nullable String goVersion,
    List<Decl.Import> imports,
    List<Decl> decls,
    List<Directive> directives,
    Position end)
    implements Node {}
