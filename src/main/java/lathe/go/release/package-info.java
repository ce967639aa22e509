/** The releases of Go that Lathe serves, and how they differ for the compiler. */
@NullMarked
package lathe.go.release;

import org.jspecify.annotations.NullMarked;
