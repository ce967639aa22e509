/** Reads lines, inlined calls and frame layouts from the DWARF 5 of a relocatable object. */
@NullMarked
package lathe.link.dwarf;

import org.jspecify.annotations.NullMarked;
