/** What every part of the driver needs: the installation, processes, files, flags and failures. */
@NullMarked
package lathe.driver.host;

import org.jspecify.annotations.NullMarked;
