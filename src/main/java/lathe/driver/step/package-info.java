/** The steps that the go command asks for: compile, asm, cgo and link. */
@NullMarked
package lathe.driver.step;

import org.jspecify.annotations.NullMarked;
