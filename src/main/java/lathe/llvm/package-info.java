/** Writes the IR as LLVM's text form. Nothing here loads LLVM. */
@NullMarked
package lathe.llvm;

import org.jspecify.annotations.NullMarked;
