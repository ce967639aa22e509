/** Adds pc tables to objects, and links objects into an executable with lld. */
@NullMarked
package lathe.link;

import org.jspecify.annotations.NullMarked;
