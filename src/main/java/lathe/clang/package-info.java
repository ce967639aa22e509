/** Reads C declarations through libclang. It knows nothing of the language that uses them. */
@NullMarked
package lathe.clang;

import org.jspecify.annotations.NullMarked;
