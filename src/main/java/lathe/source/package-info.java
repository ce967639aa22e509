/** Source files, positions in them, and the diagnostics that refer to those positions. */
@NullMarked
package lathe.source;

import org.jspecify.annotations.NullMarked;
