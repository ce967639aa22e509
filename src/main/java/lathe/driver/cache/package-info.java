/** What builds keep: archives of packages, and machine code here and on a shared server. */
@NullMarked
package lathe.driver.cache;

import org.jspecify.annotations.NullMarked;
