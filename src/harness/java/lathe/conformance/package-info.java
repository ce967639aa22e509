/** The harness behind {@code bin/conformance}, for GOROOT/test and the project's own tests/. */
@NullMarked
package lathe.conformance;

import org.jspecify.annotations.NullMarked;
