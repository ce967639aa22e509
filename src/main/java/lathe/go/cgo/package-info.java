/**
 * Lathe's cgo: it turns files that import "C" into Go and C files for the go command to compile.
 *
 * <p>{@link lathe.go.cgo.CgoFile} finds what a file asks of C, {@link lathe.go.cgo.Probes} has
 * libclang say what each name is, and the rest write declarations for those names.
 */
@NullMarked
package lathe.go.cgo;

import org.jspecify.annotations.NullMarked;
