/**
 * Plan 9 assembly. GOROOT's assembler encodes it, and {@link lathe.go.asm.Assembler} turns the
 * result into an ELF object.
 *
 * <p>Assembly does not follow Lathe's calling convention, so its entry points have symbols of their
 * own: {@code f.abi0} takes its arguments on the stack, and {@code f.abiinternal} in gc's
 * registers. {@link lathe.go.asm.Adapters} defines {@code f} for a function that assembly
 * implements, and {@code f.abi0} for a Go function that assembly may call. Variables have one
 * symbol for both languages.
 */
@NullMarked
package lathe.go.asm;

import org.jspecify.annotations.NullMarked;
