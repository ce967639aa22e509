/**
 * Export data: what compiling a package's importers needs to know of it.
 *
 * <p>The data is a table of entries, one for each package-level declaration and one for each of the
 * optimiser's summaries. It is <em>deep</em>: the go command shows a compilation only its direct
 * imports, so the table also holds every entry of other packages that its own entries reach.
 * Entries refer to each other by name alone, so they are copied from table to table without being
 * decoded, and a declaration is decoded once in a compilation, whichever table supplies it.
 */
@NullMarked
package lathe.go.export;

import org.jspecify.annotations.NullMarked;
