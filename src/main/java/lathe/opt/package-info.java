/**
 * The optimisations that need more than LLVM knows: inlining across modules, devirtualisation and
 * escape analysis, and the clean-up that feeds them. {@link lathe.opt.Optimizer} lists the passes.
 */
@NullMarked
package lathe.opt;

import org.jspecify.annotations.NullMarked;
