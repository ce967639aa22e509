package lathe.go.types;

import java.util.List;
import lathe.go.syntax.Expr;

/**
 * The initialisation of package-level variables, which may be blank.
 *
 * @param variables several only if the value is a call or a comma-ok form
 * @param value the expression to assign
 */
public record Initializer(List<Var> variables, Expr value) {}
