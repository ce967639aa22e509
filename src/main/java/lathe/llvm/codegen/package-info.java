/**
 * Turns LLVM's text form into machine code, with libLLVM in this process. The result depends only
 * on the text, the target and the level.
 */
@NullMarked
package lathe.llvm.codegen;

import org.jspecify.annotations.NullMarked;
