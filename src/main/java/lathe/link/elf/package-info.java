/** Relocatable ELF files (64-bit, little-endian) as an editable graph without indices. */
@NullMarked
package lathe.link.elf;

import org.jspecify.annotations.NullMarked;
