/** The command line, the server behind {@code go -toolexec}, and the steps that it runs. */
@NullMarked
package lathe.driver;

import org.jspecify.annotations.NullMarked;
