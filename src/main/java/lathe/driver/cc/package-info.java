/** {@code lathe cc}, the driver that takes the options of gccgo. */
@NullMarked
package lathe.driver.cc;

import org.jspecify.annotations.NullMarked;
