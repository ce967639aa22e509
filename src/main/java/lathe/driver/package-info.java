/** The command line, which sends the steps of the go command to a server in this JVM. */
@NullMarked
package lathe.driver;

import org.jspecify.annotations.NullMarked;
