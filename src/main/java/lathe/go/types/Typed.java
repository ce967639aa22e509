package lathe.go.types;

import lathe.go.constant.Constant;
import org.jspecify.annotations.Nullable;

/**
 * What the checker found out about one expression.
 *
 * @param mode what the expression denotes
 * @param type its type: a {@link Tuple} for a call with no result or several, and the type of the
 *     first value alone in a comma-ok form
 * @param value the value, exactly if the mode is {@link Mode#CONSTANT}
 */
public record Typed(Mode mode, Type type, @Nullable Constant value) {}
