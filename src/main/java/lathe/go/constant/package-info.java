/**
 * The exact values of Go's constant expressions, and arithmetic on them.
 *
 * <p>A value knows nothing of Go types: the checker chooses the operation, and tests the result
 * against the type and the size limits.
 */
@NullMarked
package lathe.go.constant;

import org.jspecify.annotations.NullMarked;
