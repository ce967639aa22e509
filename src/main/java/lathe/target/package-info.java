/** Descriptions of machines. Nothing else in the compiler asks which processor it is on. */
@NullMarked
package lathe.target;

import org.jspecify.annotations.NullMarked;
