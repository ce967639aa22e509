/**
 * Replaces the few declarations of the standard library that depend on gc's calling convention or
 * runtime with those under {@code runtime/overlay}. GOROOT itself is never changed.
 */
@NullMarked
package lathe.go.overlay;

import org.jspecify.annotations.NullMarked;
