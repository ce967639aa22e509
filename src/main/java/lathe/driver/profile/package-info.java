/** CPU profiles, read for the optimiser. */
@NullMarked
package lathe.driver.profile;

import org.jspecify.annotations.NullMarked;
